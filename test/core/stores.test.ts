import fc from 'fast-check';
import { LRUCache } from 'lru-cache';
import { createClient, invalidateCache, queryCache, setCache } from 'reqwell';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { startServer } from '../support/server.ts';
import { deferred, fakeClock, setup } from '../support/setup.ts';

const RESTORE = { mode: 'restore', expire: 60_000 };

/** A store that is async, keeps JSON, and has only the three required functions. */
const jsonStore = (texts = new Map()) => ({
  texts,
  get: async key => JSON.parse(texts.get(key) ?? 'null'),
  set: async (key, value) => void texts.set(key, JSON.stringify(value)),
  remove: async key => void texts.delete(key),
});

const stubLocalStorage = () => {
  const texts = new Map();
  const storage = {
    getItem: key => texts.get(key) ?? null,
    setItem: texts.set.bind(texts),
    removeItem: texts.delete.bind(texts),
  };
  vi.stubGlobal('localStorage', storage);
  onTestFinished(() => void vi.unstubAllGlobals());
  return texts;
};

/** Each `load()` is the app after a reload: a new client on the same store. */
const setupReloads = async (options = {}, handler?) => {
  const server = await startServer(handler);
  const errors = [];
  const load = own =>
    createClient({
      baseURL: server.url,
      cacheFor: { GET: RESTORE },
      onCacheError: error => errors.push(error),
      ...options,
      ...own,
    });
  return { server, load, errors };
};

const countOf = async method => (await method).count;

it('keeps a stored entry with a hitSource through requests that have no name', async () => {
  const { load } = await setupReloads({ l2Cache: jsonStore() });
  const client = load();
  await client.Get('/a', { hitSource: 'save' });
  await client.Get('/other');
  await client.Post('/other');
  expect(await countOf(load().Get('/a', { hitSource: 'save' }))).toBe(1);
});

describe.each([
  ['a Map', () => new Map()],
  ['an LRUCache', () => new LRUCache({ max: 100 })],
  ['an async JSON store', jsonStore],
])('L2 in %s', (_name, makeStore) => {
  it('answers after a reload, for the same id and tag', async () => {
    const { load } = await setupReloads({ l2Cache: makeStore() });
    const cacheFor = { mode: 'restore', expire: Infinity, tag: 'v1' };
    await load().Get('/', { cacheFor });
    expect(await countOf(load().Get('/', { cacheFor }))).toBe(1);
    expect(await countOf(load({ id: 'other' }).Get('/', { cacheFor }))).toBe(2);
    expect(await countOf(load().Get('/', { cacheFor: { ...cacheFor, tag: 'v2' } }))).toBe(3);
    expect(await countOf(load().Get('/', { cacheFor: 1000 }))).toBe(4);
  });

  it('is invalidated by hitSource, name and method after a reload', async () => {
    const store = makeStore();
    const write = client => client.Post('/', {}, { name: 'edit' });
    for (const [config, invalidate] of [
      [{ hitSource: 'edit' }, write],
      [{ hitSource: /^ed/ }, write],
      [{ name: 'list' }, () => invalidateCache('list')],
      [{ name: 'list' }, () => invalidateCache(/^li/)],
      [{}, client => invalidateCache(client.Get('/'))],
      [{}, () => invalidateCache()],
    ]) {
      const { load } = await setupReloads({ l2Cache: store });
      // The first client is cut off from the store afterwards, as a closed page would be.
      let isOpen = true;
      const closing = { get: key => isOpen && store.get(key), set: (key, value) => store.set(key, value), remove() {} };
      await load({ l2Cache: closing }).Get('/', config);
      isOpen = false;
      const client = load();
      await invalidate(client);
      expect(await countOf(client.Get('/', config))).toBe(2);
    }
  });

  it('is replaced by a forced send', async () => {
    const { load } = await setupReloads({ l2Cache: makeStore() });
    await load().Get('/');
    await load().Get('/').send(true);
    expect(await countOf(load().Get('/'))).toBe(2);
  });
});

