import { setEnvironment } from 'reqwell';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { frameworks } from '../support/frameworks/index.ts';
import { Reply, until } from '../support/server.ts';
import { failureOf, fakeClock, quiet, setup } from '../support/setup.ts';

const setupRecords = async () => {
  const { client, server } = await setup({}, ({ path }) => (path === '/missing' ? new Reply(404) : path));
  return {
    client,
    server,
    get: id => (id ? client.Get(`/${id}`, { hitSource: 'drop' }) : null),
    drop: () => client.Delete('/drop', undefined, { name: 'drop' }),
  };
};

describe.each(frameworks)('the subject of a hook in $name', ({ mount, name: framework }) => {
  const FOLLOWERS = {
    useWatcher: (hooks, handler, id, options) =>
      hooks.useWatcher(handler, [id.watched], { immediate: true, ...options }),
    'useRequest with track': (hooks, handler, _id, options) => hooks.useRequest(handler, { track: true, ...options }),
  };

  describe.each(Object.entries(FOLLOWERS))('%s', (_name, use) => {
    const showFirst = async (options = {}) => {
      const records = await setupRecords();
      const view = mount(
        (hooks, { id }) => use(hooks, () => records.get(id.value), id, { initialData: 'none', ...options }),
        { inputs: { id: 1, other: 0 } },
      );
      await view.shows({ data: '/1' });
      return { ...records, view };
    };

    it('sends once for each request that its handler gives', async () => {
      const { view, server } = await showFirst();
      view.set({ other: 1 });
      await view.shows({ other: 1 });
      view.set({ id: 2 });
      await view.shows({ data: '/2' });
      view.set({ id: 1 });
      await view.shows({ data: '/1' });
      expect(server.urls()).toEqual(['/1', '/2']);
    });

    it.each([
      [undefined, '/1', 'none'],
      [true, '/1', '/1'],
      [false, 'none', 'none'],
    ])(
      'with keepPrevious: %s shows %s while the next loads, and %s once it has failed',
      async (keepPrevious, during, after) => {
        const { view, server } = await showFirst({ keepPrevious });
        server.hold();
        view.set({ id: 'missing' });
        await server.request(2);
        await view.shows({ data: during, loading: true });
        server.resume();
        await view.shows({ data: after, loading: false, error: 'http' });
      },
    );

    it('drops the last record when the next is aborted', async () => {
      const { view, server } = await showFirst();
      server.hold();
      view.set({ id: 2 });
      await server.request(2);
      view.result.abort();
      await view.shows({ data: 'none', loading: false });
    });

    it('keeps its record when a refresh of it fails', async () => {
      const { view, server, drop } = await showFirst({ keepPrevious: false });
      server.handler = ({ method }) => (method === 'GET' ? new Reply(500) : {});
      await drop();
      await view.shows({ data: '/1', error: 'http' });
    });

    it.each([undefined, true])('goes back to initialData for no method, with keepPrevious: %s', async keepPrevious => {
      const { view, server, drop } = await showFirst({ keepPrevious });
      view.set({ id: null });
      await view.shows({ data: 'none', loading: false });
      await drop();
      await quiet();
      expect(server.count('/1')).toBe(1);
      view.set({ id: 1 });
      await view.shows({ data: '/1' });
    });

    it('does not show an answer that comes after its handler gave no method', async () => {
      const { view, server } = await showFirst();
      server.hold();
      view.set({ id: 2 });
      const late = await server.request(2);
      view.set({ id: null });
      await until(() => expect(late.wasAborted).toBe(true));
      await view.shows({ data: 'none', loading: false });
    });

    it('keeps its data, and refetches nothing, once sendable has declined', async () => {
      const { view, server, drop } = await showFirst({ sendable: ({ method }) => method.url !== '/2' });
      view.set({ id: 2 });
      await quiet();
      await drop();
      await quiet();
      await view.shows({ id: 2, data: '/1', loading: false });
      expect(server.urls()).toEqual(['/1', '/drop']);
    });
  });

  it('keeps its last answer when a send that the app asked for fails', async () => {
    const { get } = await setupRecords();
    const view = mount(({ useRequest }) => useRequest(get, { immediate: false }));
    await view.result.send(1);
    await failureOf(view.result.send('missing'));
    await view.shows({ data: '/1', error: 'http' });
  });

  class OpenDay {
    constructor(number) {
      this.number = number;
    }
  }
  class ClosedDay {
    #number;
    constructor(number) {
      this.#number = number;
    }
    get number() {
      return this.#number;
    }
  }

  it.each([OpenDay, ClosedDay])('sends once for an equal $name that is new at each look', async Day => {
    const { get, server } = await setupRecords();
    const view = mount(
      ({ useWatcher }, { number }) => {
        const day = () => new Day(number.value);
        return useWatcher(() => get(day().number), [framework === 'React' ? day() : day], {
          immediate: true,
          force: true,
        });
      },
      { inputs: { number: 1 } },
    );
    await view.shows({ data: '/1', loading: false });
    view.set({ number: 2 });
    await view.shows({ data: '/2', loading: false });
    await quiet();
    expect(server.urls()).toEqual(['/1', '/2']);
  });

  it('sends once for an equal Date-like input, though each request has a nonce', async () => {
    class JsonDay extends ClosedDay {
      toJSON() {
        return this.number;
      }
    }
    const { client, server } = await setupRecords();
    let nonce = 0;
    const view = mount(({ useWatcher }) => {
      const day = () => new JsonDay(1);
      const get = () => client.Get('/1', { params: { nonce: nonce++ } });
      return useWatcher(get, [framework === 'React' ? day() : day], { immediate: true });
    });
    await view.shows({ data: '/1', loading: false });
    await quiet();
    expect(server.requests).toHaveLength(1);
  });

  // In React, handlers last for one render of the component that calls the hook.
  it.skipIf(framework === 'React')("ends a child's handler on its parent's hook with the child", async () => {
    const { get } = await setupRecords();
    const [ofParent, ofChild] = [vi.fn(), vi.fn()];
    const parent = mount(({ useRequest }) => useRequest(get, { immediate: false }).onSuccess(ofParent));
    const child = mount(() => parent.result.onSuccess(ofChild));
    await parent.result.send(1);
    child.unmount();
    await parent.result.send(2);
    expect([ofParent.mock.calls.length, ofChild.mock.calls.length]).toEqual([2, 1]);
  });

  it.each(['/missing', '/1'])(
    "shows a fetcher's failure beside a later success, when %s is answered first",
    async first => {
      const { get, server } = await setupRecords();
      const view = mount(({ useFetcher }) => useFetcher());
      server.hold(({ path }) => path !== first);
      const outcomes = [failureOf(view.result.fetch(get('missing'))), view.result.fetch(get(1))];
      await Promise.race(outcomes);
      server.resume();
      await Promise.all(outcomes);
      await view.shows({ error: 'http', loading: false });
      await view.result.fetch(get(2));
      await until(() => expect(view.screen().error).toBeUndefined());
    },
  );

  it.each(['after', 'during'])(
    'refreshes when the network is back %s a refresh that fails, whatever the throttle',
    async moment => {
      const { get, server } = await setupRecords();
      let notify;
      fakeClock();
      setEnvironment({ subscribe: listener => ((notify = listener), () => {}) });
      onTestFinished(() => setEnvironment());
      const view = mount(({ useAutoRequest }) => useAutoRequest(get(1), { throttle: 60_000 }));
      await view.shows({ data: '/1' });
      server.hold(({ count }) => count === 2);
      notify('focus');
      const refresh = await server.request(2);
      if (moment === 'during') notify('network');
      refresh.release(new Reply(503));
      if (moment === 'after') await view.shows({ error: 'http' }).then(() => notify('network'));
      await server.request(3);
      await until(() => expect(view.screen().error).toBeUndefined());
    },
  );

  it.each([
    ['useRequest', { keepPrevious: {} }],
    ['useRequest', { select: 'name' }],
    ['useRequests', { select: 'name' }],
    ['useRetriableRequest', { retry: -1 }],
    ['useAutoRequest', { pollingTime: 'often' }],
    ['usePagination', { initialPageSize: 0 }],
    ['useCursorPagination', { maxPages: 0 }],
    ['useForm', { initialForm: 3 }],
  ])('refuses a call of %s with %j, and names the option', (hook, options) => {
    mount(hooks => {
      expect(() => hooks[hook](() => null, options)).toThrow(Object.keys(options)[0]);
      return {};
    });
  });

  it.each([
    ['useRequest', 'select'],
    ['usePagination', 'data'],
    ['usePagination', 'total'],
    ['usePagination', 'rowKey'],
    ['useCursorPagination', 'next'],
  ])('shows an error when %s is given an async %s', async (hook, option) => {
    const { client } = await setup({}, () => [{ id: 1 }]);
    const view = mount(hooks => hooks[hook](() => client.Get('/rows'), { [option]: async rows => rows }));
    await view.shows({ error: expect.stringContaining(option), loading: false });
  });
});
