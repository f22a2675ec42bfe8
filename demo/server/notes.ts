import { Connection, NewNote } from '../schemas.ts';
import { check, CUT_OFF, HttpError, readJson, readBody, type Call, type Routes } from './route.ts';
import { createTable } from './table.ts';

/** Makes a change, and gives it in words with the answer to send. */
type Write = (id: number, body: unknown) => { change: string; answer: unknown };

/** Notes behind a connection that the visitor can spoil. `/server` sets it, and is itself always within reach. */
export const noteRoutes = (): Routes => {
  const notes = createTable('note', [
    { key: 'lanterns', text: 'Pack the lanterns' },
    { key: 'herons', text: 'Count the herons' },
  ]);
  const log = new Map<string, ReturnType<Write> & { arrivals: number }>();
  let connection: Connection = 'Online';

  const checkIsOnline = () => {
    if (connection === 'Offline') throw new HttpError(503, 'The server is offline.');
  };

  const oncePerKey =
    (write: Write) =>
    async ({ id, request }: Call) => {
      const body = request.method === 'DELETE' ? undefined : await readJson(request);
      checkIsOnline();
      const key = request.headers['idempotency-key'];
      if (typeof key !== 'string') throw new HttpError(400, 'A write needs an Idempotency-Key header.');

      const entry = log.get(key) ?? { ...structuredClone(write(id, body)), arrivals: 0 };
      log.set(key, entry);
      return ++entry.arrivals === 1 && connection === 'Loses answers' ? CUT_OFF : entry.answer;
    };

  return {
    'GET /notes'() {
      checkIsOnline();
      return notes.all();
    },
    'POST /notes': oncePerKey((_id, body) => {
      const note = notes.add(check(NewNote, body));
      return { change: `Added “${note.text}”`, answer: note };
    }),
    'PUT /notes/:id': oncePerKey((id, body) => {
      const { text } = notes.get(id);
      const note = notes.update(id, check(NewNote, body));
      return { change: `Changed “${text}” to “${note.text}”`, answer: note };
    }),
    'DELETE /notes/:id': oncePerKey(id => {
      const note = notes.get(id);
      notes.remove(id);
      return { change: `Deleted “${note.text}”`, answer: note };
    }),
    'GET /server': () => ({
      connection,
      log: Array.from(log.values(), ({ change, arrivals }, id) => ({ id, change, arrivals })),
    }),
    'PUT /server': async ({ request }) => void ({ connection } = await readBody(Connection, request)),
  };
};