describe('a store', () => {
  it('is given arrays that start with the data and its expiry, and no credentials', async () => {
    fakeClock();
    const l2Cache = new Map();
    const { load } = await setupReloads({
      l2Cache,
      identity: () => 'secret',
      beforeRequest: ({ config }) => (config.headers.Cookie = 'secret'),
    });
    await load().Get('/', { params: { key: 'secret' }, headers: { Authorization: 'secret' } });
    expect([...l2Cache.values()].map(value => value.slice(0, 2))).toContainEqual([{ count: 1 }, Date.now() + 60_000]);
    expect(JSON.stringify([...l2Cache])).not.toContain('secret');
  });

  it('keeps answers apart by vary after a reload', async () => {
    const { load } = await setupReloads({ l2Cache: jsonStore() });
    const as = user => countOf(load({ beforeRequest: ({ config }) => (config.headers.Authorization = user) }).Get('/'));
    expect([await as('ann'), await as('ann'), await as('bob')]).toEqual([1, 1, 2]);
  });

  it('has its own lifetime, which memory does not outlive', async () => {
    const clock = fakeClock();
    const { load } = await setupReloads({ l2Cache: new Map() });
    const method = load().Get('/', {
      cacheFor: { mode: 'restore', expire: ({ mode }) => (mode === 'memory' ? 100 : 250) },
    });
    await method;
    clock.advance(200);
    expect(await countOf(method)).toBe(1);
    clock.advance(50);
    expect(await countOf(method)).toBe(2);
  });

  it('is a miss for a method whose hitSource it was stored without, and then answers to that too', async () => {
    const { load } = await setupReloads({ l2Cache: new Map() });
    await load().Get('/', { hitSource: 'one' });
    expect(await countOf(load().Get('/', { hitSource: 'two' }))).toBe(2);
    expect(await countOf(load().Get('/', { hitSource: 'two' }))).toBe(2);
  });

  it("loses only this client's keys to clear, also after a reload", async () => {
    const l2Cache = new Map([['foreign', 1]]);
    const { load } = await setupReloads({ l2Cache });
    await load({ id: 'a:2' }).Get('/');
    const others = [...l2Cache.keys()];
    await Promise.all(
      [{}, { name: 'n' }, { hitSource: ['s', /p/, load().Post('/')] }].map((config, id) =>
        load({ id: 'a' }).Get(`/${id}`, config),
      ),
    );
    await load({ id: 'a' }).clear();
    expect([...l2Cache.keys()]).toEqual(others);
  });

  it('is read for the entries hit, not for all', async () => {
    const l2Cache = new Map();
    const client = createClient({ l2Cache, cacheFor: { GET: RESTORE } });
    for (let id = 0; id < 300; id++) await setCache(client.Get(`/${id}`, { hitSource: `edit${id % 100}` }), id);
    const get = vi.spyOn(l2Cache, 'get');
    const { client: writer } = await setup();
    await writer.Post('/', {}, { name: 'edit7' });
    expect(get.mock.calls.length).toBeLessThan(12);
    expect([await queryCache(client.Get('/107')), await queryCache(client.Get('/108'))]).toEqual([undefined, 108]);
  });

  it('does not pile up expired records', async () => {
    const clock = fakeClock();
    const l2Cache = new Map();
    const client = createClient({ l2Cache, cacheFor: { GET: RESTORE } });
    for (let id = 0; id < 500; id++) {
      await setCache(client.Get(`/${id}`, id % 2 ? { hitSource: `edit${id}` } : {}), id);
      clock.advance(20_000);
    }
    expect(l2Cache.size).toBeLessThan(15);
  });

  it('obeys the policy of setCache and queryCache', async () => {
    const { load } = await setupReloads({ l2Cache: new Map() });
    const method = load().Get('/');
    await setCache(method, 'stored', { policy: 'l2' });
    expect([await queryCache(method, { policy: 'l1' }), await queryCache(method)]).toEqual([undefined, 'stored']);
    await setCache(method, 'held', { policy: 'l1' });
    expect([await queryCache(method, { policy: 'l2' }), await queryCache(method)]).toEqual(['stored', 'held']);
    await setCache(load().Get('/'), data => `${data}!`);
    expect(await load().Get('/')).toBe('stored!');
  });

  it('may be L1, and is then the authority', async () => {
    const l1Cache = new Map();
    const { client } = await setup({ l1Cache });
    const method = client.Get('/', { hitSource: 'edit' });
    expect([await countOf(method), await countOf(method)]).toEqual([1, 1]);
    l1Cache.clear();
    expect(await countOf(method)).toBe(2);
    await client.Post('/', {}, { name: 'edit' });
    expect(await countOf(method)).toBe(3);
  });
});

