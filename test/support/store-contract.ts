/*
 * What every store must do. The cases run in Node and in a page alike, so they import nothing and return what they saw.
 *
 * `start(options)` gives a new process: a client, in a copy of the library that shares only the store with the others.
 * The server answers with how often the URL has been asked for. `records()` lists what the store really holds.
 */

const FOREVER = 8.64e15;

const countOf = async method => (await method).count;

const restore = settings => ({ cacheFor: { mode: 'restore', expire: 60_000, ...settings } });

/** A read whose answer has left the server, and reaches the cache when `finish` is called. */
const slowRead = (client, url, config) =>
  new Promise(answered => {
    const transform = body => new Promise(resolve => answered({ finish: () => (resolve(body), read) }));
    const read = client.Get(url, { ...config, transform }).send();
  });

const save = ({ client }) => client.Post('/save', {}, { name: 'saveTodo' });

/** Each way to invalidate, with the config of a read of `/a` that it hits. */
const INVALIDATIONS = [
  ['a hitSource name', () => ({ hitSource: 'saveTodo' }), save],
  ['a hitSource pattern', () => ({ hitSource: /^save/ }), save],
  ['a hitSource method', client => ({ hitSource: client.Delete('/a') }), ({ client }) => client.Delete('/a')],
  ['a name', () => ({ name: 'todos' }), app => app.invalidateCache('todos')],
  ['a name pattern', () => ({ name: 'todos' }), app => app.invalidateCache(/^todo/)],
  ['the method', () => ({}), app => app.invalidateCache(app.client.Get('/a'))],
  ['clear()', () => ({}), ({ client }) => client.clear()],
];

const invalidationCases = INVALIDATIONS.flatMap(([way, configFor, invalidate]) => {
  const readIn = ({ client }) => countOf(client.Get('/a', configFor(client)));
  return [
    {
      title: `invalidates what another process stored, by ${way}`,
      async run({ start }) {
        const before = [await readIn(await start()), await readIn(await start())];
        const writer = await start();
        await invalidate(writer);
        return [...before, await readIn(writer), await readIn(await start())];
      },
      expected: [1, 1, 2, 2],
    },
    {
      title: `refuses an answer that predates another process's invalidation by ${way}`,
      async run({ start }) {
        const { client } = await start();
        const read = await slowRead(client, '/a', configFor(client));
        await invalidate(await start());
        return [(await read.finish()).count, await readIn(await start())];
      },
      expected: [1, 2],
    },
  ];
});

