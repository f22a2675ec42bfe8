import { createRateLimiter, RateLimitError, redisStorage, retry } from 'reqwell/server';
import { describe, expect, it } from 'vitest';
import { eventually } from '../support/processes.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';
import { failureOf, fakeClock, fakeTimers, muteConsole, quiet, setup, setupWithoutSockets } from '../support/setup.ts';
import { describeInEachPlace, describeOnSharedStores, slowStore } from '../support/shared-stores.ts';

const passes = sendable => sendable.then(Boolean, () => false);

const between = (least, most) => expect.toSatisfy(time => time > least && time <= most);

describeInEachPlace('createRateLimiter', 'storage', place => {
  const setupLimit = async options => {
    const { server, client } = await setup();
    const limit = createRateLimiter({ ...options, ...(await place()) });
    return { server, send: key => limit(client.Post('/a'), key && { key }) };
  };

  it('lets each key make its sends, and sends nothing over the limit', async () => {
    const { server, send } = await setupLimit({ points: 3, duration: 60_000 });
    send('ann');
    await quiet();
    const passed = await Promise.all(Array.from({ length: 10 }, () => passes(send('ann'))));
    expect([passed.filter(Boolean).length, server.requests.length]).toEqual([3, 3]);
    const error = await failureOf(send('ann'));
    expect(error).toBeInstanceOf(RateLimitError);
    expect(error.retryAfter).toSatisfy(time => time > 30_000 && time <= 60_000);
    expect([await send('bob'), await send(7), await send()]).toEqual([{ count: 4 }, { count: 5 }, { count: 6 }]);
  });

  it('counts in ms, not in whole seconds', async () => {
    const { send } = await setupLimit({ points: 1, duration: 250 });
    const [, error] = await Promise.all([send().send(), failureOf(send().send())]);
    expect(error.retryAfter).toBeLessThanOrEqual(250);
    await eventually(() => passes(send()));
  });

  it.each([
    [1000, 90_500],
    [90_500, 1],
  ])('refuses for the longer of a window of %i and a block of %i', async (duration, blockDuration) => {
    const { send } = await setupLimit({ points: 0, duration, blockDuration });
    for (const { retryAfter } of [await failureOf(send()), await failureOf(send())])
      expect(retryAfter).toSatisfy(time => time > 60_000 && time <= 90_500);
  });

  it("reads and changes a key's count without sending", async () => {
    const { server, send } = await setupLimit({ points: 3, duration: 60_000 });
    const ann = send('ann');
    const count = (consumedPoints, remainingPoints, isFirstInDuration = false) => ({
      consumedPoints,
      remainingPoints,
      isFirstInDuration,
      msBeforeNext: between(30_000, 60_000),
    });
    expect([await ann.get(), await ann.consume(2), await ann.get()]).toEqual([null, count(2, 1, true), count(2, 1)]);
    expect(await failureOf(ann.consume(2))).toMatchObject({ name: 'RateLimitError', ...count(4, 0) });
    expect([await ann.penalty(2), await ann.reward(7), await ann.penalty(), await ann.reward(0)]).toEqual([
      count(6, 0),
      count(-1, 4),
      count(0, 3),
      count(0, 3),
    ]);
    expect([await ann.set(2), await send('bob').get()]).toEqual([count(2, 1), null]);
    await ann.set(1, 600_000);
    expect(await ann.consume()).toEqual({ ...count(2, 1), msBeforeNext: between(500_000, 600_000) });
    expect([await ann.delete(), await ann.delete(), await ann.get(), server.requests]).toEqual([true, false, null, []]);
  });

  it('blocks a key for a time, or until it is deleted', async () => {
    const { send } = await setupLimit({ points: 1, duration: 60_000, blockDuration: 1000 });
    const ann = send('ann');
    await ann.block(2 ** 30);
    expect((await failureOf(ann)).retryAfter).toEqual(between(2 ** 29, 2 ** 30));
    await ann.block(20);
    await eventually(() => passes(ann));
    await ann.set(1, 0);
    expect(await failureOf(retry(ann))).toMatchObject({ retryAfter: Infinity, msBeforeNext: -1, consumedPoints: 2 });
    expect([(await ann.block(0)).msBeforeNext, await passes(ann)]).toEqual([-1, false]);
    await ann.delete();
    expect(await passes(ann)).toBe(true);
  });

  it('starts a block when several points go over at once, but not for a penalty', async () => {
    const { send } = await setupLimit({ points: 3, duration: 60_000, blockDuration: 600_000 });
    expect((await failureOf(send('ann').consume(9))).retryAfter).toEqual(between(500_000, 600_000));
    expect((await send('bob').penalty(9)).msBeforeNext).toEqual(between(0, 60_000));
  });

  it("makes a key's second send wait for its turn, which an abort ends", async () => {
    const { server, send } = await setupLimit({ points: 2, duration: 600_000, execEvenly: true });
    await send('ann');
    const second = send('ann');
    const failure = failureOf(second);
    await eventually(async () => (await second.get()).consumedPoints === 2);
    await send('bob');
    await quiet();
    second.abort();
    expect([(await failure).kind, server.requests.length]).toEqual(['abort', 2]);
  });

  it('sends each in its turn', async () => {
    const { send } = await setupLimit({ points: 3, duration: 100, execEvenly: true });
    expect(await Promise.all([send(), send(), send()])).toHaveLength(3);
  });
});

