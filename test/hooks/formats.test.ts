// What the release that introduced each format wrote. The fixtures are never written again.
import { readFileSync } from 'node:fs';
import { adapterFetch, createClient, hydrate, invalidateCache, queryCache } from 'reqwell';
import { bootSilentFactory, filterSilentMethods } from 'reqwell/offline';
import { useForm } from 'reqwell/vue';
import { expect, it, onTestFinished } from 'vitest';
import { startServer, until } from '../support/server.ts';

const readFixture = name => readFileSync(`test/fixtures/${name}`, 'utf8');

/** An app whose address is the same in every run, as keys depend on it, with a fixture in its localStorage. */
const openApp = async fixture => {
  for (const [key, text] of Object.entries(fixture ? JSON.parse(readFixture(fixture)) : {}))
    localStorage.setItem(key, text);
  const server = await startServer(({ count }) => ({ id: 40 + count }));
  const client = createClient({
    id: 'fixture',
    baseURL: '/api',
    identity: () => 'sample-user',
    headers: { Authorization: 'Bearer sample' },
    requestAdapter: adapterFetch({ fetch: (url, init) => fetch(server.url + url, init) }),
  });
  onTestFinished(async () => {
    await client.clear();
    localStorage.clear();
  });
  return { client, server };
};

/** One of each kind of value that the codec tags or escapes. */
const SAMPLE = { due: new Date(0), counts: new Map([['a', 1n]]), tags: new Set(['home']), prices: ['$5'] };

const getTodos = client =>
  client.Get('/todos', {
    params: { done: false },
    name: 'todos',
    hitSource: 'addTodo',
    cacheFor: { mode: 'restore', expire: Infinity, tag: 'v1' },
  });

it('serves version 1 of the localStorage cache', async () => {
  const { client, server } = await openApp('cache/v1/local-storage.json');
  expect(await getTodos(client)).toEqual(SAMPLE);
  expect(server.requests).toEqual([]);
});

it.each([
  ['hitSource', client => client.Post('/todos', {}, { name: 'addTodo' })],
  ['name', () => invalidateCache('todos')],
])('invalidates version 1 of the localStorage cache by %s', async (_by, invalidate) => {
  const { client } = await openApp('cache/v1/local-storage.json');
  const entries = () => Object.values(localStorage).filter(text => text.includes('$Date'));
  expect(entries()).toHaveLength(1);
  await invalidate(client);
  expect(entries()).toEqual([]);
});

it('sends version 1 of the queue, fills its placeholders and keeps its failed write', async () => {
  const { client, server } = await openApp('queue/v1/local-storage.json');
  onTestFinished(bootSilentFactory({ client }));
  await server.request(2);
  await until(async () => expect(await filterSilentMethods()).toHaveLength(1));
  const [failed] = await filterSilentMethods();
  expect(failed).toMatchObject({ failure: { kind: 'http', status: 422 }, reviewData: { due: new Date(0) } });
  await failed.retry();
  await until(async () => expect(await filterSilentMethods()).toEqual([]));

  expect(server.requests.map(({ method, url, body }) => `${method} ${url} ${body}`)).toEqual([
    'POST /api/notes {"text":"Milk"}',
    'PUT /api/notes/41?of=41 {"id":41,"text":"Eggs"}',
    'POST /api/refused {"text":""}',
  ]);
  for (const { headers } of server.requests.slice(0, 2))
    expect(readFixture('queue/v1/local-storage.json')).toContain(headers['idempotency-key']);
});

it('restores version 1 of a draft', async () => {
  const { client } = await openApp('draft/v1/local-storage.json');
  const formOf = (url, id) =>
    useForm(form => client.Post(url, form), { initialForm: { title: '' }, store: true, id }).form;
  const [named, unnamed] = [formOf('/posts', 'post'), formOf('/comments')];
  await until(() => expect(named.value).toEqual({ title: 'Sample', due: new Date(0) }));
  await until(() => expect(unnamed.value).toEqual({ title: 'Unnamed' }));
});

it('hydrates version 1 of the payload, with its hitSource', async () => {
  const { client, server } = await openApp();
  hydrate(client, readFixture('payload/v1/dehydrated.json'));
  expect(await getTodos(client)).toEqual({ ...SAMPLE, markup: '</script>' });
  expect(server.requests).toEqual([]);
  await client.Post('/todos', {}, { name: 'addTodo' });
  expect(await queryCache(getTodos(client))).toBeUndefined();
});
