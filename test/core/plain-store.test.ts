import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { createClient, invalidateCache, queryCache } from 'reqwell';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { fakeClock } from '../support/setup.ts';

const numbers = length => Array.from({ length }, (_, index) => index);

/** A `{ get, set, remove }` store of texts, which counts what passes through it. */
const meteredStore = (texts = new Map()) => {
  const cost = { operations: 0, bytes: 0 };
  const metered = text => {
    cost.operations++;
    cost.bytes += text?.length ?? 0;
    return text;
  };
  return {
    texts,
    cost,
    get: key => JSON.parse(metered(texts.get(key)) ?? 'null'),
    set: (key, value) => texts.set(key, metered(JSON.stringify(value))),
    remove: key => metered(void texts.delete(key)),
  };
};

/** Gives this test a `localStorage` with room for so many characters. */
const fakeLocalStorage = (quota, texts = new Map()) => {
  const sizeWithout = key =>
    [...texts].reduce((sum, [other, text]) => sum + (other === key ? 0 : other.length + text.length), 0);
  vi.stubGlobal('localStorage', {
    get length() {
      return texts.size;
    },
    key: index => [...texts.keys()][index],
    getItem: key => texts.get(key) ?? null,
    removeItem: key => texts.delete(key),
    setItem(key, text) {
      if (sizeWithout(key) + key.length + text.length > quota) throw new DOMException('Full', 'QuotaExceededError');
      texts.set(key, text);
    },
  });
  onTestFinished(() => void vi.unstubAllGlobals());
  return texts;
};

/** A page that keeps nothing in memory. Its adapter answers at once, since thousands of sockets would take long. */
const openPage = (l2Cache, answer = url => url, options = {}) =>
  createClient({
    id: 'fixture',
    l2Cache,
    maxEntries: 0,
    storeTimeout: 20_000,
    cacheFor: { GET: { mode: 'restore', expire: Infinity } },
    requestAdapter: ({ url }) => ({ response: () => answer(url), headers: () => ({}), abort() {} }),
    ...options,
  });

/** The numbers, of those below `count`, whose answer is in the cache. */
const cachedAmong = async (count, methodFor) => {
  const found = await Promise.all(numbers(count).map(number => queryCache(methodFor(number))));
  return numbers(count).filter(number => found[number] !== undefined);
};