describeOnSharedStores('limiters', start => {
  it('share their counts by name', async () => {
    const [{ client }, { open }] = [await setup(), await start()];
    const send = async options =>
      passes(createRateLimiter({ points: 1, duration: 60_000, storage: await open(), ...options })(client.Post('/a')));
    expect([await send({ name: 'a' }), await send({ keyPrefix: 'a' }), await send()]).toEqual([true, false, true]);
  });
});

describeWithRedis('limiters on one Redis', () => {
  it('keeps a count for ever with a duration of 0', async () => {
    const { client } = await setup();
    const storage = redisStorage((await startRedis()).admin);
    const limited = createRateLimiter({ points: 1, duration: 0, storage })(client.Post('/a'));
    await limited;
    expect(await failureOf(limited)).toMatchObject({ retryAfter: Infinity, msBeforeNext: -1 });
  });

  it('share their counts by name, and keep the key out of Redis', async () => {
    const [{ client }, redis] = [await setup(), await startRedis()];
    const send = async (library, name) => {
      const limit = createRateLimiter({ points: 1, duration: 60_000, name, redis: await redis.connect(library) });
      return passes(limit(client.Post('/a'), { key: 'ann@example.com' }));
    };
    expect([await send('ioredis'), await send('redis', 'default'), await send('redis', 'b')]).toEqual([
      true,
      false,
      true,
    ]);
    expect(`${await redis.admin.keys('*')}`).not.toMatch('ann');
  });

  it("count under a store's prefix, and warn of a store beside a connection", async () => {
    const [{ client }, { admin }, warn] = [await setup(), await startRedis(), muteConsole('warn')];
    const storage = redisStorage(admin, { prefix: 'shop:' });
    for (const redis of [undefined, admin]) await createRateLimiter({ storage, redis })(client.Post('/a'));
    expect((await admin.keys('*')).sort()).toEqual(['reqwell-limit:default:all', 'shop:reqwell-limit:default:all']);
    expect(warn.mock.calls).toEqual([['createRateLimiter: `storage` has no effect beside `redis`.']]);
  });

  it('end their wait for a Redis that hangs on an abort', async () => {
    const [{ client }, redis] = [await setup(), await startRedis()];
    redis.signal('SIGSTOP');
    const limited = createRateLimiter({ redis: redis.admin })(client.Post('/a'));
    const failure = failureOf(limited.send());
    limited.abort();
    expect((await failure).kind).toBe('abort');
  });

  it('send nothing while Redis is down', async () => {
    const [{ server, client }, redis] = [await setup(), await startRedis()];
    const limit = createRateLimiter({ redis: redis.admin });
    await limit(client.Post('/a'));
    await redis.kill();
    await eventually(() => redis.admin.status !== 'ready');
    expect((await failureOf(limit(client.Post('/a')))).message).toMatch('Redis is not connected');
    expect(server.requests).toHaveLength(1);
  });
});

