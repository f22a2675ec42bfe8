/** @jsxImportSource solid-js */
import { usePagination, useRequest } from 'reqwell/solid';
import { createSignal, For, Index, Show } from 'solid-js';
import { api, blankStudent, explain, removeStudent, type StudentDraft } from '../api.ts';
import { CLASSES } from '../schemas.ts';
import Report from './report.solid.tsx';
import StudentForm from './student-form.solid.tsx';

export default function Roster(props: { append: boolean }) {
  const [search, setSearch] = createSignal('');
  const [className, setClassName] = createSignal('');
  const [editing, setEditing] = createSignal<StudentDraft>();

  const getPage = (page: number, pageSize: number) =>
    api.students.list({ query: { page, pageSize, search: search(), class: className() } });
  const { data, loading, error, page, pageCount, total, isLastPage, update, refresh, remove } =
    usePagination(getPage, {
      watchingStates: [search, className],
      debounce: [300],
      initialPageSize: 6,
      append: props.append,
    });
  const removal = useRequest(removeStudent, { immediate: false }).onSuccess(({ args }) =>
    remove(...args),
  );

  return (
    <>
      <div class="bar">
        <input
          type="search"
          aria-label="Search"
          placeholder="Search"
          onInput={event => setSearch(event.target.value)}
        />
        <select
          aria-label="Filter by class"
          onChange={event => setClassName(event.target.value)}
        >
          <option value="">All classes</option>
          <For each={CLASSES}>{name => <option>{name}</option>}</For>
        </select>
        <button class="primary" onClick={() => setEditing(blankStudent())}>
          Add
        </button>
      </div>
      <Show when={editing()}>
        {student => <StudentForm student={student()} onClose={() => setEditing()} />}
      </Show>
      <Show when={removal.error()}>{error => <p role="alert">{explain(error())}</p>}</Show>
      <Show when={error()}>
        {error => (
          <p role="alert">
            {explain(error())} <button onClick={() => refresh()}>Try again</button>
          </p>
        )}
      </Show>

      <ul class="rows students" aria-busy={loading()}>
        <Index each={data()}>
          {student => (
            <li>
              <span>{student().name}</span>
              <span class="badge">{student().class}</span>
              <small>{student().score}</small>
              <button class="quiet" onClick={() => setEditing(student())}>
                Edit
              </button>
              <button class="quiet" onClick={() => removal.send(student())}>
                Delete
              </button>
            </li>
          )}
        </Index>
      </ul>
      <Show when={total() === 0}>
        <p class="empty">No student matches.</p>
      </Show>

      <Show when={total()}>
        <div class="bar">
          <small role="status">
            Page {page()} of {pageCount()} · {total()} in all
          </small>
          <Show when={!props.append}>
            <button disabled={page() === 1} onClick={() => update({ page: page() - 1 })}>
              Previous
            </button>
          </Show>
          <button disabled={isLastPage()} onClick={() => update({ page: page() + 1 })}>
            {props.append ? 'Load more' : 'Next'}
          </button>
        </div>
      </Show>
      <Report />
    </>
  );
}
