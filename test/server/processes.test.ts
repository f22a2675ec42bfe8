import { createClient } from 'reqwell';
import { createCaptchaProvider, fileStorage } from 'reqwell/server';
import { describe, expect, it } from 'vitest';
import { eventually, startWorkers, temporaryFolder } from '../support/processes.ts';
import { filesIn } from '../support/raw-stores.ts';
import { describeWithRedis, REDIS_LIBRARIES, startRedis } from '../support/redis.ts';
import { startServer } from '../support/server.ts';

const IDS = [0, 1, 2, 3, 4, 5];

const HOUR = 3_600_000;

/** Each write makes a new version. A read gives the version as of its arrival, and may be overtaken on its way back. */
const startOrigin = () => {
  let version = 0;
  return startServer(({ method, count }) => {
    const answer = { version: method === 'POST' ? ++version : version };
    return method === 'POST' ? answer : new Promise(resolve => setTimeout(resolve, (count % 4) * 6, answer));
  });
};

const inAll = (workers, ...command) => Promise.all(workers.map(worker => worker.call(...command)));

const versionsIn = async workers => [...new Set((await inAll(workers, 'read', IDS)).flat())];

describe('four processes on one folder', { timeout: 60_000 }, () => {
  it('all serve the new value once a write has returned, under load', async () => {
    const [server, directory] = [await startOrigin(), await temporaryFolder()];
    const workers = await startWorkers(4, () => ({ baseURL: server.url, directory }));
    const [checker] = await startWorkers(1, () => ({ baseURL: server.url, directory }));
    await inAll(workers, 'startLoad', IDS);
    for (let round = 1; round <= 30; round++) {
      await workers[round % 4].call('save');
      expect(await versionsIn([checker])).toEqual([round]);
    }
    expect((await inAll(workers, 'stopLoad')).flat()).toEqual([]);
    expect(await versionsIn(workers)).toEqual([30]);
    expect((await inAll(workers, 'heard')).map(({ errors }) => errors)).toEqual([0, 0, 0, 0]);
  });

  it('let exactly 20 through a limit of 20, and accept a code once', async () => {
    const [server, directory] = [await startOrigin(), await temporaryFolder()];
    const workers = await startWorkers(4, () => ({ baseURL: server.url, directory }));
    const refused = await inAll(workers, 'sendLimited', 12, { points: 20, duration: 60_000 });
    expect([refused.reduce((sum, count) => sum + count), server.count('/limited', 'POST')]).toEqual([28, 20]);

    const { sendCaptcha } = createCaptchaProvider({ store: fileStorage({ directory }) });
    const code = await sendCaptcha(async made => made, { key: 'ann' });
    expect((await inAll(workers, 'verifyCode', 3, code)).filter(Boolean)).toEqual([1]);
  });

  it('leave whole records behind when they are killed in mid-write', async () => {
    const size = 3_000_000;
    const [server, directory] = [await startOrigin(), await temporaryFolder()];
    const store = fileStorage({ directory });
    const hasDraft = async () => Object.keys(await filesIn(directory)).some(path => path.includes('drafts/'));
    do {
      const workers = await startWorkers(4, () => ({ baseURL: server.url, directory }));
      await inAll(workers, 'keepWriting', size);
      await Promise.all(workers.map(worker => worker.kill()));
    } while (!(await hasDraft()));

    const client = createClient({ baseURL: server.url, l2Cache: store, storeTimeout: 10_000 });
    const texts = [(await store.get('large'))[0], await client.Get('/large', { cacheFor: { mode: 'restore' } })];
    for (const text of texts) expect(text === text[0].repeat(size)).toBe(true);
    expect(server.requests).toEqual([]);
  });
});

describeWithRedis('four processes on one Redis', () => {
  const setup = async (skews = []) => {
    const [server, redis] = [await startOrigin(), await startRedis()];
    const workers = await startWorkers(4, index => ({
      baseURL: server.url,
      redisUrl: redis.url,
      library: REDIS_LIBRARIES[index % 2],
      skew: skews[index],
    }));
    return { server, redis, workers };
  };

  it.each([
    ['agree', []],
    ['are hours apart', [0, HOUR, -HOUR, 3 * HOUR]],
  ])(
    "all serve the new value once a write's message has arrived, under load, with clocks that %s",
    async (_clocks, skews) => {
      const { redis, workers } = await setup(skews);
      await inAll(workers, 'startLoad', IDS);
      for (let round = 1; round <= 25; round++) {
        await workers[round % 4].call('save');
        await eventually(async () => (await inAll(workers, 'heard')).every(({ saves }) => saves === round));
        expect(await versionsIn(workers)).toEqual([round]);
      }
      expect((await inAll(workers, 'stopLoad')).flat()).toEqual([]);
      expect((await inAll(workers, 'heard')).map(({ errors }) => errors)).toEqual([0, 0, 0, 0]);
      expect(await redis.admin.info('commandstats')).not.toMatch(/cmdstat_(keys|.?scan):/);
    },
    60_000,
  );

  it('fail no read when Redis is killed, and cache again when it is back', async () => {
    const { server, redis, workers } = await setup();
    const readOn = async () => {
      const before = await inAll(workers, 'reads');
      await eventually(async () => (await inAll(workers, 'reads')).every((reads, index) => reads > before[index] + 50));
    };
    await inAll(workers, 'startLoad', IDS);
    await readOn();
    await redis.admin.save();
    await redis.kill();
    await readOn();
    await workers[0].call('save');
    await readOn();
    await redis.start();

    // Redis comes back with the old version, and no other process heard of the write.
    await eventually(async () => `${await versionsIn(workers)}` === '1');
    expect((await inAll(workers, 'stopLoad')).flat()).toEqual([]);
    let id = 100;
    await eventually(async () => {
      id++;
      for (const worker of workers) await worker.call('read', [id]);
      return server.count(`/items/${id}`) === 1;
    });
    expect(await versionsIn(workers)).toEqual([1]);
  }, 60_000);

  it('let exactly 100 through a limit of 100', async () => {
    const { server, workers } = await setup();
    const refused = await inAll(workers, 'sendLimited', 60, { points: 100, duration: 60_000 });
    expect(refused.reduce((sum, count) => sum + count)).toBe(140);
    expect(server.count('/limited', 'POST')).toBe(100);
  }, 60_000);
});
