/** @jsxImportSource solid-js */
import { useRequest } from 'reqwell/solid';
import { For, onMount, Show } from 'solid-js';
import { createStore } from 'solid-js/store';
import { explain, saveStudent, type StudentDraft } from '../api.ts';
import { CLASSES } from '../schemas.ts';

export default function StudentForm(props: { student: StudentDraft; onClose: () => void }) {
  let dialog: HTMLDialogElement;
  const close = () => dialog.close();
  onMount(() => dialog.showModal());

  const [draft, setDraft] = createStore({ ...props.student });
  // The list names this write as a `hitSource`, so there is nothing to refresh by hand.
  const { send, loading, error } = useRequest(saveStudent, { immediate: false }).onSuccess(
    close,
  );

  return (
    <dialog
      ref={element => (dialog = element)}
      aria-label="Student"
      onClose={() => props.onClose()}
    >
      <form
        onSubmit={event => {
          event.preventDefault();
          void send(draft);
        }}
      >
        <h3>{draft.id ? 'Edit' : 'Add a'} student</h3>
        <label>
          Name{' '}
          <input
            required
            value={draft.name}
            onInput={event => setDraft('name', event.target.value)}
          />
        </label>
        <label>
          Class
          <select onChange={event => setDraft('class', event.target.value)}>
            <For each={CLASSES}>
              {name => <option selected={name === draft.class}>{name}</option>}
            </For>
          </select>
        </label>
        <label>
          Score{' '}
          <input
            type="number"
            required
            min={0}
            max={100}
            value={draft.score}
            onChange={event => setDraft('score', event.target.valueAsNumber)}
          />
        </label>
        <Show when={error()}>{error => <p role="alert">{explain(error())}</p>}</Show>
        <footer>
          <button type="button" onClick={close}>
            Cancel
          </button>
          <button class="primary" disabled={loading()}>
            Save
          </button>
        </footer>
      </form>
    </dialog>
  );
}