describe('a store that misbehaves', () => {
  const fail = () => {
    throw new Error('broken');
  };
  const hang = () => new Promise(() => {});

  it.each([
    ['throws', { get: fail, set: fail, remove: fail }],
    ['rejects', { get: async () => fail(), set: async () => fail(), remove: async () => fail() }],
    ['hangs', { get: hang, set: hang, remove: hang }],
    ['is full', { get() {}, set: fail, remove() {} }],
    ['is damaged', { get: () => ({ not: 'a record' }), set() {}, remove() {} }],
  ])('is a reported miss when it %s', async (_name, l2Cache) => {
    const { load, errors } = await setupReloads({ l2Cache, storeTimeout: 10 });
    const client = load();
    const read = client.Get('/', { hitSource: 'edit' });
    expect([await countOf(read), await countOf(read)]).toEqual([1, 1]);
    await client.Post('/', {}, { name: 'edit' });
    expect(await countOf(read)).toBe(2);
    await client.clear();
    expect(errors[0]).toBeInstanceOf(Error);
  });

  it('holds a request for one storeTimeout in all', async () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const requestAdapter = () => ({ response: () => 'ok', headers() {}, abort() {} });
    const onData = vi.fn();
    void createClient({ requestAdapter, l2Cache: { get: hang, set: hang, remove: hang } })
      .Get('/', { cacheFor: RESTORE })
      .then(onData);
    await vi.advanceTimersByTimeAsync(505);
    expect(onData).toHaveBeenCalledWith('ok');
  });

  it('does not serve an entry whose removal failed', async () => {
    const { load, errors } = await setupReloads({ l2Cache: { ...jsonStore(), remove: fail } });
    const client = load();
    await client.Get('/', { hitSource: 'edit' });
    await client.Post('/', {}, { name: 'edit' });
    expect([await countOf(client.Get('/', { hitSource: 'edit' })), errors.length > 0]).toEqual([2, true]);
  });

  it('does not serve an entry whose index it has evicted', async () => {
    const l2Cache = new Map();
    const { load } = await setupReloads({ l2Cache });
    await load().Get('/', { hitSource: 'edit' });
    for (const [key, [data]] of l2Cache) if (!data.count) l2Cache.delete(key);
    expect(await countOf(load().Get('/', { hitSource: 'edit' }))).toBe(2);
  });

  it('does not serve what it was slow to read past an invalidation', async () => {
    const store = jsonStore();
    const { load } = await setupReloads({ l2Cache: store });
    await load().Get('/');
    const [asked, gate] = [deferred(), deferred()];
    const get = async key => [await store.get(key), asked.resolve(), await gate.promise][0];
    const method = load({ l2Cache: { ...store, get } }).Get('/');
    const count = countOf(method);
    await asked.promise;
    const invalidated = invalidateCache(method);
    gate.resolve();
    await invalidated;
    expect(await count).toBe(2);
  });

  it('has a miss for a format version that is unknown', async () => {
    const l2Cache = new Map();
    const { load, errors } = await setupReloads({ l2Cache });
    await load().Get('/');
    for (const record of l2Cache.values()) record[2] = 999;
    expect([await countOf(load().Get('/')), errors]).toEqual([2, []]);
  });
});

describe('localStorage', () => {
  it('is the default, and gives any data back as it was', async () => {
    stubLocalStorage();
    const { value } = fc.letrec(tie => ({
      value: fc.oneof(
        { maxDepth: 3 },
        fc.oneof(
          fc.constantFrom('$', '$Date', '$BigInt', null, true),
          fc.string(),
          fc.integer(),
          fc.bigInt(),
          fc.date(),
        ),
        fc.array(tie('value'), { maxLength: 3 }),
        fc.dictionary(fc.string(), tie('value'), { maxKeys: 3, noNullPrototype: true }),
        fc.array(fc.tuple(tie('value'), tie('value')), { maxLength: 2 }).map(entries => new Map(entries)),
        fc.array(tie('value'), { maxLength: 3 }).map(items => new Set(items)),
      ),
    }));
    const method = () => createClient({ id: 'codec' }).Get('/', { cacheFor: RESTORE });
    await fc.assert(
      fc.asyncProperty(value, async data => {
        await setCache(method(), { data });
        expect(await queryCache(method())).toEqual({ data });
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  it('reports what it cannot hold, and keeps nothing older in its place', async () => {
    stubLocalStorage();
    const { load, errors } = await setupReloads();
    await load().Get('/');
    await setCache(load().Get('/'), { file: new Blob([]) });
    expect([await queryCache(load().Get('/')), errors[0].message]).toEqual([undefined, 'file is not plain data']);
  });

  it('recovers from damaged text', async () => {
    const texts = stubLocalStorage();
    const { load, errors } = await setupReloads();
    await load().Get('/', { name: 'a' });
    for (const key of texts.keys()) texts.set(key, '{"cut');
    expect([await countOf(load().Get('/', { name: 'a' })), errors.length > 0]).toEqual([2, true]);
    expect(await countOf(load().Get('/', { name: 'a' }))).toBe(2);
  });
});