describe('createRateLimiter', () => {
  it('asks a function for the key at each use', async () => {
    const { client } = await setup();
    const limit = createRateLimiter({ points: 1, duration: 60_000 });
    const method = client.Post('/a', { user: 'ann' });
    const limited = limit(method, { key: ({ data }) => data.user });
    expect([await passes(limited), await passes(limit(method, { key: 'ann' }))]).toEqual([true, false]);
    method.data = { user: 'bob' };
    expect([await limited.get(), await passes(limited)]).toEqual([null, true]);
    method.data = {};
    expect((await failureOf(limited)).message).toMatch('`key` must be');
  });

  it.each([
    [undefined, 250],
    [400, 400],
  ])('with a least delay of %s, keeps even sends %i ms apart', async (execEvenlyMinDelayMs, gap) => {
    const timers = fakeTimers();
    const limit = createRateLimiter({ points: 4, duration: 1000, execEvenly: true, execEvenlyMinDelayMs });
    const limited = limit(setupWithoutSockets(() => 1).client.Post('/a'));
    const [start, times] = [Date.now(), []];
    for (let index = 0; index < 4; index++) void limited.consume().then(() => times.push(Date.now() - start));
    for (let time = 0; time <= 1200; time += 50) {
      await new Promise(setImmediate);
      timers.advance(50);
    }
    expect(times).toEqual([0, gap, 2 * gap, 3 * gap]);
  });

  it('counts in a store for longer than a timer runs', async () => {
    const [{ client }, clock] = [await setup(), fakeClock()];
    const limited = createRateLimiter({ points: 1, duration: 2 ** 32, storage: new Map() })(client.Post('/a'));
    await limited;
    clock.advance(2 ** 32 - 1);
    expect(await passes(limited)).toBe(false);
    clock.advance(1);
    expect(await passes(limited)).toBe(true);
  });

  it('sends nothing for a user who left while it counted', async () => {
    let user = 'ann';
    const { server, client } = await setup({ identity: () => user });
    const failure = failureOf(createRateLimiter({ storage: slowStore() })(client.Post('/a')).send());
    user = 'bob';
    expect([(await failure).kind, server.requests]).toEqual(['abort', []]);
  });

  it('sends nothing, and overwrites nothing, if it cannot read a record', async () => {
    const { server, client } = await setup();
    const storage = new Map([['reqwell-limit:default:count:all', [1, 8.64e15, 2]]]);
    expect((await failureOf(createRateLimiter({ storage })(client.Post('/a')))).message).toMatch('a later release');
    expect([server.requests, ...storage.values()]).toEqual([[], [1, 8.64e15, 2]]);
  });

  it('gives up on a store that hangs, and counts again when it answers', async () => {
    const timers = fakeTimers();
    const storage = { ...slowStore(), get: () => new Promise(() => {}) };
    const limited = createRateLimiter({ storage })(setupWithoutSockets(() => 1).client.Post('/a'));
    const failure = failureOf(limited.consume());
    await new Promise(setImmediate);
    timers.advance(10_000);
    expect((await failure).message).toMatch('no answer in time');
    storage.get = () => undefined;
    expect((await limited.consume()).consumedPoints).toBe(1);
  });

  it('warns of options that have no effect', async () => {
    const [{ client }, warn] = [await setup(), muteConsole('warn')];
    const limit = createRateLimiter({ store: new Map(), execEvenlyMinDelayMs: 5 });
    await limit(client.Get('/'), { points: 2 }).get({ fresh: true });
    const named = warn.mock.calls.map(([text]) => /`(\w+)` has no effect/.exec(text)[1]);
    expect(named).toEqual(['store', 'execEvenlyMinDelayMs', 'points', 'fresh']);
  });

  it('names bad input', async () => {
    const { client } = await setup();
    expect(() => createRateLimiter({ points: 1.5 })).toThrow('`points` must be a whole number');
    expect(() => createRateLimiter({ duration: 0 })).toThrow('`duration` must be a whole number of at least 1');
    expect(() => createRateLimiter({ duration: 2 ** 31 })).toThrow('Pass `redis`');
    expect(() => createRateLimiter({ storage: {} })).toThrow('`storage` must be a store');
    const limited = createRateLimiter()(client.Get('/'));
    for (const name of ['set', 'consume', 'penalty', 'reward', 'block'])
      for (const bad of [-1, 0.5, '1']) await expect(limited[name](bad)).rejects.toThrow(`${name}: \``);
    for (const key of [undefined, '', {}]) expect(() => createRateLimiter()(client.Get('/'), { key })).toThrow('`key`');
  });
});
