import { queryCache, setCache } from 'reqwell';
import { describe, expect, it, vi } from 'vitest';
import { frameworks } from '../support/frameworks/index.ts';
import { Reply, until } from '../support/server.ts';
import { catchUnhandled, deferred, failureOf, fakeClock, muteConsole, quiet, setup } from '../support/setup.ts';

const fields = ['data', 'loading'];

describe.each(frameworks)('useRequest in $name', ({ mount }) => {
  it('renders loading, then the data, from one request', async () => {
    const { client, server } = await setup();
    const view = mount(({ useRequest }) => useRequest(client.Get('/'), { initialData: () => 'none' }), { fields });
    await view.shows({ data: { count: 1 } });
    expect(view.frames).toEqual([
      { data: 'none', loading: true },
      { data: { count: 1 }, loading: false },
    ]);
    expect(server.requests).toHaveLength(1);
  });

  it('renders cached data at once', async () => {
    const { client, server } = await setup();
    await client.Get('/');
    const onSuccess = vi.fn();
    const view = mount(({ useRequest }) => useRequest(() => client.Get('/')).onSuccess(onSuccess), { fields });
    await until(() => expect(onSuccess).toHaveBeenCalledExactlyOnceWith(expect.objectContaining({ fromCache: true })));
    expect([view.frames, server.count('/')]).toEqual([[{ data: { count: 1 }, loading: false }], 1]);
  });

  it('goes past the cache with force', async () => {
    const { client } = await setup();
    await client.Get('/');
    const view = mount(({ useRequest }) =>
      useRequest(() => client.Get('/'), { force: ({ args }) => args[0] !== 'cached' }),
    );
    expect(view.screen().loading).toBe(true);
    await view.shows({ data: { count: 2 } });
    expect(await view.result.send('cached')).toEqual({ count: 2 });
  });

  it('waits for send without immediate, and fires its events in order', async () => {
    const { client, server } = await setup({}, ({ path }) => (path === '/bad' ? new Reply(500) : path));
    const events = [];
    const log =
      name =>
      ({ method, args, data, error, fromCache, status }) =>
        events.push([name, method.url, args, data, error?.status, fromCache, status]);
    const view = mount(({ useRequest }) =>
      useRequest(url => client.Get(url), { immediate: false })
        .onSuccess(log('success'))
        .onError(log('error'))
        .onComplete(log('complete')),
    );
    await quiet();
    expect([view.screen().loading, server.requests]).toEqual([false, []]);
    expect(await view.result.send('/a')).toBe('/a');
    expect((await failureOf(view.result.send('/bad'))).status).toBe(500);
    await view.shows({ data: '/a', error: 'http', loading: false });
    expect(events).toEqual([
      ['success', '/a', ['/a'], '/a', undefined, false, 'success'],
      ['complete', '/a', ['/a'], '/a', undefined, false, 'success'],
      ['error', '/bad', ['/bad'], undefined, 500, false, 'error'],
      ['complete', '/bad', ['/bad'], undefined, 500, false, 'error'],
    ]);
    await view.result.send('/b');
    await until(() => expect(view.screen()).toEqual({ data: '/b', loading: false, refreshing: false }));
  });

  it('shows only the latest send, while each settles with its own answer', async () => {
    const { client, server } = await setup({}, ({ path }) => path);
    const view = mount(({ useRequest }) => useRequest(url => client.Get(url), { immediate: false }));
    server.hold(({ path }) => path === '/slow');
    const slow = view.result.send('/slow');
    await server.request(1);
    await view.result.send('/fast');
    server.resume();
    expect(await slow).toBe('/slow');
    await quiet();
    expect(view.screen()).toMatchObject({ data: '/fast', loading: false });
  });

  it('does not show its own abort as an error', async () => {
    const { client, server } = await setup();
    server.hold();
    const onError = vi.fn();
    const view = mount(({ useRequest }) => useRequest(client.Get('/')).onError(onError));
    const request = await server.request(1);
    view.result.abort();
    await until(() => expect(request.wasAborted).toBe(true));
    expect([view.screen(), onError.mock.calls]).toEqual([{ loading: false, refreshing: false }, []]);
  });

  it.each([
    ['a handler that returns null', () => [() => null]],
    ['sendable', client => [client.Get('/'), { sendable: ({ method }) => method.url !== '/' }]],
  ])('skips the send for %s', async (_name, argsFor) => {
    const { client, server } = await setup();
    const view = mount(({ useRequest }) => useRequest(...argsFor(client)), { fields });
    expect(await view.result.send()).toBeUndefined();
    await quiet();
    expect([view.frames, server.requests]).toEqual([[{ loading: false }], []]);
  });

  it('shows what select derives, and leaves the cache alone', async () => {
    const { client } = await setup({}, () => [2, 1]);
    const view = mount(({ useRequest }) => useRequest(client.Get('/'), { select: rows => rows.reverse() }));
    await view.shows({ data: [1, 2] });
    expect(await queryCache(client.Get('/'))).toEqual([2, 1]);
  });

  it('keeps the identity of the parts that did not change', async () => {
    const { client } = await setup({}, ({ count }) => ({ same: { id: 1 }, count }));
    const view = mount(({ useRequest }) => useRequest(client.Get('/'), { force: true }));
    await view.shows({ data: { count: 1 } });
    const { same } = view.read('data');
    await view.result.send();
    await view.shows({ data: { count: 2 } });
    expect(view.read('data').same).toBe(same);
  });

  it('sets its own state with update', async () => {
    const { client } = await setup();
    const view = mount(({ useRequest }) => useRequest(client.Get('/')));
    await view.shows({ loading: false });
    view.result.update({ data: 'mine', loading: true });
    await view.shows({ data: 'mine', loading: true });
    expect(await queryCache(client.Get('/'))).toEqual({ count: 1 });
  });

  it('reports progress', async () => {
    const { client } = await setup({}, () => 'abc');
    const view = mount(({ useRequest }) => useRequest(client.Get('/')), { fields: ['downloading', 'uploading'] });
    await view.shows({ downloading: { loaded: 5, total: 5 }, uploading: { loaded: 0, total: 0 } });
  });

  it.each([
    ['a promise in place of a method', () => [async () => 1], /Expected a method/],
    ['a handler that throws', () => [() => JSON.parse('{')], /JSON/],
    ['a select that throws', client => [client.Get('/'), { select: () => JSON.parse('{') }], /JSON/],
  ])('shows %s as an error', async (_name, argsFor, message) => {
    const { client } = await setup();
    const view = mount(({ useRequest }) => useRequest(...argsFor(client)));
    await view.shows({ error: expect.stringMatching(message), loading: false });
  });

  it('leaves a failure unhandled only if neither error nor onError is used', async () => {
    const unhandled = catchUnhandled();
    const { client, server } = await setup({}, () => new Reply(500));
    const views = [
      mount(({ useRequest }) => useRequest(client.Get('/error')), { fields: ['error', 'loading'] }),
      mount(({ useRequest }) => useRequest(client.Get('/onError')).onError(() => {}), { fields }),
      mount(({ useRequest }) => useRequest(client.Get('/neither')), { fields }),
    ];
    await server.request(3);
    for (const view of views) await view.shows({ loading: false });
    await quiet();
    expect(unhandled.map(error => error.method.url)).toEqual(['/neither']);
  });

  it("is not broken by another handler's throw", async () => {
    const logged = muteConsole();
    const { client } = await setup();
    const second = vi.fn();
    const view = mount(({ useRequest }) =>
      useRequest(client.Get('/'))
        .onSuccess(() => JSON.parse('{'))
        .onSuccess(second),
    );
    await view.shows({ data: { count: 1 } });
    expect([second.mock.calls.length, logged.mock.calls[0][0].name, view.screen().error]).toEqual([
      1,
      'SyntaxError',
      undefined,
    ]);
  });

  it('aborts its read on unmount, but lets a write end and invalidate', async () => {
    const { client, server } = await setup();
    await setCache(client.Get('/list', { hitSource: 'add' }), 'old');
    server.hold();
    const onSuccess = vi.fn();
    const reader = mount(({ useRequest }) => useRequest(client.Get('/')));
    const read = await server.request(1);
    const writer = mount(({ useRequest }) => useRequest(client.Post('/', {}, { name: 'add' })).onSuccess(onSuccess));
    const write = await server.request(2);
    reader.unmount();
    writer.unmount();
    await until(() => expect(read.wasAborted).toBe(true));
    write.release();
    await until(async () => expect(await queryCache(client.Get('/list'))).toBeUndefined());
    expect([write.wasAborted, onSuccess.mock.calls]).toEqual([false, []]);
  });

  it('sends nothing by itself on a server', async () => {
    const { client, server } = await setup({ ssr: true });
    await setCache(client.Get('/'), "another user's");
    const view = mount(({ useRequest }) => useRequest(client.Get('/')), { fields });
    await quiet();
    expect([view.frames, server.requests]).toEqual([[{ loading: true }], []]);
  });

  describe('middleware', () => {
    it('does not send a write again for a stale read that ends after it', async () => {
      const { client, server } = await setup();
      const clock = fakeClock();
      const read = () => client.Get('/', { cacheFor: { expire: 10, staleFor: 100_000 } });
      await read();
      clock.advance(20);
      const written = deferred();
      const middleware = async ({ method }, next) => {
        const data = await next();
        if (method.type === 'GET') await written.promise;
        return data;
      };
      const handler = isWrite => (isWrite ? client.Post('/pay') : read());
      const view = mount(({ useRequest }) => useRequest(handler, { immediate: false, middleware }));
      await quiet();
      const reading = view.result.send(false);
      written.resolve(await view.result.send(true));
      await reading;
      await quiet();
      expect(server.urls().filter(url => url === '/pay')).toHaveLength(1);
    });

    it.each([
      ['does not wait for its answer', (_context, next) => (void next(), 'own')],
      ['throws after its answer', (_context, next) => next().then(() => JSON.parse('{'))],
    ])("shows nothing fetched with another's credentials when it %s", async (_name, middleware) => {
      const beforeRequest = ({ config, meta }) => (config.headers.Authorization = meta?.user ?? 'own');
      const { client } = await setup({ beforeRequest }, ({ headers }) => headers.authorization);
      const view = mount(({ useRequest }) => useRequest(client.Get('/'), { middleware }));
      await until(async () => expect(await queryCache(client.Get('/'))).toBe('own'));
      await view.shows({ loading: false });
      expect(await client.Get('/', { meta: { user: 'other' } })).toBe('other');
      await quiet();
      expect(view.frames.map(frame => frame.data)).not.toContain('other');
    });

    const mountWith = (client, middleware) =>
      mount(({ useRequest }) => useRequest(client.Get('/'), { middleware }), { fields });

    it('decides the data, without the raw answer showing', async () => {
      const { client } = await setup();
      const view = mountWith(client, async (_context, next) => (await next()).count * 10);
      await view.shows({ data: 10 });
      expect(view.frames).toEqual([{ loading: true }, { data: 10, loading: false }]);
    });

    it('keeps the answer when it returns nothing', async () => {
      const { client } = await setup();
      await mountWith(client, (_context, next) => void next()).shows({ data: { count: 1 }, loading: false });
    });

    it('ends loading when it never calls next', async () => {
      const { client, server } = await setup();
      await mountWith(client, () => {}).shows({ loading: false });
      expect(server.requests).toEqual([]);
    });

    it('can force, swap the method and see the cached response', async () => {
      const { client } = await setup();
      await Promise.all([client.Get('/'), client.Get('/other')]);
      const view = mountWith(client, async ({ cachedResponse }, next) => [
        cachedResponse,
        await next({ force: true, method: client.Get('/other') }),
      ]);
      await view.shows({ data: [{ count: 1 }, { count: 2 }] });
    });

    it('can catch a failure', async () => {
      const { client } = await setup({}, () => new Reply(500));
      await mountWith(client, (_context, next) => next().catch(() => 'fallback')).shows({
        data: 'fallback',
        loading: false,
      });
    });

    it('can take loading over', async () => {
      const { client } = await setup();
      const gate = deferred();
      const view = mountWith(client, async ({ controlLoading, proxyStates }, next) => {
        controlLoading();
        proxyStates.loading.v = true;
        void gate.promise.then(() => (proxyStates.loading.v = !proxyStates.data.v));
        return next();
      });
      await view.shows({ data: { count: 1 }, loading: true });
      gate.resolve();
      await view.shows({ loading: false });
    });
  });
});