// First, since each invalidation also goes through the clients that earlier tests have left.
describe('any history', () => {
  const COUNT = 60;
  const configOf = number => ({
    name: number % 4 > 0 ? `item-${number}` : undefined,
    hitSource: [undefined, 'save', ['save', /^edit/], 'save'][number % 4],
  });
  const INVALIDATIONS = {
    key: (item, chosen) => [invalidateCache(item(chosen)), number => number === chosen],
    name: (_item, chosen) => [invalidateCache(`item-${chosen}`), number => number === chosen && number % 4 > 0],
    pattern: () => [invalidateCache(/^item-1/), number => `${number}`.startsWith('1') && number % 4 > 0],
    source: item => [item(0).client.Post('/', {}, { name: 'save' }), number => number % 4 > 0],
    sourcePattern: item => [item(0).client.Post('/', {}, { name: 'edit' }), number => number % 4 === 2],
    clear: item => [item(0).client.clear(), () => true],
  };

  const steps = (...more) =>
    fc.array(
      fc.record({
        kind: fc.constantFrom('write', 'write', 'write', 'wait', 'reload', ...Object.keys(INVALIDATIONS), ...more),
        chosen: fc.nat(COUNT - 1),
        amount: fc.integer({ min: 1, max: COUNT }),
      }),
      { minLength: 10, maxLength: 25 },
    );

  /** Plays the steps, and after each gives `check` what the store gives and what a model says that it may give. */
  const play = async (history, clock, check) => {
    const store = meteredStore();
    const model = new Map();
    let version = 0;
    let page;
    const reload = () => {
      // An earlier page hears of invalidations too, and must not do this one's work.
      if (page) Object.assign(page.options.l2Cache, meteredStore());
      page = openPage({ ...store }, () => ++version);
    };
    const item = (number, expire = Infinity) =>
      page.Get(`/items/${number}`, { ...configOf(number), cacheFor: { mode: 'restore', expire } });

    reload();
    for (const { kind, chosen, amount } of [{ kind: 'write', chosen: 0, amount: COUNT }, ...history]) {
      if (kind === 'reload') reload();
      else if (kind === 'wait') clock.advance(amount);
      else if (kind === 'lose') {
        const lost = [...store.texts.keys()].filter((_key, index) => (index + chosen) % (amount + 1) === 0);
        for (const key of lost) store.texts.delete(key);
      } else if (kind === 'write') {
        for (const number of numbers(amount).map(offset => (chosen + offset) % COUNT)) {
          const expire = (number + chosen) % 3 > 0 ? Infinity : amount;
          model.set(number, { data: await item(number, expire).send(true), expiresAt: Date.now() + expire });
        }
      } else {
        const [done, isHit] = INVALIDATIONS[kind](item, chosen);
        await done;
        for (const number of numbers(COUNT).filter(isHit)) model.delete(number);
      }
      const expected = numbers(COUNT).map(number => model.get(number));
      check(
        await Promise.all(numbers(COUNT).map(number => queryCache(item(number)))),
        expected.map(entry => (entry?.expiresAt > Date.now() ? entry.data : undefined)),
      );
    }
    Object.assign(page.options.l2Cache, meteredStore());
  };

  const holds = (histories, check) => {
    const clock = fakeClock();
    const property = fc.asyncProperty(histories, history => play(history, clock, check));
    return fc.assert(property, { seed: 1, numRuns: 20, endOnFailure: true });
  };

  it('leaves in the store exactly what is still true', () =>
    holds(steps(), (given, expected) => expect(given).toEqual(expected)));

  it('leaves nothing untrue in a store that loses records', () =>
    holds(steps('lose', 'lose', 'lose'), (given, expected) =>
      expect(given.filter((data, number) => data !== undefined && data !== expected[number])).toEqual([]),
    ));
});

const LABELS = [
  ['no label', () => ({})],
  ['one label for all', () => ({ hitSource: 'save' })],
  ['a label each', number => ({ name: `item-${number}` })],
];

describe.each(LABELS)('a plain store whose entries have %s', (_labels, configFor) => {
  it('costs no more to write and to read among 3,000 than among 300, and is cleared whole', async () => {
    const store = meteredStore();
    const client = openPage(store);
    const item = number => client.Get(`/items/${number}`, configFor(number));
    const costOfEach = async (from, to) => {
      Object.assign(store.cost, { operations: 0, bytes: 0 });
      for (let number = from; number < to; number++) await item(number);
      return { operations: store.cost.operations / (to - from), bytes: store.cost.bytes / (to - from) };
    };
    const few = { write: await costOfEach(0, 300), read: await costOfEach(0, 300) };
    const many = { write: await costOfEach(300, 3000), read: await costOfEach(0, 3000) };
    for (const work of ['write', 'read']) {
      expect(many[work].operations).toBeLessThan(few[work].operations * 1.5);
      expect(many[work].bytes).toBeLessThan(Math.min(few[work].bytes * 1.75, 6000));
    }
    expect(await cachedAmong(3000, item)).toHaveLength(3000);
    await client.clear();
    expect(store.texts.size).toBe(0);
  });

  it('does not grow while entries come and expire', async () => {
    const clock = fakeClock();
    const store = meteredStore();
    const client = openPage(store, undefined, { cacheFor: { GET: { mode: 'restore', expire: 50 } } });
    for (const number of numbers(1500)) {
      await client.Get(`/items/${number}`, configFor(number));
      clock.advance(1);
    }
    expect(store.texts.size).toBeLessThan(300);
  });

  it('gives nothing after a clear, though it had lost its lists', async () => {
    const store = meteredStore();
    const client = openPage(store);
    await client.Get('/secret', configFor(0));
    for (const [key, text] of store.texts) if (!text.includes('/secret')) store.texts.delete(key);
    await client.clear();
    expect(await queryCache(openPage(store).Get('/secret', configFor(0)))).toBeUndefined();
  });

  it('as localStorage, goes on holding the latest entries however long it has been full', async () => {
    const texts = fakeLocalStorage(60_000);
    const onCacheError = vi.fn();
    texts.set('theme', 'dark');
    const client = openPage(undefined, () => 'x'.repeat(1000), { onCacheError });
    const item = number => client.Get(`/items/${number}`, configFor(number));
    let fewest = 20;
    for (const number of numbers(500)) {
      await item(number);
      if (number < 20 || number % 10 > 0) continue;
      fewest = Math.min(fewest, (await cachedAmong(20, back => item(number - back))).length);
    }
    expect(fewest).toBe(20);
    expect(texts.get('theme')).toBe('dark');
    expect(onCacheError).not.toHaveBeenCalled();
  });
});

