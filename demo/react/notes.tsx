import { useRef, useState } from 'react';
import { explain } from '../api.ts';
import ServerPanel from './server-panel.tsx';
import { useNotes, type Draft } from './use-notes.ts';

const blankNote = (): Draft => ({ key: crypto.randomUUID(), text: '' });

export default function Notes() {
  const { notes, refused, discard, list, save } = useNotes();
  const [draft, setDraft] = useState(blankNote);
  const field = useRef<HTMLInputElement>(null);
  save.onSuccess(({ args: [saved] }) => saved.key === draft.key && setDraft(blankNote()));

  function edit(note: Draft) {
    setDraft(note);
    field.current?.focus();
  }

  return (
    <>
      <form className="bar" action={() => void save.send(draft)}>
        <input
          ref={field}
          aria-label="Note"
          placeholder="New note"
          required
          value={draft.text}
          onChange={event => setDraft({ ...draft, text: event.target.value })}
        />
        <button className="primary" disabled={save.loading}>
          {draft.id ? 'Save' : 'Add'}
        </button>
      </form>
      {save.error && <p role="alert">{explain(save.error)}</p>}
      {list.error && (
        <p role="alert">
          {explain(list.error)} <button onClick={() => list.send()}>Try again</button>
        </p>
      )}
      {refused.map(write => (
        <p role="alert" key={write.id}>
          The server refused the change to “{write.reviewData?.text}”.
          <button onClick={() => discard(write)}>Discard</button>
        </p>
      ))}

      <ul className="rows notes" aria-busy={list.loading}>
        {notes.map(note => (
          <li key={note.key}>
            <span>{note.text}</span>
            {note.isWaiting && <span className="badge warning">Waiting</span>}
            <button className="quiet" onClick={() => edit(note)}>
              Edit
            </button>
            <button className="quiet" onClick={() => save.send({ ...note, isDeleted: true })}>
              Delete
            </button>
          </li>
        ))}
      </ul>
      {!notes.length && !list.loading && !list.error && <p className="empty">No notes yet.</p>}
      <ServerPanel />
    </>
  );
}
