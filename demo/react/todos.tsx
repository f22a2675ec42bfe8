import { useState } from 'react';
import { useRequest } from 'reqwell/react';
import { addTodo, api, explain, toggleTodo } from '../api.ts';

export default function Todos() {
  const [title, setTitle] = useState('');
  const todos = useRequest(api.todos.list(), { initialData: [] });
  const add = useRequest(addTodo, { immediate: false }).onSuccess(() => setTitle(''));
  const toggle = useRequest(toggleTodo, { immediate: false });
  const error = todos.error ?? add.error ?? toggle.error;

  return (
    <>
      <form className="bar" action={() => void add.send(title)}>
        <input
          aria-label="New todo"
          placeholder="New todo"
          required
          value={title}
          onChange={event => setTitle(event.target.value)}
        />
        <button className="primary" disabled={add.loading}>
          Add
        </button>
      </form>
      {error && <p role="alert">{explain(error)}</p>}
      <ul className="rows todos" aria-busy={todos.loading}>
        {todos.data.map(todo => (
          <li key={todo.id}>
            <label>
              <input type="checkbox" checked={todo.done} onChange={() => toggle.send(todo)} />
              {todo.title}
            </label>
          </li>
        ))}
      </ul>
    </>
  );
}
