import { useEffect, useRef, useState } from 'react';
import { useRequest } from 'reqwell/react';
import { explain, saveStudent, type StudentDraft } from '../api.ts';
import { CLASSES } from '../schemas.ts';

export default function StudentForm({
  student,
  onClose,
}: {
  student: StudentDraft;
  onClose: () => void;
}) {
  const dialog = useRef<HTMLDialogElement>(null);
  const close = () => dialog.current?.close();
  useEffect(() => dialog.current?.showModal(), []);

  const [draft, setDraft] = useState(student);
  const change = (fields: Partial<StudentDraft>) => setDraft({ ...draft, ...fields });
  // The list names this write as a `hitSource`, so there is nothing to refresh by hand.
  const { send, loading, error } = useRequest(saveStudent, { immediate: false }).onSuccess(
    close,
  );

  return (
    <dialog ref={dialog} aria-label="Student" onClose={onClose}>
      <form
        onSubmit={event => {
          event.preventDefault();
          void send(draft);
        }}
      >
        <h3>{student.id ? 'Edit' : 'Add a'} student</h3>
        <label>
          Name{' '}
          <input
            required
            value={draft.name}
            onChange={event => change({ name: event.target.value })}
          />
        </label>
        <label>
          Class
          <select value={draft.class} onChange={event => change({ class: event.target.value })}>
            {CLASSES.map(name => (
              <option key={name}>{name}</option>
            ))}
          </select>
        </label>
        <label>
          Score{' '}
          <input
            type="number"
            required
            min={0}
            max={100}
            defaultValue={student.score}
            onChange={event => change({ score: event.target.valueAsNumber })}
          />
        </label>
        {error && <p role="alert">{explain(error)}</p>}
        <footer>
          <button type="button" onClick={close}>
            Cancel
          </button>
          <button className="primary" disabled={loading}>
            Save
          </button>
        </footer>
      </form>
    </dialog>
  );
}
