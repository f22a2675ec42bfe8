import fc from 'fast-check';
import { createClient, invalidateCache, queryCache, setCache } from 'reqwell';
import { optimistic } from 'reqwell/plugins';
import { useRequest } from 'reqwell/vue';
import { describe, expect, it } from 'vitest';
import { effectScope, watch } from 'vue';
import { frameworks } from '../support/frameworks/index.ts';
import { Reply } from '../support/server.ts';
import { failureOf, quiet, setup } from '../support/setup.ts';

const setupTodos = async (options, readConfig = { hitSource: 'add' }) => {
  const todos = ['a'];
  const { client, server } = await setup(options, ({ method, body }) => {
    if (method === 'GET') return [...todos];
    return body.startsWith('bad') ? new Reply(422) : todos.push(body.toUpperCase());
  });
  const list = () => client.Get('/todos', readConfig);
  const add = todo =>
    client.Post('/todos', todo, { name: 'add', plugins: [optimistic(list(), rows => void rows.push(todo))] }).result();
  return { client, server, list, add };
};

const dataOf = view => [...new Set(view.frames.map(({ data }) => data?.join('')))];

describe.each(frameworks)('optimistic writes in $name', ({ mount }) => {
  const show = async (list, options) => {
    const view = mount(({ useRequest }) => useRequest(list(), options));
    await view.shows({ data: ['a'] });
    return view;
  };

  it.each([{ hitSource: 'add' }, {}, { cacheFor: null }])(
    'shows at once, until one refetch replaces it (%o)',
    async config => {
      const { server, list, add } = await setupTodos({}, config);
      const view = await show(list);
      server.hold();
      const adding = add('b');
      await view.shows({ data: ['a', 'b'] });
      expect(await queryCache(list())).toEqual(['a', 'b']);
      server.resume();
      await adding;
      await view.shows({ data: ['a', 'B'], refreshing: false });
      expect([dataOf(view), server.count('/todos')]).toEqual([[undefined, 'a', 'ab', 'aB'], 2]);
    },
  );

  it('takes back a failed write alone, in a hook that is not live too', async () => {
    const { server, list, add } = await setupTodos();
    const view = await show(list, { live: false });
    server.hold();
    void add('bad');
    const failing = await server.request(2);
    void add('c');
    await view.shows({ data: ['a', 'bad', 'c'] });
    failing.release();
    await view.shows({ data: ['a', 'c'] });
  });

  it('does not show a refetch that overlaps a write, and repeats it', async () => {
    const { server, list, add } = await setupTodos();
    const view = await show(list);
    server.hold(({ method }) => method === 'POST');
    void add('b');
    await server.request(2);
    await invalidateCache(list());
    await server.request(3);
    const late = mount(({ useRequest }) => useRequest(list()));
    await late.shows({ data: ['a', 'b'] });
    server.resume();
    await view.shows({ data: ['a', 'B'] });
    expect(dataOf(view)).toEqual([undefined, 'a', 'ab', 'aB']);
  });
});

