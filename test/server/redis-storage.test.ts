import { Cluster } from 'ioredis';
import { createCluster } from 'redis';
import { redisChannel, redisStorage } from 'reqwell/server';
import { describe, expect, it, onTestFinished } from 'vitest';
import { eventually, loadLibrary } from '../support/processes.ts';
import { describeWithRedis, REDIS_LIBRARIES, startRedis } from '../support/redis.ts';
import { startServer } from '../support/server.ts';
import { starter } from '../support/store-contract.ts';

const setup = async (name, connectionOptions?) => {
  const redis = await startRedis();
  const errors = [];
  const load = async () => {
    const library = await loadLibrary();
    return { library, store: library.redisStorage(await redis.connect(name, connectionOptions), { prefix: 'app:' }) };
  };
  const start = starter(load, (await startServer()).url, errors);
  const read = async (app, url = '/a') => (await (app ?? (await start())).client.Get(url, { hitSource: /save/ })).count;
  const save = ({ client }) => client.Post('/a', {}, { name: 'save' });
  return { redis, admin: redis.admin, errors, start, read, save };
};

describe('redisStorage', () => {
  it('says what it needs', () => {
    for (const wrong of [undefined, 'redis://localhost', { port: 1 }, Promise.resolve()])
      expect(() => redisStorage(wrong)).toThrow('pass a connection from `ioredis` or `redis`');
    for (const cluster of [new Cluster([], { lazyConnect: true }), createCluster({ rootNodes: [] })])
      expect(() => redisStorage(cluster)).toThrow('Redis Cluster is not supported');
  });
});

for (const name of REDIS_LIBRARIES) {
  describeWithRedis(`redisStorage on ${name}`, () => {
    it("puts the prefix and Redis's own expiry on every key of the cache", async () => {
      const { admin, start, read, save } = await setup(name);
      const app = await start();
      await save(app);
      await read(app);
      await app.store.set('brief', [1, Date.now() + 5000, 1]);
      const keys = await admin.keys('*');
      expect(keys).toHaveLength(6);
      for (const key of keys) {
        expect(key).toMatch(/^app:/);
        expect(await admin.pttl(key)).toSatisfy(time => time > 0 && time <= 300_000);
      }
      await app.store.set('lasting', [1, 8.64e15, 1]);
      expect(await admin.pttl('app:lasting')).toBe(-1);
    });

    it('writes nothing for a read that hits nothing', async () => {
      const { admin, start } = await setup(name);
      await (await start()).client.Get('/a', { name: 'a', cacheFor: 0 });
      expect(await admin.info('persistence')).toMatch('rdb_changes_since_last_save:0');
    });

    it.each(['label:p*', 'kind:p'])('does not revive an entry whose %s was evicted', async pattern => {
      const { admin, start, read, save } = await setup(name);
      await read();
      await admin.del(await admin.keys(`*:${pattern}`));
      await save(await start());
      await read(undefined, '/other');
      expect(await read()).toBe(2);
    });

    it('still invalidates when Redis is full', async () => {
      const { admin, start, read, save, errors } = await setup(name);
      await read();
      await admin.config('SET', 'maxmemory', '1');
      await save(await start());
      expect(await read()).toBe(2);
      expect(errors.join()).toMatch('OOM');
      await admin.config('SET', 'maxmemory', '0');
      expect(await read()).toBe(3);
    });

    it('answers while Redis hangs, and keeps the write that lands late', async () => {
      const { redis, start, read, errors } = await setup(name);
      await read();
      const app = await start({ storeTimeout: 50 });
      redis.signal('SIGSTOP');
      expect(await read(app)).toBe(2);
      expect(errors[0]).toMatch('storeTimeout');
      redis.signal('SIGCONT');
      const other = await start();
      await eventually(async () => (await other.queryCache(other.client.Get('/a'), { policy: 'l2' }))?.count === 2);
    });

    it.each([1, 1001])('makes up %i failed removals by itself when Redis is back', async count => {
      const { redis, admin, start, read } = await setup(name);
      await (await start()).client.Get('/a', { name: 'name0' });
      const app = await start();
      await read(app, '/other');
      await admin.save();
      await redis.kill();
      await eventually(() => app.store.get('probe').catch(error => /not connected/.test(error)));
      for (let id = 0; id < count; id++) await app.invalidateCache(`name${id}`);
      await redis.start();
      const fresh = await redis.connect();
      await eventually(async () => !(await fresh.keys('*label:nname0')).length);
      expect((await (await start()).client.Get('/a', { name: 'name0' })).count).toBe(2);
    });

    it('does not serve an entry whose removal Redis refused', async () => {
      const { admin, start, read, save } = await setup(name);
      const app = await start();
      await read(app);
      await admin.call('ACL', 'SETUSER', 'default', '-zrem');
      await save(app);
      expect(await admin.keys('*entry*')).toHaveLength(1);
      expect(await read(app)).toBe(2);
    });
  });

  describeWithRedis(`redisChannel on ${name}`, () => {
    const listen = async (redis, options?) => {
      const connection = await redis.connect(name);
      const channel = redisChannel(connection, options);
      onTestFinished(channel.close);
      const heard = [];
      channel.addEventListener('message', ({ data }) => heard.push(data));
      channel.addEventListener('messageerror', () => heard.push('loss'));
      await channel.ready;
      return { channel, heard };
    };

    it('carries messages to the channels of its name, until it is closed', async () => {
      const redis = await startRedis();
      const [one, other, apart] = [await listen(redis), await listen(redis), await listen(redis, { name: 'apart' })];
      await one.channel.postMessage('é😀');
      await apart.channel.postMessage('apart');
      await eventually(() => other.heard.length && apart.heard.length);
      expect([other.heard, apart.heard]).toEqual([['é😀'], ['apart']]);
      for (const { channel } of [one, other, apart]) channel.close();
      await eventually(async () => !(await redis.admin.client('LIST', 'TYPE', 'pubsub')));
      expect(other.heard).toEqual(['é😀']);
    });

    it('has L1 dropped after a lost connection, and listens again', async () => {
      const [redis, server, library] = [await startRedis(), await startServer(), await loadLibrary()];
      const { channel, heard } = await listen(redis);
      const client = library.createClient({ baseURL: server.url, plugins: [library.sync({ channel })] });
      await client.Get('/a');
      await redis.admin.client('KILL', 'TYPE', 'pubsub');
      await eventually(() => heard.length === 2);
      expect(await client.Get('/a')).toEqual({ count: 2 });
      await channel.postMessage('again');
      await eventually(() => heard.length === 3);
      expect(heard).toEqual(['loss', 'loss', 'again']);
    });

    it('tells the others of a message that it could not send', async () => {
      const redis = await startRedis();
      const [one, other] = [await listen(redis), await listen(redis)];
      await redis.admin.call('ACL', 'SETUSER', 'default', '-publish');
      await one.channel.postMessage('refused');
      await redis.admin.call('ACL', 'SETUSER', 'default', '+publish');
      await eventually(() => other.heard.length === 2);
      expect(other.heard).toEqual(['loss', 'loss']);
    });
  });
}

describeWithRedis("ioredis's keyPrefix", () => {
  it('goes in front of every key', async () => {
    const { admin, start, read, save } = await setup('ioredis', { keyPrefix: 'tenant:' });
    const app = await start();
    await app.store.set('plain', [1, 8.64e15, 1]);
    await read();
    await save(app);
    expect([await read(), await read()]).toEqual([2, 2]);
    for (const key of await admin.keys('*')) expect(key).toMatch(/^tenant:app:/);
  });
});
