import { createRateLimiter, RateLimitError } from 'reqwell/server';
import { describe, expect, it } from 'vitest';
import { eventually } from '../support/processes.ts';
import { describeInEachPlace, describeWithRedis, startRedis } from '../support/redis.ts';
import { failureOf, quiet, setup } from '../support/setup.ts';

const passes = sendable => sendable.then(Boolean, () => false);

describeInEachPlace('createRateLimiter', connect => {
  const setupLimit = async options => {
    const { server, client } = await setup();
    const limit = createRateLimiter({ ...options, redis: await connect() });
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
});

describeWithRedis('limiters on one Redis', () => {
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
  it('names bad input', async () => {
    const { client } = await setup();
    expect(() => createRateLimiter({ points: 1.5 })).toThrow('`points` must be a whole number');
    expect(() => createRateLimiter({ duration: 0 })).toThrow('`duration` must be a whole number of at least 1');
    expect(() => createRateLimiter({ duration: 2 ** 31 })).toThrow('Pass `redis`');
    for (const key of [undefined, '', {}]) expect(() => createRateLimiter()(client.Get('/'), { key })).toThrow('`key`');
  });
});
