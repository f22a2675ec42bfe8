import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { createElement } from 'react';
import { renderToString } from 'react-dom/server';
import { createClient, dehydrate, invalidateCache, queryCache, setCache } from 'reqwell';
import { sync } from 'reqwell/plugins';
import { useRequest } from 'reqwell/react';
import { withRequestScope } from 'reqwell/server';
import { describe, expect, it, onTestFinished } from 'vitest';
import { until } from '../support/server.ts';
import { fakeClock, setup } from '../support/setup.ts';

const Count = ({ method }) => useRequest(method).data?.count ?? 'nothing';
const render = method => renderToString(createElement(Count, { method }));

const getTodos = (client, mode = 'memory') =>
  client.Get('/todos', { name: 'todos', hitSource: 'add', cacheFor: { mode, expire: 60_000 } });

const INVALIDATIONS = [
  ['a write', client => client.Post('/todos', {}, { name: 'add' })],
  ['a name', () => invalidateCache('todos')],
  ['a method', client => invalidateCache(getTodos(client))],
  ['clear', client => client.clear()],
];

describe('withRequestScope', () => {
  it.each([undefined, new Map()])('has an L1, flights and snapshots of its own (l1Cache %s)', async l1Cache => {
    const { client } = await setup({ l1Cache });
    await getTodos(client);
    const inScope = async () => {
      expect([render(getTodos(client)), client.snapshots.match('todos')]).toEqual(['nothing', []]);
      const [{ count }] = await Promise.all([getTodos(client), getTodos(client)]);
      expect([render(getTodos(client)), await getTodos(client)]).toEqual([`${count}`, { count }]);
      return count;
    };
    expect(new Set(await Promise.all([withRequestScope(inScope), withRequestScope(inScope)]))).toEqual(new Set([2, 3]));
    expect(await getTodos(client)).toEqual({ count: 1 });
  });

  it("keeps one user's stored answer from another's queryCache and setCache", async () => {
    let user;
    const { client } = await setup({
      l2Cache: new Map(),
      beforeRequest: ({ config }) => (config.headers.cookie = user),
    });
    const as = (name, work) => withRequestScope(() => ((user = name), work(getTodos(client, 'restore'))));
    await as('ann', method => method);
    expect([await as('ann', queryCache), await as('bob', queryCache)]).toEqual([{ count: 1 }, undefined]);
    await as('bob', method => setCache(method, (data = 'of bob') => data));
    expect([await as('bob', queryCache), await as('ann', method => method)]).toEqual(['of bob', { count: 2 }]);
  });

  it('gives sync to a client that is made inside a scope', async () => {
    const messages = [];
    const channel = Object.assign(new EventTarget(), { postMessage: message => messages.push(message) });
    await withRequestScope(() => createClient({ plugins: [sync(channel)] })).clear();
    expect(messages).toHaveLength(1);
  });

  it('sends a method that is returned to it inside the scope', async () => {
    const { client } = await setup();
    expect(await withRequestScope(() => getTodos(client))).toEqual({ count: 1 });
    expect(await queryCache(getTodos(client))).toBeUndefined();
  });

  it('shows what it awaited, however long ago, until that is invalidated', async () => {
    const clock = fakeClock();
    const { client } = await setup();
    await withRequestScope(async () => {
      await getTodos(client);
      clock.advance(120_000);
      expect([render(getTodos(client)), dehydrate(client).includes('"count":1')]).toEqual(['1', true]);
      await invalidateCache('todos');
      expect([render(getTodos(client)), dehydrate(client).includes('count')]).toEqual(['nothing', false]);
    });
  });

  describe.each(INVALIDATIONS)('passes on an invalidation by %s', (_what, invalidate) => {
    it.each([undefined, 'l1Cache', 'l2Cache'])('to the shared level %s', async level => {
      const { client } = await setup(level && { [level]: new Map() });
      await getTodos(client, 'restore');
      expect(await queryCache(getTodos(client, 'restore'))).toEqual({ count: 1 });
      await withRequestScope(() => invalidate(client));
      expect(await queryCache(getTodos(client, 'restore'))).toBeUndefined();
    });

    it('to sync, once', async () => {
      const { port1, port2 } = new MessageChannel();
      onTestFinished(() => port1.close());
      const messages = [];
      port2.onmessage = ({ data }) => messages.push(data);
      const { client } = await setup({ plugins: [sync(port1)] });
      await withRequestScope(() => invalidate(client));
      port1.postMessage('end');
      await until(() => expect(messages).toEqual([expect.stringContaining('reqwell'), 'end']));
    });

    it("to another scope's slow read, which stays out of L2", async () => {
      const { client, server } = await setup({ l2Cache: new Map() });
      server.hold(({ method }) => method === 'GET');
      const slowRead = withRequestScope(() => getTodos(client, 'restore'));
      await server.request(1);
      await withRequestScope(() => invalidate(client));
      server.resume();
      expect(await slowRead).toEqual({ count: 1 });
      expect(await withRequestScope(() => getTodos(client, 'restore'))).toEqual({ count: 2 });
    });
  });

  it.each([
    ['a later answer', client => getTodos(client, 'restore')],
    ['an edit', client => setCache(getTodos(client, 'restore'), { count: 2 })],
  ])("does not put a slow read's answer over %s in L2", async (_what, overtake) => {
    const clock = fakeClock();
    const { client, server } = await setup({ l2Cache: new Map() });
    server.hold(({ count }) => count === 1);
    const slowRead = withRequestScope(() => getTodos(client, 'restore'));
    await server.request(1);
    clock.advance(1);
    await withRequestScope(() => overtake(client));
    server.resume();
    await slowRead;
    expect(await withRequestScope(() => getTodos(client, 'restore'))).toEqual({ count: 2 });
  });

  it.each([
    ['no header', {}, 1],
    ['a cookie', { Cookie: 'other' }, 2],
    ['a header that vary does not know', { 'X-User': 'other' }, 1],
  ])('shares L2 with a scope that differs by %s as vary says', async (_what, otherHeaders, count) => {
    let headers = {};
    const beforeRequest = method => Object.assign(method.config.headers, headers);
    const { client } = await setup({ l2Cache: new Map(), beforeRequest });
    await withRequestScope(() => getTodos(client, 'restore'));
    headers = otherHeaders;
    expect(await withRequestScope(() => getTodos(client, 'restore'))).toEqual({ count });
  });

  it('keeps L2 apart by identity, also for queryCache', async () => {
    let user = 'ann';
    const { client } = await setup({ l2Cache: new Map(), identity: () => user });
    const lookUp = () => withRequestScope(() => queryCache(getTodos(client, 'restore')));
    await withRequestScope(() => getTodos(client, 'restore'));
    expect(await lookUp()).toEqual({ count: 1 });
    user = 'bob';
    expect(await lookUp()).toBeUndefined();
  });
});

