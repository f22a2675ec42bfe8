import { createClient } from 'reqwell';
import { atomize, createCaptchaProvider, createRateLimiter, RateLimitError, redisStorage } from 'reqwell/server';
import { expect, it } from 'vitest';
import { describeWithRedis, REDIS_LIBRARIES, startRedis } from '../support/redis.ts';
import { startServer } from '../support/server.ts';
import { failureOf } from '../support/setup.ts';

const FOREVER = 8.64e15;

for (const library of REDIS_LIBRARIES) {
  describeWithRedis(`the keyPrefix of ${library}`, () => {
    const connectTwo = async () => {
      const redis = await startRedis();
      const [shop, blog] = await Promise.all(
        ['shop:', 'blog:'].map(keyPrefix => redis.connect(library, { keyPrefix })),
      );
      const unprefixed = async () =>
        (await redis.admin.keys('*')).filter(key => !/^(shop|blog):(?!shop|blog)/.test(key));
      return { shop, blog, unprefixed };
    };

    it("keeps two apps out of each other's cache and values", async () => {
      const { shop, blog, unprefixed } = await connectTwo();
      const { url } = await startServer();
      const read = async redis =>
        (await createClient({ baseURL: url, l2Cache: redisStorage(redis) }).Get('/', { cacheFor: { mode: 'restore' } }))
          .count;
      expect([await read(shop), await read(blog), await read(shop), await read(blog)]).toEqual([1, 2, 1, 2]);
      await redisStorage(shop).set('theme', ['dark', FOREVER]);
      await redisStorage(blog).remove('theme');
      expect([await redisStorage(shop).get('theme'), await redisStorage(blog).get('theme')]).toEqual([
        ['dark', FOREVER],
        undefined,
      ]);
      expect(await unprefixed()).toEqual([]);
    });

    it("keeps two apps from accepting each other's codes", async () => {
      const { shop, blog, unprefixed } = await connectTwo();
      const [own, other] = [shop, blog].map(redis => createCaptchaProvider({ redis }));
      const code = await own.sendCaptcha(async given => given, { key: 'ann' });
      expect(await unprefixed()).toEqual([]);
      expect([await other.verifyCaptcha(code, 'ann'), await own.verifyCaptcha(code, 'ann')]).toEqual([false, true]);
    });

    it('gives each app locks of its own', async () => {
      const { shop, blog, unprefixed } = await connectTwo();
      const server = await startServer();
      const send = (redis, prefix) =>
        atomize(createClient({ baseURL: server.url, l2Cache: redisStorage(redis, { prefix }) }).Post('/'), {
          timeout: 0,
        }).send();
      server.hold();
      const sends = Promise.all([send(shop), send(blog), send(shop, 'other:')]);
      await server.request(3);
      expect([(await failureOf(send(shop))).reason, await unprefixed()]).toEqual(['timeout', []]);
      server.resume();
      await sends;
    });

    it('gives each app limits and blocks of its own', async () => {
      const { shop, blog, unprefixed } = await connectTwo();
      const write = createClient({ baseURL: (await startServer()).url }).Post('/');
      const [own, other] = [shop, blog].map(redis =>
        createRateLimiter({ redis, points: 1, duration: 60_000, blockDuration: 600_000 }),
      );
      await own(write);
      await failureOf(own(write));
      const refusal = await failureOf(own(write));
      expect([refusal instanceof RateLimitError, refusal.retryAfter > 60_000]).toEqual([true, true]);
      expect([await other(write), await unprefixed()]).toEqual([{ count: 2 }, []]);
    });
  });
}

describeWithRedis('a queue or a draft that was stored without the keyPrefix of redis', () => {
  it('is found, and moved under it', async () => {
    const redis = await startRedis();
    for (const key of ['reqwell-queue:app', 'theme']) await redisStorage(redis.admin).set(key, [key, FOREVER, 1]);
    const store = redisStorage(await redis.connect('redis', { keyPrefix: 'shop:' }));
    expect([await store.get('reqwell-queue:app'), await store.get('theme')]).toEqual([
      ['reqwell-queue:app', FOREVER, 1],
      undefined,
    ]);
    await store.remove('reqwell-queue:app');
    expect(await redis.admin.keys('*')).toEqual(['theme']);
  });
});
