import { createClient, invalidateCache, poll } from 'reqwell';
import { auth, metrics, optimistic, requestId, retry, throttle } from 'reqwell/plugins';
import { expect, it, onTestFinished, vi } from 'vitest';
import { seeded, startFaultyServer } from '../support/faulty-server.ts';
import { frameworks } from '../support/frameworks/index.ts';
import { textStore } from '../support/queue.ts';
import { catchUnhandled, muteConsole } from '../support/setup.ts';

const OPERATIONS = +(process.env.OPERATIONS ?? 1500);
const ROUND = 250;

const eventually = check => vi.waitFor(check, { interval: 10, timeout: 60_000 });

/** The timers and the window's listeners that the library has set and not yet ended. */
const trackResources = () => {
  const open = new Set();
  const isOurs = () => /\/src\/(core|hooks|plugins|adapters)\//.test(new Error().stack.split('\n')[3]);
  const { setTimeout, clearTimeout, addEventListener, removeEventListener } = globalThis;
  vi.stubGlobal('setTimeout', (callback, delay, ...args) => {
    const timer = setTimeout(() => (open.delete(timer), callback(...args)), delay);
    if (isOurs()) open.add(timer);
    return timer;
  });
  vi.stubGlobal('clearTimeout', timer => (open.delete(timer), clearTimeout(timer)));
  vi.stubGlobal(
    'addEventListener',
    (type, listener) => (isOurs() && open.add(listener), addEventListener(type, listener)),
  );
  vi.stubGlobal(
    'removeEventListener',
    (type, listener) => (open.delete(listener), removeEventListener(type, listener)),
  );
  onTestFinished(() => void vi.unstubAllGlobals());
  return open;
};

const createApp = (server, random) => {
  const app = { token: 't0' };
  const store = textStore();
  const flaky =
    name =>
    async (...args) =>
      server.isIll && random() < 0.05 ? Promise.reject(new Error('store')) : store[name](...args);
  const client = createClient({
    baseURL: server.url,
    timeout: 1000,
    maxEntries: 8,
    cacheFor: { GET: { mode: 'restore' } },
    l2Cache: { get: flaky('get'), set: flaky('set'), remove: flaky('remove') },
    plugins: [
      retry({ retry: 1, backoff: { delay: 1 } }),
      auth({
        token: () => app.token,
        refresh: async () => (app.token = `t${await client.Post('/token', {}, { meta: { auth: false } })}`),
      }),
      throttle({ concurrency: 12 }),
      metrics(() => {}),
      requestId(),
    ],
  });
  const read = (path, params, config) => client.Get(path, { params, hitSource: 'toggle', ...config });
  return Object.assign(app, { client, read });
};

const filtered = (rows, odd) => rows.filter(({ id }) => !odd || id % 2);

/** Each kind of screen: its hook, what a user does to it, and the rows that it should show. */
const screensOf = ({ read }) => [
  { use: hooks => hooks.useRequest(read('/rows')), act: result => result.send() },
  { use: hooks => hooks.useRequest(read('/uncached', {}, { cacheFor: 0 })) },
  { use: hooks => hooks.useRetriableRequest(read('/rows'), { backoff: { delay: 1 } }), act: result => result.send() },
  {
    use: hooks => hooks.useAutoRequest(read('/rows'), { throttle: 0 }),
    act: () => window.dispatchEvent(new Event('focus')),
  },
  { use: hooks => hooks.useFetcher(), act: result => result.fetch(read('/rows')), expected: () => undefined },
  {
    use: (hooks, { odd }) =>
      hooks.useWatcher(() => read('/rows', { odd: odd.value }), [odd.watched], { immediate: true, debounce: 2 }),
    expected: (rows, { odd }) => filtered(rows, odd),
  },
  ...[false, true].map(append => ({
    use: (hooks, { odd }) =>
      hooks.usePagination(page => read('/pages', { page, odd: odd.value }), {
        append,
        initialPageSize: 3,
        watchingStates: [odd.watched],
      }),
    act: (result, { page, isLastPage }) => result.update({ page: isLastPage ? 1 : page + 1 }),
    expected: (rows, { odd, page }) => filtered(rows, odd).slice(append ? 0 : (page - 1) * 3, page * 3),
  })),
  {
    use: hooks => hooks.useCursorPagination(after => read('/feed', { after }), { next: ({ next }) => next }),
    act: result => result.loadNext(),
    expected: (rows, { data }) => rows.slice(0, Math.max(3, Math.ceil(data.length / 3) * 3)),
  },
];

