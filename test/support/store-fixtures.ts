import { readFile } from 'node:fs/promises';

/** The records of a store, as the release that introduced their format wrote them. They are never written again. */
export const readFixture = async name =>
  JSON.parse(await readFile(new URL(`../fixtures/stores/v1/${name}`, import.meta.url), 'utf8'));

/** Each fixture holds one entry that never expires, and one plain value. `open` runs in a page too. */
export const FIXTURE = {
  open: async start => {
    const load = () => start({ id: 'fixture' });
    const cacheFor = { mode: 'restore', expire: Infinity, tag: 'v1' };
    const query = ({ client, queryCache }) =>
      queryCache(client.Get('/todos', { key: 'todos', cacheFor }), { policy: 'l2' });
    const app = await load();
    const found = [await query(app), await app.store.get('reqwell-queue:fixture')];
    await app.client.Post('/todos', {}, { name: 'addTodo' });
    return [...found, await query(await load())];
  },
  expected: [[{ title: 'Sample', tags: ['$home'] }], [['queued'], 8.64e15, 1], undefined],
};