it('comes to an end of clearing when a `hitSource` is empty', async () => {
  const store = meteredStore();
  // Without this, an endless walk of the lists would hang the run.
  const client = openPage({ ...store, get: key => (store.cost.operations < 1000 ? store.get(key) : undefined) });
  await client.Get('/a', { hitSource: ['save', ''] });
  await client.clear();
  expect(store.cost.operations).toBeLessThan(1000);
});

it('keeps 20 answers that arrive together in a store that takes 3 ms a call', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const store = meteredStore();
  const slowly =
    name =>
    (...args) =>
      new Promise(resolve => setTimeout(() => resolve(store[name](...args)), 3));
  const slowStore = { get: slowly('get'), set: slowly('set'), remove: slowly('remove') };
  const item = (page, number) => page.Get(`/items/${number}`, { name: `item-${number}`, hitSource: 'save' });
  const client = openPage(slowStore, undefined, { storeTimeout: undefined });
  await Promise.all([...numbers(20).map(number => item(client, number).send()), vi.runAllTimersAsync()]);
  const reloaded = openPage(store);
  expect(await cachedAmong(20, number => item(reloaded, number))).toEqual(numbers(20));
});

// What the release that introduced each format wrote. The fixtures are never written again.
describe.each([
  ['v1/long-lists.json', 120],
  ['v2/local-storage.json', 40],
])('the records of %s', (fixture, count) => {
  const open = () => {
    const records = JSON.parse(readFileSync(`test/fixtures/cache/${fixture}`, 'utf8'));
    const texts = fakeLocalStorage(Infinity, new Map(Object.entries(records)));
    const client = openPage(undefined);
    const item = number =>
      client.Get(`/items/${number}`, number % 4 > 0 ? { name: `item-${number}`, hitSource: 'save' } : {});
    return { texts, client, item };
  };

  describe.each([
    ['as they are', 0],
    ['once more have been added', 50],
  ])('%s', (_when, added) => {
    it.each([
      ['hitSource', client => client.Post('/', {}, { name: 'save' }), number => number % 4 === 0],
      ['name', client => invalidateCache({ client, name: 'item-7' }), number => number !== 7],
      ['pattern', client => invalidateCache({ client, name: /^item/ }), number => number % 4 === 0],
      ['clear', client => client.clear(), () => false],
    ])('are all served, and invalidated by %s', async (_by, invalidate, isSpared) => {
      const { client, item, texts } = open();
      const all = numbers(count + added);
      for (const number of all.slice(count)) await item(number);
      expect(await Promise.all(all.map(number => queryCache(item(number))))).toEqual(all.map(each => `/items/${each}`));
      await invalidate(client);
      expect(await cachedAmong(all.length, item)).toEqual(all.filter(isSpared));
      expect([...texts.values()].filter(text => text.includes('/items/'))).toHaveLength(all.filter(isSpared).length);
    });
  });
});
