import { Reply, startServer } from './server.ts';

/** Numbers from 0 up to 1, the same ones for each seed. */
export const seeded = seed => () => (seed = (Math.imul(seed, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32;

/** Those that strike once the work is done, so that the client cannot tell whether it was. */
const LATE_FAULTS = [
  response => void response.destroy(),
  response => void response.writeHead(200).write('['),
  response => void response.writeHead(200, { 'content-length': 99 }).write('[1', () => response.destroy()),
  () => new Reply(200, '{"cut', { 'content-type': 'application/json' }),
];

const REFUSALS = [new Reply(500), new Reply(429, '', { 'retry-after': '0' })];

/** A list of rows behind tokens that expire. While it is ill, some answers fail and the others are out of order. */
export const startFaultyServer = async random => {
  const model = { rows: [], token: 0, isIll: true, writesSeen: new Set(), requests: 0 };
  const pick = list => list[Math.floor(random() * list.length)];

  const work = ({ method, path, query, body }) => {
    const rows = model.rows.filter(({ id }) => query.odd !== 'true' || id % 2);
    if (path === '/pages') return { data: rows.slice((query.page - 1) * 3, query.page * 3), total: rows.length };
    if (path === '/feed') {
      const rest = rows.filter(({ id }) => id > (query.after ?? -1));
      return { data: rest.slice(0, 3), next: rest[3] && rest[2].id };
    }
    if (method === 'GET') return rows;
    const id = +body;
    const isThere = model.rows.some(row => row.id === id);
    model.rows = isThere
      ? model.rows.filter(row => row.id !== id)
      : [...model.rows, { id }].sort((a, b) => a.id - b.id);
    return {};
  };

  const server = await startServer(async request => {
    // A long run would otherwise keep every request.
    server.requests.length = 0;
    model.requests++;
    model.writesSeen.add(request.query.write);
    const fate = model.isIll ? random() : 1;
    if (fate < 0.1) return pick(REFUSALS);
    if (request.path === '/token') return model.token;
    if (request.headers.authorization !== `Bearer t${model.token}`) return new Reply(401);
    const result = work(request);
    if (fate < 0.2) return pick(LATE_FAULTS)(request.response);
    if (fate < 0.6) await new Promise(resolve => setTimeout(resolve, random() * 10));
    return result;
  });
  return Object.assign(model, { url: server.url });
};