export const STORE_CONTRACT = [
  {
    title: 'gives values back equal',
    async run({ start }) {
      const value = {
        plain: [null, true, 0, -1.5, '', 'é😀\ud800"\n', { nested: [] }, ['$Date', 0]],
        rich: [new Date(5), 10n ** 30n, new Map([['key', new Set([1])]])],
      };
      const writer = await start();
      await writer.setCache(writer.client.Get('/a'), value);
      await writer.setCache(writer.client.Get('/falsy'), 0);
      const { client } = await start();
      const { plain, rich } = await client.Get('/a');
      const [date, big, map] = rich;
      return [JSON.stringify(plain), date, big, map.get('key').has(1), await client.Get('/falsy')];
    },
    expected: ['[null,true,0,-1.5,"","é😀\\ud800\\"\\n",{"nested":[]},["$Date",0]]', new Date(5), 10n ** 30n, true, 0],
  },
  {
    title: 'holds to tags and to expiry',
    async run({ start, until }) {
      const read = async (url, settings) => countOf((await start()).client.Get(url, restore(settings)));
      const tags = [];
      for (const tag of ['v1', 'v1', 'v2']) tags.push(await read('/tagged', { tag, expire: Infinity }));
      await read('/brief', { expire: 50 });
      const expiresAt = Date.now() + 50;
      await until(() => Date.now() > expiresAt);
      return [tags, await read('/brief')];
    },
    expected: [[1, 1, 2], 2],
  },
  {
    title: "clears this client's entries, and leaves other clients, the offline queue and drafts",
    async run({ start }) {
      const [mine, other] = [await start({ id: 'app' }), await start({ id: 'app:2' })];
      const kept = ['reqwell-queue:app', 'reqwell-draft:app:form'];
      for (const key of kept) await mine.store.set(key, [key, FOREVER, 1]);
      for (const { client } of [mine, other]) await client.Get('/a', { name: 'a' });
      await (await start({ id: 'app' })).client.clear();
      const read = async id => countOf((await start({ id })).client.Get('/a', { name: 'a' }));
      return [await read('app'), await read('app:2'), await Promise.all(kept.map(other.store.get))];
    },
    expected: [
      3,
      2,
      [
        ['reqwell-queue:app', FOREVER, 1],
        ['reqwell-draft:app:form', FOREVER, 1],
      ],
    ],
  },
  {
    title: 'takes a record of an unknown format version for a miss, and replaces it',
    async run({ start, setFormatVersion }) {
      const read = async () => countOf((await start()).client.Get('/a'));
      await read();
      await setFormatVersion(99);
      return [await read(), await read()];
    },
    expected: [2, 2],
  },
  {
    title: 'lets no expired entries or index records pile up',
    async run({ start, records, until }) {
      const { client, store } = await start();
      await store.set('reqwell-queue:app', ['kept', FOREVER, 1]);
      const sources = ['shared', /shared/];
      await client.Get('/kept', { name: 'kept', hitSource: sources });
      const before = (await records()).length;
      for (let id = 0; id < 20; id++) {
        const hitSource = ['shared', `own${id}`, RegExp(`own${id}`)];
        await client.Get(`/${id}`, { name: `name${id}`, hitSource, ...restore({ expire: 40 }) });
      }
      const expiresAt = Date.now() + 40;
      await until(() => Date.now() > expiresAt);
      await client.Get('/kept', { name: 'kept', hitSource: sources }).send(true);
      await until(async () => (await records()).length === before);
      return (await store.get('reqwell-queue:app'))[0];
    },
    expected: 'kept',
  },
  ...invalidationCases,
  {
    title: 'keeps and stores the entries that a write does not hit',
    async run({ start }) {
      const config = { name: 'users', hitSource: ['saveUser', /User$/] };
      const { client } = await start();
      await client.Get('/stored', config);
      const read = await slowRead(client, '/slow', config);
      const writer = await start();
      await save(writer);
      await writer.client.Post('/unnamed');
      await read.finish();
      const later = (await start()).client;
      return [await countOf(later.Get('/stored', config)), await countOf(later.Get('/slow', config))];
    },
    expected: [1, 1],
  },
  {
    title: 'stores the read that follows a write at once, every time',
    async run({ start }) {
      const [writer, reader] = [await start(), await start()];
      const read = ({ client }) => client.Get('/a', { hitSource: 'saveTodo' });
      let stored = 0;
      for (let round = 1; round <= 30; round++) {
        await save(writer);
        await read(writer);
        if ((await reader.queryCache(read(reader), { policy: 'l2' }))?.count === round) stored++;
      }
      return stored;
    },
    expected: 30,
  },
  {
    title: 'does not let a slow answer replace a later one',
    async run({ start, until }) {
      const read = await slowRead((await start()).client, '/a');
      const answeredAt = Date.now();
      const other = await start();
      await until(() => Date.now() > answeredAt + 100);
      await other.setCache(other.client.Get('/a'), { count: 'set' });
      await read.finish();
      return countOf((await start()).client.Get('/a'));
    },
    expected: 'set',
  },
  {
    title: 'lets a read be a hitSource, and spares the read itself',
    async run({ start }) {
      const follower = async () => countOf((await start()).client.Get('/follower', { hitSource: 'leader' }));
      const sibling = async url => countOf((await start()).client.Get(url, { name: 'leader', hitSource: 'leader' }));
      return [await follower(), await sibling('/a'), await sibling('/b'), await sibling('/a'), await follower()];
    },
    expected: [1, 1, 1, 1, 2],
  },
  {
    title: 'loses no entry and no index record when processes write at once',
    async run({ start }) {
      const urls = Array.from({ length: 40 }, (_, id) => `/${id}`);
      const readAll = async () => {
        const apps = [await start(), await start(), await start(), await start()];
        const reads = urls.map((url, id) => countOf(apps[id % 4].client.Get(url, { hitSource: 'saveTodo' })));
        return [...new Set(await Promise.all(reads))];
      };
      const before = [await readAll(), await readAll()];
      await save(await start());
      return [...before, await readAll()];
    },
    expected: [[1], [1], [2]],
  },
  {
    title: 'keeps URLs out of the store',
    async run({ start, records }) {
      const { client } = await start();
      await client.Get('/a?token=secret', { hitSource: client.Post('/b?token=secret') });
      await client.Post('/b?token=secret');
      await client.Get('/c?token=secret');
      const all = await records();
      return [all.length > 0, all.some(record => record.includes('secret'))];
    },
    expected: [true, false],
  },
  {
    title: 'is a plain key-value store for any key',
    async run({ start }) {
      const [one, other] = [(await start()).store, (await start()).store];
      const keys = ['', '../../up', 'a/b', 'A/B', 'con', '\0', '__proto__', 'length', '😀*', 'x'.repeat(5000)];
      for (const key of keys) await one.set(key, [key, FOREVER, 1]);
      const read = await Promise.all(keys.map(async key => (await other.get(key))[0] === key));
      await Promise.all([one.set('turns', [1, FOREVER, 1]), one.remove('turns'), one.remove('missing')]);
      await one.set('expired', [1, Date.now() - 1, 1]);
      return [read.every(Boolean), await other.get('turns'), await other.get('expired')];
    },
    expected: [true, undefined, undefined],
  },
  {
    title: 'serves as L1 too',
    async run({ start }) {
      const [one, other] = [await start({}, 'l1Cache'), await start({}, 'l1Cache')];
      const read = ({ client }) => countOf(client.Get('/a', { cacheFor: 60_000, hitSource: 'saveTodo' }));
      const before = [await read(one), await read(other)];
      await save(other);
      return [...before, await read(one)];
    },
    expected: [1, 1, 2],
  },
];

/** Makes a case's `start` from a function that loads a new copy of the library and opens the store in it. */
export const starter =
  (load, baseURL, errors) =>
  async (options = {}, level = 'l2Cache') => {
    const { library, store } = await load();
    const client = library.createClient({
      baseURL,
      l2Cache: null,
      [level]: store,
      cacheFor: { GET: restore().cacheFor },
      storeTimeout: 10_000,
      onCacheError: error => errors.push(`${error}`),
      ...options,
    });
    return { ...library, client, store };
  };