it('settles, leaves nothing behind and ends up true, through every kind of fault', { timeout: 3_600_000 }, async () => {
  const random = seeded(+(process.env.SEED ?? 11));
  const pick = list => list[Math.floor(random() * list.length)];
  const [unhandled, reported, resources] = [catchUnhandled(), muteConsole(), trackResources()];
  const server = await startFaultyServer(seeded(12));
  const app = createApp(server, seeded(13));
  const screens = screensOf(app);
  const mounted = new Set();
  const pending = new Set();
  let writes = 0;
  let isCertain = true;

  const track = work => {
    const settled = Promise.allSettled([work]).then(() => pending.delete(settled));
    pending.add(settled);
  };

  const unmount = each => {
    mounted.delete(each);
    each?.view.unmount();
  };

  const write = () => {
    const [id, number] = [Math.floor(random() * 20), `${writes++}`];
    const toggle = rows => (rows.some(row => row.id === id) ? rows.filter(row => row.id !== id) : [...rows, { id }]);
    const plugins = random() < 0.5 ? [optimistic(app.read('/rows'), toggle)] : [];
    const sent = app.client.Post('/rows', `${id}`, { name: 'toggle', params: { write: number }, plugins });
    // One that timed out before it arrived may take effect when nobody is listening any more.
    track(sent.catch(error => error.kind === 'timeout' && (isCertain &&= server.writesSeen.has(number))));
  };

  const operations = [
    () => {
      if (mounted.size > 10) unmount(pick([...mounted]));
      const screen = pick(screens);
      mounted.add({ screen, view: pick(frameworks).mount(screen.use, { inputs: { odd: false } }) });
    },
    () => random() < 0.5 && unmount(pick([...mounted])),
    ({ screen, view }) => track(screen?.act?.(view.result, view.screen())),
    ({ view }) => view?.set({ odd: random() < 0.5 }),
    write,
    () => {
      const method = app.read('/rows');
      track(method.send(random() < 0.5));
      if (random() < 0.5) setImmediate(() => method.abort());
    },
    () => track(random() < 0.3 && invalidateCache()),
    () => random() < 0.1 && server.token++,
    () =>
      random() < 0.1 &&
      track(
        poll(app.read('/rows'), { interval: 1, maxRepeats: 2 })
          .onError(() => {})
          [Symbol.asyncIterator]()
          .next(),
      ),
    () => new Promise(resolve => setTimeout(resolve, 2)),
  ];

  const expectScreens = isWanted => {
    const timers = [...resources].filter(each => typeof each !== 'function');
    expect([pending.size, timers.length]).toEqual([0, 0]);
    for (const { screen, view } of mounted) {
      const shown = view.screen();
      expect(shown).toMatchObject({ loading: false, refreshing: false });
      const { expected = rows => rows } = screen;
      if (isWanted(shown)) expect(shown.data, `${screen.use}`).toEqual(expected(server.rows, shown));
    }
  };

  for (let done = 0; done < OPERATIONS; done += ROUND) {
    server.isIll = isCertain = true;
    for (let step = 0; step < ROUND; step++) await pick(operations)(pick([...mounted]) ?? {});
    server.isIll = false;
    // A screen is true or says that it failed. After the next invalidation, all are true.
    await eventually(() => expectScreens(({ error }) => isCertain && !error));
    await invalidateCache();
    await eventually(() => expectScreens(() => true));
    server.writesSeen.clear();
  }

  mounted.forEach(unmount);
  await eventually(() => expect([...resources]).toEqual([]));
  expect([unhandled, reported.mock.calls]).toEqual([[], []]);
  expect(server.requests).toBeGreaterThan(OPERATIONS / 10);
});
