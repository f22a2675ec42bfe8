import { differential, inTurn } from './support/differential.ts';

const { intended } = differential();

const RESTORED = { cacheFor: { mode: 'restore', expire: 9000 } };

/** A store of the app's own, each call of which takes its time. */
const slowStore = (delay, texts = new Map()) => {
  const later = work => new Promise(resolve => setTimeout(() => resolve(work()), delay));
  return {
    texts,
    get: key => later(() => JSON.parse(texts.get(key) ?? 'null') ?? undefined),
    set: (key, value) => later(() => texts.set(key, JSON.stringify(value))),
    remove: key => later(() => texts.delete(key)),
    clear: () => texts.clear(),
  };
};

/** The harness clears each store as a scenario ends, when the clock no longer moves. */
const untilTheEnd = (world, store) => {
  world.onEnd(() => Object.assign(store, { get() {}, set() {}, remove() {} }));
  return store;
};

intended(
  'A store that is slow, or fails',
  async world => {
    const failing = { ...slowStore(0), get: () => Promise.reject(new Error('down')), set() {}, remove() {} };
    const outcomes = [];
    for (const store of [slowStore(5000), failing]) {
      const alova = world.create({ l2Cache: untilTheEnd(world, store) });
      outcomes.push(await world.outcome(alova.Get('/a', { ...RESTORED, transform: () => 'answer' }), 1100));
    }
    await world.pass(1000);
    return outcomes;
  },
  { alova: ['pending', { failed: 'error down' }], reqwell: ['answer', 'answer'] },
);

intended(
  'A store that processes write at once',
  async world => {
    const texts = new Map();
    const start = () => world.create({ id: 'shared', l2Cache: untilTheEnd(world, slowStore(5, texts)) });
    const read = (alova, url) => alova.Get(url, { ...RESTORED, hitSource: 'write' });
    world.globalConfig({ autoHitCache: 'self' });
    await world.outcome(Promise.all([read(start(), '/a'), read(start(), '/b')]), 300);
    await world.outcome(start().Post('/write', {}, { name: 'write' }), 300);
    const reads = ['/a', '/b'].map(url => read(start(), url));
    await world.outcome(Promise.all(reads), 400);
    return reads.some(method => method.fromCache);
  },
  { alova: true, reqwell: false },
);

intended(
  '`invalidateCache()` with your own store',
  async world => {
    const texts = new Map([['mine', 1]]);
    const l2Cache = {
      get: key => texts.get(key),
      set: (...entry) => texts.set(...entry),
      remove: key => texts.delete(key),
      clear: () => texts.clear(),
    };
    const method = world.create({ l2Cache }).Get('/a', RESTORED);
    await inTurn(world, method);
    await world.invalidateCache();
    return [texts.has('mine'), await world.queryCache(method)];
  },
  { alova: [false, null], reqwell: [true, null] },
);
