import { createClient, invalidateCache, updateState } from 'reqwell';
import { optimistic } from 'reqwell/plugins';
import { describe, expect, it } from 'vitest';
import { frameworks } from '../support/frameworks/index.ts';
import { Reply, until } from '../support/server.ts';
import { muteConsole, quiet, setup } from '../support/setup.ts';

/** Options by which `beforeRequest` adds what the function gives to the params. */
const adding = paramsOf => ({ beforeRequest: method => Object.assign(method.config.params, paramsOf()) });

/** Two clients whose keys are equal, and whose answers start with A and B. */
const twoClients = async () => {
  const { server } = await setup({}, ({ query, count }) => query.from + count);
  const clientFor = from => setup({ baseURL: server.url, ...adding(() => ({ from })) });
  return { server, clients: [(await clientFor('A')).client, (await clientFor('B')).client] };
};

describe.each(frameworks)('whose answer a hook shows in $name', ({ mount }) => {
  it('is not that of a request which beforeRequest sent elsewhere', async () => {
    const { client } = await setup({ beforeRequest: method => (method.url += method.meta.shop) }, ({ url }) => url);
    const [north, south] = ['north', 'south'].map(shop => client.Get('/', { meta: { shop } }));
    const view = mount(({ useRequest }) => useRequest(north));
    await view.shows({ data: '/north' });
    await mount(({ useRequest }) => useRequest(south)).shows({ data: '/south' });
    await quiet();
    expect(view.frames.map(({ data }) => data)).not.toContain('/south');
  });

  it('is not one that it cannot tell to be its own, and that is no error', async () => {
    const reported = muteConsole();
    let token = 'ann';
    const beforeRequest = ({ config, meta }) => {
      if (token === 'bob' && meta?.isOnScreen) throw new Error('The token could not be renewed');
      config.headers.authorization = token;
    };
    const { client } = await setup({ beforeRequest }, ({ headers }) => headers.authorization);
    const view = mount(({ useRequest }) => useRequest(client.Get('/me', { meta: { isOnScreen: true } })));
    await view.shows({ data: 'ann' });
    token = 'bob';
    await client.Get('/me');
    await quiet();
    expect([view.screen().data, reported.mock.calls]).toEqual(['ann', []]);
  });

  it("is not the earlier user's once its own request has failed", async () => {
    let token = 'ann';
    const { client } = await setup(
      adding(() => ({ token })),
      ({ query }) => (query.token === 'ann' ? 'ann' : new Reply(403)),
    );
    await client.Get('/me');
    token = 'bob';
    const view = mount(({ useRequest }) => useRequest(client.Get('/me')));
    await view.shows({ error: 'http' });
    expect(view.screen().data).toBeUndefined();
  });

  it('costs requests with a nonce that is not listed, and comes to rest', async () => {
    let nonce = 0;
    const { client, server } = await setup(
      adding(() => ({ nonce: ++nonce })),
      () => server.requests.length,
    );
    const views = [1, 2].map(() => mount(({ useRequest }) => useRequest(client.Get('/a'))));
    for (const view of views) await view.shows({ loading: false, data: expect.any(Number) });
    await invalidateCache(client.Get('/a'));
    await until(() => expect(Math.min(...views.map(view => view.screen().data))).toBeGreaterThan(2));
    await quiet();
    expect(server.requests).toHaveLength(4);
  });

  it('is still edited by updateState when middleware changed the address', async () => {
    const middleware = (request, next) => next({ ...request, url: `${request.url}?signed` });
    const { client } = await setup({ plugins: [{ name: 'sign', middleware }] });
    const view = mount(({ useRequest }) => useRequest(client.Get('/a')));
    await view.shows({ data: { count: 1 } });
    await updateState(client.Get('/a'), () => ({ count: 9 }));
    await view.shows({ data: { count: 9 } });
  });

  it('is its own alone for a request with no sure key', async () => {
    const { client, server } = await setup(
      { beforeRequest: ({ config }) => (config.params.q = config.params.q.source) },
      ({ query }) => query.q,
    );
    const views = [/a/, /b/].map(q => mount(({ useRequest }) => useRequest(client.Get('/', { params: { q } }))));
    await views[0].shows({ data: 'a' });
    await views[1].shows({ data: 'b' });
    await quiet();
    expect(views.map(({ frames }) => [...new Set(frames.flatMap(({ data }) => data ?? []))])).toEqual([['a'], ['b']]);
    expect(server.requests).toHaveLength(2);
  });

  it('is changed by `optimistic` with a matcher, in each of two clients with equal keys', async () => {
    const { clients, server } = await twoClients();
    const views = clients.map(client => mount(({ useRequest }) => useRequest(client.Get('/a', { name: 'a' }))));
    for (const view of views) await view.shows({ loading: false });
    server.hold();
    const write = clients[0].Post('/a', {}, { plugins: [optimistic('a', text => `${text}!`)] });
    const sent = write.result();
    await views[0].shows({ data: 'A1!' });
    await views[1].shows({ data: 'B1!' });
    write.abort();
    await sent;
  });
});

describe.each(frameworks.filter(({ name }) => name === 'React'))('a hook in React', ({ mount }) => {
  it('moves to another client with the same key, and back', async () => {
    const { clients } = await twoClients();
    const view = mount(({ useRequest }, { at }) => useRequest(clients[at.value].Get('/a')), { inputs: { at: 0 } });
    for (const at of [0, 1, 0, 1]) {
      view.set({ at });
      await view.shows({ at, data: at === 0 ? 'A1' : 'B1' });
    }
    expect(view.frames).not.toContainEqual(expect.objectContaining({ at: 1, data: 'A1' }));
    await invalidateCache(clients[1].Get('/a'));
    await view.shows({ data: 'B2' });
  });

  it('follows each change of client, also one that comes with news of its own', async () => {
    const { clients } = await twoClients();
    const view = mount(({ useRequest }, { at }) => useRequest(clients[at.value].Get('/a')), { inputs: { at: 0 } });
    await view.shows({ data: 'A1' });
    for (const at of [1, 0, 1]) {
      view.result.update({ data: 'leaving' });
      view.set({ at });
      await until(() => expect(view.screen().at).toBe(at));
      await view.shows({ data: at === 0 ? 'A1' : 'B1' });
    }
  });

  it('comes to rest with a client that is made anew in each render', async () => {
    const { server } = await setup();
    const view = mount(({ useRequest }) => useRequest(createClient({ baseURL: server.url }).Get('/a')));
    await view.shows({ loading: false, data: { count: expect.any(Number) } });
    await quiet();
    await quiet();
    expect(server.requests.length).toBeLessThan(4);
    expect(view.screen().loading).toBe(false);
  });

  it('does not stay on the earlier answer when a request with no sure key changes', async () => {
    const { client } = await setup(
      { beforeRequest: ({ config }) => (config.params.q = config.params.q.source) },
      ({ query }) => query.q,
    );
    const methods = [/a/, /b/].map(q => client.Get('/', { params: { q } }));
    const view = mount(({ useRequest }, { at }) => useRequest(methods[at.value]), { inputs: { at: 0 } });
    await view.shows({ data: 'a' });
    view.set({ at: 1 });
    await view.shows({ data: 'b' });
  });

  it('that suspends refuses a request with no sure key', () => {
    muteConsole();
    const method = createClient().Get('/', { params: { q: new Blob(['a']) } });
    expect(() => mount(({ useSuspenseRequest }) => useSuspenseRequest(method))).toThrow('`key`');
  });
});
