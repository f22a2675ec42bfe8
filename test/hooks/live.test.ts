import { invalidateCache, queryCache, setCache, updateState } from 'reqwell';
import { describe, expect, it } from 'vitest';
import { frameworks } from '../support/frameworks/index.ts';
import { Reply } from '../support/server.ts';
import { fakeClock, quiet, setup } from '../support/setup.ts';

const edit = client => client.Post('/edit', {}, { name: 'edit' });

describe.each(frameworks)('a live hook in $name', ({ mount }) => {
  const show = (method, options) => mount(({ useRequest }) => useRequest(method, options));
  const loaded = async (method, options) => {
    const view = show(method, options);
    await view.shows({ loading: false });
    return view;
  };

  it.each([{}, { cacheFor: null }, { shareRequest: false }])(
    'refetches once for all hooks, keeping its data, with %o',
    async options => {
      const { client, server } = await setup(options);
      const views = [await loaded(client.Get('/', { hitSource: 'edit' })), await loaded(client.Get('/'))];
      const count = server.count('/');
      server.hold(({ method }) => method === 'GET');
      await edit(client);
      for (const view of views) await view.shows({ data: { count }, loading: false, refreshing: true });
      server.resume();
      for (const view of views) await view.shows({ data: { count: count + 1 }, refreshing: false });
      await quiet();
      expect(server.count('/')).toBe(count + 1);
    },
  );

  it.each([{}, { cacheFor: null }])("sees other components' fetches and setCache, with %o", async options => {
    const { client } = await setup(options);
    const view = await loaded(client.Get('/'));
    await client.Get('/').send(true);
    await view.shows({ data: { count: 2 } });
    await setCache(client.Get('/'), 'set');
    await view.shows({ data: 'set' });
  });

  it('never shows an answer that a write has outdated', async () => {
    const { client, server } = await setup();
    server.hold(({ method }) => method === 'GET');
    const view = show(client.Get('/', { hitSource: 'edit' }));
    await server.request(1);
    await edit(client);
    await server.request(3);
    server.resume();
    await view.shows({ data: { count: 2 }, loading: false });
    expect(view.frames.map(frame => frame.data?.count)).not.toContain(1);
  });

  it('keeps what was set while its request was in flight', async () => {
    const { client, server } = await setup();
    server.hold();
    const view = show(client.Get('/'));
    await server.request(1);
    await setCache(client.Get('/'), 'set');
    await view.shows({ data: 'set', loading: false });
    server.resume();
    await quiet();
    expect(view.screen().data).toBe('set');
  });

  it('keeps its data when a refetch fails, and recovers with the next', async () => {
    const { client } = await setup({}, ({ count }) => (count === 2 ? new Reply(500) : count));
    const view = await loaded(client.Get('/'));
    await invalidateCache(client.Get('/'));
    await view.shows({ data: 1, error: 'http', refreshing: false });
    await invalidateCache(client.Get('/'));
    await view.shows({ data: 3 });
    expect(view.screen().error).toBeUndefined();
  });

  it('shows a stale value while the fresh one loads', async () => {
    const clock = fakeClock();
    const { client, server } = await setup({ cacheFor: { GET: { expire: 100, staleFor: 100_000 } } });
    await client.Get('/');
    clock.advance(200);
    server.hold();
    const view = show(client.Get('/'));
    await view.shows({ data: { count: 1 }, loading: false, refreshing: true });
    server.resume();
    await view.shows({ data: { count: 2 }, refreshing: false });
    expect(server.requests).toHaveLength(2);
  });

  it('never sends a write again', async () => {
    const { client, server } = await setup({ cacheFor: { POST: 1000 } });
    await loaded(edit(client));
    await invalidateCache();
    await quiet();
    expect(server.requests).toHaveLength(1);
  });

  it('does not loop when reads hit themselves and each other', async () => {
    const { client, server } = await setup();
    const views = ['a', 'b', 'c'].map(name => show(client.Get(`/${name}`, { name, hitSource: /./ })));
    let count;
    while (count !== server.requests.length && server.requests.length < 30) {
      count = server.requests.length;
      for (const view of views) await view.shows({ loading: false, refreshing: false });
      await quiet();
    }
    expect(count).toBeLessThan(15);
  });

  it('passes a write on along a chain of reads', async () => {
    const { client } = await setup();
    await loaded(client.Get('/a', { name: 'a', hitSource: 'edit' }));
    const last = await loaded(client.Get('/b', { hitSource: 'a' }));
    await edit(client);
    await last.shows({ data: { count: 2 } });
  });

  it('keeps its entry from being evicted', async () => {
    const { client } = await setup({ maxEntries: 1 });
    await loaded(client.Get('/shown'));
    for (const url of ['/a', '/b']) await client.Get(url);
    expect(await queryCache(client.Get('/shown'))).toEqual({ count: 1 });
  });

  it("replaces another user's entry, and does not take it back", async () => {
    const beforeRequest = ({ config, meta }) => (config.headers.Authorization = meta.user);
    const { client } = await setup({ beforeRequest }, ({ headers }) => headers.authorization);
    const as = user => client.Get('/', { meta: { user } });
    await as('ann');
    const view = show(as('bob'));
    await view.shows({ data: 'bob' });
    await as('ann');
    await quiet();
    expect(view.screen().data).toBe('bob');
  });

  it("follows others' fetches after the token has changed", async () => {
    let token = 'old';
    const { client } = await setup({ beforeRequest: ({ config }) => (config.headers.Authorization = token) });
    const view = await loaded(client.Get('/'));
    token = 'new';
    await client.Get('/');
    await view.shows({ data: { count: 2 } });
  });

  it('loses its data to client.clear, and refetches nothing', async () => {
    const { client, server } = await setup();
    const views = [
      await loaded(client.Get('/a')),
      await loaded(client.Get('/b'), { live: false }),
      await loaded(edit(client)),
    ];
    server.hold();
    views.push(show(client.Get('/c')));
    await server.request(4);
    await client.clear();
    server.resume();
    await quiet();
    for (const view of views) expect(view.screen()).toEqual({ loading: false, refreshing: false });
    expect(server.requests).toHaveLength(4);
  });

  it.each([
    [{ live: false }, {}],
    [{}, { live: false }],
  ])('is off with %o and %o, but updateState reaches it', async (own, options) => {
    const { client, server } = await setup(options);
    const view = await loaded(client.Get('/', { hitSource: 'edit' }), own);
    await edit(client);
    await setCache(client.Get('/'), { count: 7 });
    await quiet();
    expect([view.screen().data, server.count('/')]).toEqual([{ count: 1 }, 1]);
    await updateState(client.Get('/'), data => void data.count++);
    await view.shows({ data: { count: 8 } });
  });

  it('is edited by updateState even if it is not cached', async () => {
    const { client } = await setup({ cacheFor: null });
    const view = await loaded(client.Get('/', { name: 'counter' }));
    expect(await updateState('counter', data => ({ count: data.count + 10 }))).toBe(true);
    await view.shows({ data: { count: 11 } });
  });

  it('still refetches after updateState has edited invalid data', async () => {
    const { client, server } = await setup();
    const view = await loaded(client.Get('/', { hitSource: 'edit' }));
    server.hold(({ method }) => method === 'GET');
    await edit(client);
    await updateState(client.Get('/'), () => 'guess');
    await view.shows({ data: 'guess', refreshing: true });
    server.resume();
    await view.shows({ data: { count: expect.any(Number) }, refreshing: false });
  });

  it('lets updateState change its managedStates', async () => {
    const { client } = await setup();
    const view = mount(
      ({ useRequest }, { step }) => useRequest(client.Get('/'), { managedStates: { step: step.managed } }),
      { inputs: { step: 1 } },
    );
    await view.shows({ loading: false });
    await updateState(client.Get('/'), { step: step => step + 1, data: () => 'both' });
    await view.shows({ step: 2, data: 'both' });
  });

  it('stops following once unmounted', async () => {
    const { client, server } = await setup();
    (await loaded(client.Get('/', { hitSource: 'edit' }))).unmount();
    await edit(client);
    await quiet();
    expect(server.count('/')).toBe(1);
  });
});

it('one write refreshes components of all four frameworks with one request', async () => {
  const { client, server } = await setup();
  const views = frameworks.map(({ mount }) =>
    mount(({ useRequest }) => useRequest(client.Get('/', { hitSource: 'edit' }))),
  );
  for (const view of views) await view.shows({ data: { count: 1 } });
  await edit(client);
  for (const view of views) await view.shows({ data: { count: 2 } });
  expect(server.count('/')).toBe(2);
});
