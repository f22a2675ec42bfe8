import fc from 'fast-check';
import { adapterFetch, createClient, invalidateCache, queryCache } from 'reqwell';
import { records } from 'reqwell/plugins';
import { expect, it } from 'vitest';
import { deferred, fakeClock } from '../support/setup.ts';

const identify = ({ type, id }) => type && `${type}:${id}`;

/** The users that each read holds, and which of their fields. */
const READS = [
  { ids: [0], names: ['name', 'mood'] },
  { ids: [0, 1], names: ['name'] },
  { ids: [1, 2], names: ['mood'] },
  { ids: [2, 0, 2], names: ['name', 'mood'] },
];

const STEP = fc.record({
  kind: fc.constantFrom('read', 'read', 'force', 'write', 'change', 'answer', 'answer', 'answer', 'drop', 'reload'),
  number: fc.nat(11),
});

const LEVELS = {
  memory: () => ({}),
  'a store': () => ({ l2Cache: new Map(), cacheFor: { GET: { mode: 'restore' } } }),
  'a store and little memory': () => ({ l2Cache: new Map(), maxEntries: 1, cacheFor: { GET: { mode: 'restore' } } }),
  'an own L1': () => ({ l1Cache: new Map() }),
};

it.each(Object.keys(LEVELS))('caches no field that is older than the latest answer to give it, in %s', async level => {
  const clock = fakeClock();
  const play = async steps => {
    const users = [0, 1, 2].map(() => ({ name: 0, mood: 0 }));
    const known = structuredClone(users);
    const pending = [];
    let version = 0;
    const fetch = async (url, { method }) => {
      const number = Number(url.slice(1));
      if (method === 'PUT') users[number].name = ++version;
      const { ids, names } = method === 'PUT' ? { ids: [number], names: ['name', 'mood'] } : READS[number];
      const rows = ids.map(id => ({
        type: 'user',
        id,
        ...Object.fromEntries(names.map(name => [name, users[id][name]])),
      }));
      const gate = deferred();
      pending.push({ gate, rows, names, method });
      await gate.promise;
      return Response.json(rows);
    };
    const options = { ...LEVELS[level](), shareRequest: false, requestAdapter: adapterFetch({ fetch }) };
    const open = () => createClient({ ...options, plugins: [records({ identify })] });
    let client = open();

    const start = async (method, force?) => {
      const count = pending.length;
      let isOver = false;
      const sent = method.send(force).finally(() => (isOver = true));
      while (!isOver && pending.length === count) await new Promise(setImmediate);
      if (!isOver) pending.at(-1).sent = sent;
    };
    const answer = async index => {
      const [{ gate, rows, names, sent }] = pending.splice(index, 1);
      gate.resolve();
      await sent;
      for (const row of rows) for (const name of names) known[row.id][name] = Math.max(known[row.id][name], row[name]);
      for (const [number, read] of READS.entries())
        for (const row of (await queryCache(client.Get(`/${number}`))) ?? [])
          for (const name of read.names)
            expect(row[name], `${name} of ${row.id} in /${number}`).toBe(known[row.id][name]);
    };

    for (const { kind, number } of steps) {
      clock.advance(1);
      if (kind === 'read' || kind === 'force') await start(client.Get(`/${number % 4}`), kind === 'force');
      if (kind === 'write') await start(client.Put(`/${number % 3}`));
      // A read that overlaps a write may have been served before it, so the two could not be told apart.
      if (kind === 'change' && !pending.some(each => each.method === 'PUT')) users[number % 3].mood = ++version;
      if (kind === 'drop') await invalidateCache(client.Get(`/${number % 4}`));
      if (kind === 'answer' && pending.length > 0) await answer(number % pending.length);
      if (kind === 'reload' && level !== 'memory' && pending.length === 0) client = open();
    }
    while (pending.length > 0) await answer(0);
    await client.clear();
  };
  await fc.assert(fc.asyncProperty(fc.array(STEP, { maxLength: 30, size: 'max' }), play), { seed: 1, numRuns: 60 });
});
