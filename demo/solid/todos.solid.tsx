/** @jsxImportSource solid-js */
import { useRequest } from 'reqwell/solid';
import { createSignal, Index, Show } from 'solid-js';
import { addTodo, api, explain, toggleTodo } from '../api.ts';

export default function Todos() {
  const [title, setTitle] = createSignal('');
  const todos = useRequest(api.todos.list(), { initialData: [] });
  const add = useRequest(addTodo, { immediate: false }).onSuccess(() => setTitle(''));
  const toggle = useRequest(toggleTodo, { immediate: false });

  return (
    <>
      <form
        class="bar"
        onSubmit={event => {
          event.preventDefault();
          void add.send(title());
        }}
      >
        <input
          aria-label="New todo"
          placeholder="New todo"
          required
          value={title()}
          onInput={event => setTitle(event.target.value)}
        />
        <button class="primary" disabled={add.loading()}>
          Add
        </button>
      </form>
      <Show when={todos.error() ?? add.error() ?? toggle.error()}>
        {error => <p role="alert">{explain(error())}</p>}
      </Show>
      <ul class="rows todos" aria-busy={todos.loading()}>
        <Index each={todos.data()}>
          {todo => (
            <li>
              <label>
                <input
                  type="checkbox"
                  checked={todo().done}
                  onChange={() => toggle.send(todo())}
                />
                {todo().title}
              </label>
            </li>
          )}
        </Index>
      </ul>
    </>
  );
}