describe('optimistic writes', () => {
  it('keeps its layer out of L2 and over an edit, and costs no request when refused', async () => {
    const l2Cache = new Map();
    const { server, list, add } = await setupTodos({ l2Cache }, { cacheFor: { mode: 'restore' } });
    await list();
    server.hold();
    const adding = add('bad');
    await server.request(2);
    await setCache(list(), rows => ['set', ...rows]);
    expect(await queryCache(list())).toEqual(['set', 'a', 'bad']);
    expect(JSON.stringify([...l2Cache])).not.toContain('"bad"');
    server.resume();
    await adding;
    expect([await list(), server.requests.length]).toEqual([['set', 'a'], 2]);
  });

  it('stays through looks at the cache, with no hook mounted', async () => {
    const { server, list, add } = await setupTodos({}, {});
    await list();
    server.hold(({ method }) => method === 'POST');
    const adding = add('b');
    await server.request(2);
    await list().send(true);
    expect([await queryCache(list()), await queryCache(list())].map(String)).toEqual(['a,b', 'a,b']);
    server.resume();
    await adding;
    expect(await list()).toEqual(['a', 'B']);
  });

  it('does not double an accepted write in data that is set whole', async () => {
    const { server, list, add } = await setupTodos();
    await list();
    server.hold(({ body }) => body === 'bad');
    void add('bad');
    await add('c');
    await setCache(list(), ['a', 'C']);
    expect(await queryCache(list())).toEqual(['a', 'C', 'bad']);
  });

  it('is gone with client.clear()', async () => {
    const { client, server, list, add } = await setupTodos();
    await list();
    server.hold();
    const adding = add('bad');
    await server.request(2);
    await client.clear();
    expect(await queryCache(list())).toBeUndefined();
    server.resume();
    await adding;
    expect(await queryCache(list())).toBeUndefined();
  });

  it('leaves nothing behind a write that was aborted early, or whose updater throws', async () => {
    const { client, server, list } = await setupTodos({ beforeRequest: quiet });
    await list();
    const write = updater => client.Post('/todos', 'b', { plugins: [optimistic(list(), updater)] });
    const aborted = write(() => ['never']);
    const failure = failureOf(aborted.send());
    aborted.abort();
    await failure;
    expect(await failureOf(write(rows => rows.nothing()))).toBeInstanceOf(TypeError);
    await quiet();
    expect([await queryCache(list()), server.requests.length]).toEqual([['a'], 1]);
  });

  it(
    'shows each pending or accepted write exactly once, whatever the order of events',
    { timeout: 120_000 },
    async () => {
      const step = fc.oneof(
        fc.record({ write: fc.constantFrom('ok', 'ok', 'refused', 'lost') }),
        fc.record({ invalidate: fc.constant(true) }),
        { weight: 4, arbitrary: fc.record({ advance: fc.nat() }) },
      );
      const settle = () => new Promise(setImmediate);

      const play = async (steps, cacheFor, hitSource) => {
        const rows = [];
        /** What is on its way to the server or back, to be moved on in any order. */
        const travelling = [];
        const travel = () => new Promise(resolve => travelling.push(resolve));
        const fetchFromModel = async ({ type, data = '' }) => {
          const [id, fate] = data.split(' ');
          await travel();
          if (type === 'POST' && fate !== 'refused') rows.push(id);
          const response = Response.json(rows, { status: fate === 'refused' ? 422 : 200 });
          await travel();
          return fate === 'lost' ? Promise.reject(new Error('reset')) : response;
        };
        const requestAdapter = elements => ({ response: () => fetchFromModel(elements), headers() {}, abort() {} });
        const client = createClient({ requestAdapter });
        const list = client.Get('/', { cacheFor, hitSource });
        const drain = async () => {
          for (await settle(); travelling.length; await settle()) travelling.shift()();
        };

        const scope = effectScope();
        const { data } = scope.run(() => useRequest(list));
        await drain();
        const fates = new Map();
        const faults = [];
        const check = () => {
          for (const [id, fate] of fates) {
            const times = data.value.filter(row => row === id).length;
            if (times > 1 || times === { pending: 0, ok: 0, refused: 1 }[fate])
              faults.push(`${id} (${fate}): ${data.value}`);
          }
        };
        // Every value that the hook ever has, not only those at rest: a row that was shown must not blink.
        const blinks = (now, before) => before.filter(id => !now.includes(id) && id.endsWith('ok'));
        scope.run(() => watch(data, (now, before) => faults.push(...blinks(now, before)), { flush: 'sync' }));

        for (const { write, invalidate, advance } of steps) {
          if (invalidate) await invalidateCache(list);
          else if (!write) travelling.splice(advance % travelling.length, 1)[0]?.();
          else {
            const id = fates.size + write;
            const plugins = [optimistic(list, all => [...all, id])];
            fates.set(id, 'pending');
            void client
              .Post('/', `${id} ${write}`, { name: 'add', plugins })
              .result()
              .then(() => fates.set(id, write));
          }
          await settle();
          check();
        }
        await drain();
        expect([faults, data.value]).toEqual([[], rows]);
        scope.stop();
      };

      await fc.assert(
        fc.asyncProperty(
          fc.array(step, { maxLength: 40, size: 'max' }),
          fc.constantFrom(60_000, null),
          fc.constantFrom('add', undefined),
          play,
        ),
        { seed: 5, numRuns: 400 },
      );
    },
  );
});