describe('a finished scope', () => {
  setFlagsFromString('--expose-gc');
  const gc = runInNewContext('gc');

  const collect = async () => {
    // A WeakRef holds its target until the task that touched it ends.
    await new Promise(setImmediate);
    gc();
    return process.memoryUsage().heapUsed;
  };

  /** With no sockets, each of which holds the scope that opened it. */
  const createOfflineClient = options =>
    createClient({
      ...options,
      requestAdapter: ({ url }) => ({ response: () => ({ count: url, rows: Array(200).fill(url) }), headers() {} }),
    });

  /** Gives the cached value itself. */
  const renderPage = (client, number) =>
    withRequestScope(async () => {
      const method = client.Get(`/users/${number}`, { name: 'user', hitSource: 'edit', copy: false });
      const data = await method;
      expect([render(method), dehydrate(client).includes('rows')]).toEqual([method.url, true]);
      return data;
    });

  it('is freed', async () => {
    const client = createOfflineClient();
    const references = [];
    for (let number = 0; number < 20; number++) references.push(new WeakRef(await renderPage(client, number)));
    // The engine may hold on to the last value that a function saw.
    await renderPage(client, 'last');
    // A compilation in the background holds what its function last saw, until it is done.
    const countAlive = () => collect().then(() => references.filter(reference => reference.deref()).length);
    await expect.poll(countAlive, { timeout: 10_000 }).toBe(0);
  });

  it('leaves memory flat over 10,000 renders', { timeout: 120_000 }, async () => {
    const client = createOfflineClient({ l2Cache: new Map() });
    let number = 0;
    const heapAfter = async renders => {
      for (let round = 0; round < 1000; round++) {
        for (let page = 0; page < renders / 1000; page++) await renderPage(client, number++);
        await withRequestScope(() => client.Put(`/users/${number}`, {}, { name: 'edit' }));
      }
      return collect();
    };
    const warm = await heapAfter(1000);
    // One page's data is over 1,600 bytes.
    expect(((await heapAfter(10_000)) - warm) / 10_000).toBeLessThan(100);
  });
});
