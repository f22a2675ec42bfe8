import { createClient, invalidateCache, queryCache } from 'reqwell';
import { sync } from 'reqwell/plugins';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { startServer, until } from '../support/server.ts';
import { quiet } from '../support/setup.ts';

/** Another copy of the library, which like another tab knows nothing of this one's clients. */
const otherTab = async () => {
  vi.resetModules();
  return { ...(await import('reqwell')), ...(await import('reqwell/plugins')) };
};

/** A channel that, like Redis, hands each message to its sender too. */
const createBus = () => {
  const bus = Object.assign(new EventTarget(), { messages: [] });
  bus.postMessage = data => {
    bus.messages.push(data);
    setImmediate(() => bus.dispatchEvent(new MessageEvent('message', { data })));
  };
  return bus;
};

const setupTabs = async (channel, otherId = 'app') => {
  const server = await startServer(({ path }) => `secret of ${path}`);
  const tab = await otherTab();
  const here = createClient({ id: 'app', baseURL: server.url, plugins: [sync({ channel })] });
  const there = tab.createClient({ id: otherId, baseURL: server.url, plugins: [tab.sync({ channel })] });
  onTestFinished(() => void here.clear());
  const reads = client => ({
    byName: client.Get('/name', { name: 'list', hitSource: 'add' }),
    byPattern: client.Get('/pattern', { name: 'detail', hitSource: /^ad/ }),
    byMethod: client.Get('/method', { hitSource: client.Delete('/1') }),
  });
  await Promise.all(Object.values(reads(there)));
  const cachedThere = async () => {
    const pairs = Object.entries(reads(there)).map(async ([name, read]) => (await tab.queryCache(read)) && name);
    return (await Promise.all(pairs)).filter(Boolean);
  };
  return { here, there, reads, cachedThere };
};

describe('sync', () => {
  it.each([
    ['a write by its name', here => here.Post('/', {}, { name: 'add' }), ['byMethod']],
    ['a write by its key', here => here.Delete('/1'), ['byName', 'byPattern']],
    ['a name', () => invalidateCache('list'), ['byPattern', 'byMethod']],
    ['a pattern', () => invalidateCache(/^DET/i), ['byName', 'byMethod']],
    ['a method', here => invalidateCache(here.Get('/method')), ['byName', 'byPattern']],
    ['everything', () => invalidateCache(), []],
    ['clear', here => here.clear(), []],
  ])('carries %s', async (_what, act, left) => {
    const { here, cachedThere } = await setupTabs();
    await act(here);
    await until(async () => expect(await cachedThere()).toEqual(left));
  });

  it('says nothing of reads, holds no data and does not echo', async () => {
    const bus = createBus();
    const { here, reads } = await setupTabs(bus);
    await reads(here).byName;
    await here.Post('/', { secret: 1 }, { name: 'add' });
    await reads(here).byName;
    await quiet();
    expect([bus.messages.length, bus.messages[0].includes('secret')]).toEqual([1, false]);
    expect(await queryCache(reads(here).byName)).toBeDefined();
  });

  it('ignores other clients and foreign messages', async () => {
    const bus = createBus();
    const { here, cachedThere } = await setupTabs(bus, 'other');
    for (const message of ['hello', 'null', { a: 1 }]) bus.postMessage(message);
    await here.clear();
    await quiet();
    expect(await cachedThere()).toHaveLength(3);
  });

  it('drops its memory when messages may have been lost', async () => {
    const bus = createBus();
    const { cachedThere } = await setupTabs(bus);
    bus.dispatchEvent(new Event('messageerror'));
    expect([await cachedThere(), bus.messages]).toEqual([[], []]);
  });
});
