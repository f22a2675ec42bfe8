'use client';

import { useState } from 'react';
import { usePagination, useRequest } from 'reqwell/react';
import { addTodo, getTodos, PAGE_SIZE } from '@/lib/api';
import { addOnServer } from './actions';

export function Todos() {
  const { data, error, page, isLastPage, update } = usePagination(getTodos, { initialPageSize: PAGE_SIZE });
  const { send: add, error: addError } = useRequest(addTodo, { immediate: false });
  const [title, setTitle] = useState('');
  return (
    <main>
      <ul>
        {data.map(todo => (
          <li key={todo.id}>{todo.title}</li>
        ))}
      </ul>
      <button disabled={page === 1} onClick={() => update({ page: page - 1 })}>
        Previous
      </button>
      <button disabled={isLastPage} onClick={() => update({ page: page + 1 })}>
        Next
      </button>
      <form action={addOnServer}>
        <input name="title" aria-label="Title" value={title} onChange={event => setTitle(event.target.value)} />
        <button type="button" onClick={() => add(title)}>
          Add in the browser
        </button>
        <button>Add on the server</button>
      </form>
      <p role="status">{(error ?? addError)?.message}</p>
    </main>
  );
}
