import { useState } from 'react';
import { usePagination, useRequest } from 'reqwell/react';
import { api, blankStudent, explain, removeStudent, type StudentDraft } from '../api.ts';
import { CLASSES } from '../schemas.ts';
import Report from './report.tsx';
import StudentForm from './student-form.tsx';

export default function Roster({ append }: { append: boolean }) {
  const [search, setSearch] = useState('');
  const [className, setClassName] = useState('');
  const [editing, setEditing] = useState<StudentDraft>();

  const getPage = (page: number, pageSize: number) =>
    api.students.list({ query: { page, pageSize, search, class: className } });
  const { data, loading, error, page, pageCount, total, isLastPage, update, refresh, remove } =
    usePagination(getPage, {
      watchingStates: [search, className],
      debounce: [300],
      initialPageSize: 6,
      append,
    });
  const removal = useRequest(removeStudent, { immediate: false }).onSuccess(({ args }) =>
    remove(...args),
  );

  return (
    <>
      <div className="bar">
        <input
          type="search"
          aria-label="Search"
          placeholder="Search"
          onChange={event => setSearch(event.target.value)}
        />
        <select
          aria-label="Filter by class"
          onChange={event => setClassName(event.target.value)}
        >
          <option value="">All classes</option>
          {CLASSES.map(name => (
            <option key={name}>{name}</option>
          ))}
        </select>
        <button className="primary" onClick={() => setEditing(blankStudent())}>
          Add
        </button>
      </div>
      {editing && <StudentForm student={editing} onClose={() => setEditing(undefined)} />}
      {removal.error && <p role="alert">{explain(removal.error)}</p>}
      {error && (
        <p role="alert">
          {explain(error)} <button onClick={() => refresh()}>Try again</button>
        </p>
      )}

      <ul className="rows students" aria-busy={loading}>
        {data.map(student => (
          <li key={student.id}>
            <span>{student.name}</span>
            <span className="badge">{student.class}</span>
            <small>{student.score}</small>
            <button className="quiet" onClick={() => setEditing(student)}>
              Edit
            </button>
            <button className="quiet" onClick={() => removal.send(student)}>
              Delete
            </button>
          </li>
        ))}
      </ul>
      {total === 0 && <p className="empty">No student matches.</p>}

      {!!total && (
        <div className="bar">
          <small role="status">
            Page {page} of {pageCount} · {total} in all
          </small>
          {!append && (
            <button disabled={page === 1} onClick={() => update({ page: page - 1 })}>
              Previous
            </button>
          )}
          <button disabled={isLastPage} onClick={() => update({ page: page + 1 })}>
            {append ? 'Load more' : 'Next'}
          </button>
        </div>
      )}
      <Report />
    </>
  );
}
