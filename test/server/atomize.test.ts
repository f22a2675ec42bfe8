import { mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createClient } from 'reqwell';
import { atomize, fileStorage, HookedMethod, LockError, redisStorage, retry } from 'reqwell/server';
import { describe, expect, it, vi } from 'vitest';
import { eventually, temporaryFolder } from '../support/processes.ts';
import { filesIn } from '../support/raw-stores.ts';
import { describeWithRedis, REDIS_LIBRARIES, startRedis } from '../support/redis.ts';
import { Reply, startServer } from '../support/server.ts';
import { deferred, failureOf, muteConsole, quiet, setup } from '../support/setup.ts';
import { describeOnSharedStores } from '../support/shared-stores.ts';

const PATIENT = { interval: 5, timeout: 15_000 };

const setupOn = async (l2Cache, options = {}) => {
  const { server, client } = await setup({ l2Cache, ...options });
  server.hold(({ path }) => path === '/held');

  /** Resolves once the lock is held, by a request that waits for `release`. */
  const hold = async lockOptions => {
    const number = server.requests.length + 1;
    const method = atomize(client.Post('/held'), lockOptions);
    const outcome = method.catch(error => error);
    const request = await server.request(number);
    return { method, request, outcome, release: () => (request.release(), outcome) };
  };
  const isFree = channel =>
    atomize(client.Post('/probe'), { channel, timeout: 0 }).then(Boolean, error => {
      expect(error.reason).toBe('timeout');
      return false;
    });
  return { server, client, hold, isFree };
};

describeOnSharedStores('atomize', start => {
  const setupHere = async options => setupOn(await (await start()).open(), options);

  it('lets one send at a time go, of many on lists that overlap in any order', async () => {
    const { client } = await setupHere();
    const lists = [
      ['a', 'b'],
      ['b', 'a'],
      ['b', 'c', 'b'],
      ['c', 'a'],
    ];
    let [inside, most] = [0, 0];
    const method = client.Post('/a');
    const counted = new HookedMethod(method, () => {
      most = Math.max(most, ++inside);
      return method.finally(() => inside--);
    });
    const sends = Array.from({ length: 24 }, (_, index) => atomize(counted, { ...PATIENT, channel: lists[index % 4] }));
    expect([(await Promise.all(sends)).length, most]).toEqual([24, 1]);
  });

  it('lets exactly one through of those that try once at the same moment', async () => {
    const { server, client } = await setupHere();
    const refusals = [];
    for (let index = 0; index < 10; index++)
      atomize(client.Post('/held'), { timeout: 0, channel: ['a', 'b'] }).catch(error => refusals.push(error.reason));
    await server.request(1);
    await eventually(() => refusals.length === 9);
    expect([server.requests.length, ...new Set(refusals)]).toEqual([1, 'timeout']);
  });

  it('keeps channels apart, and takes none of a list unless it can take all', async () => {
    const { hold, isFree } = await setupHere();
    const holder = await hold({ channel: ['a', 'b'] });
    const answers = [];
    for (const channel of ['a', ['c', 'b'], 'c', 'a,b', '../a', undefined]) answers.push(await isFree(channel));
    expect(answers).toEqual([false, false, true, true, true, true]);
    await holder.release();
    expect(await isFree(['a', 'b'])).toBe(true);
  });

  it('gives up unsent after the timeout', async () => {
    const { server, client, hold } = await setupHere();
    await hold();
    const error = await failureOf(atomize(client.Post('/a'), { channel: 'default', timeout: 30, interval: 600_000 }));
    expect(error).toBeInstanceOf(LockError);
    expect([error.reason, server.urls()]).toEqual(['timeout', ['/held']]);
  });

  it("gives waiters the first one's stored answer, unless they force", async () => {
    const [{ open }, server] = [await start(), await startServer()];
    const read = async force => {
      const client = createClient({ baseURL: server.url, l2Cache: await open(), storeTimeout: 10_000 });
      return (await atomize(client.Get('/a', { cacheFor: { mode: 'restore' } }), PATIENT).send(force)).count;
    };
    expect([...(await Promise.all([read(), read(), read()])), await read(true)]).toEqual([1, 1, 1, 2]);
  });

  it('releases the lock after a failure and after an abort', async () => {
    const { hold, isFree } = await setupHere();
    const failing = await hold();
    failing.request.release(new Reply(500));
    expect([(await failing.outcome).status, await isFree()]).toEqual([500, true]);
    const aborted = await hold();
    aborted.method.abort();
    expect([(await aborted.outcome).kind, await isFree()]).toEqual(['abort', true]);
  });

  it.each(['method', 'wrapper', 'signal'])('ends its wait when the %s aborts', async way => {
    const { server, client, hold, isFree } = await setupHere();
    const holder = await hold();
    const signal = new AbortController();
    const method = client.Post('/a', {}, { signal: signal.signal });
    const wrapper = atomize(method, { timeout: Infinity, interval: 600_000 });
    const failure = failureOf(wrapper);
    await quiet();
    ({ method, wrapper, signal })[way].abort();
    expect([(await failure).kind, await isFree()]).toEqual(['abort', false]);
    await holder.release();
    expect(server.urls()).toEqual(['/held']);
  });

  it('gives back a lock that is granted after an abort', async () => {
    const { server, client, isFree } = await setupHere();
    const method = atomize(client.Post('/a'), { lease: 600_000 });
    const failure = failureOf(method.send());
    method.abort();
    expect((await failure).kind).toBe('abort');
    await quiet();
    await eventually(() => isFree());
    expect(server.urls()).toEqual(['/probe']);
  });

  it('sends nothing for a user who left while it waited', async () => {
    let user = 'ann';
    const { server, client, hold, isFree } = await setupHere({ identity: () => user });
    const holder = await hold();
    const failure = failureOf(atomize(client.Post('/a'), PATIENT).send());
    user = 'bob';
    await holder.release();
    expect((await failure).message).toMatch('the user has changed');
    expect([await isFree(), server.count('/a', 'POST')]).toEqual([true, 0]);
  });

  it('holds the lock through the retries inside it', async () => {
    const { server, client, isFree } = await setupHere();
    server.handler = ({ path, count }) => (path === '/a' && count === 1 ? new Reply(503) : { count });
    const between = [];
    const rule = async () => between.push(await isFree()) > 0;
    expect(await atomize(retry(client.Post('/a'), { retry: rule, backoff: { delay: 1 } }))).toEqual({ count: 2 });
    expect(between).toEqual([false]);
  });
});

describe('a lock in files', () => {
  const setupFolder = async () => {
    const directory = await temporaryFolder();
    const store = fileStorage({ directory });
    return { store, locks: join(directory, 'reqwell-v1/locks'), ...(await setupOn(store)) };
  };

  it('leaves nothing behind, and is not kept by a stray file', async () => {
    const { locks, hold, isFree } = await setupFolder();
    const holder = await hold();
    const [name] = await readdir(join(locks, 'held'));
    await writeFile(join(locks, 'held', name, '.DS_Store'), '');
    await holder.release();
    expect([await isFree(), Object.keys(await filesIn(locks)).sort()]).toEqual([true, ['drafts', 'held']]);
  });

  it('sweeps away what dead processes left', async () => {
    const { locks, isFree } = await setupFolder();
    for (const folder of ['held/other', 'drafts/other.1.x']) {
      await mkdir(join(locks, folder), { recursive: true });
      await writeFile(join(locks, folder, 'other.1.x~2'), '');
    }
    await isFree();
    await eventually(async () => Object.keys(await filesIn(locks)).length === 2);
  });

  it('keeps a sweep from the value of its name, which its holder may be replacing', async () => {
    const { store, locks, hold } = await setupFolder();
    const valuesLeft = async () => Object.values(await filesIn(join(locks, '../values'))).join();
    await hold({ channel: 'count' });
    await store.set('count', ['locked', 1]);
    for (const other of ['first', 'second']) {
      await store.set(other, [other, 1]);
      await eventually(async () => !(await valuesLeft()).includes(other));
    }
    expect(await valuesLeft()).toMatch('locked');
  });

  it('is lost when its folder is removed', async () => {
    const { locks, hold } = await setupFolder();
    const holder = await hold();
    await rm(locks, { recursive: true });
    expect((await holder.release()).reason).toBe('lost');
  });

  it('names a folder that cannot be used, and does not wait for it', async () => {
    const directory = join(await temporaryFolder(), 'file');
    await writeFile(directory, '');
    const { server, client } = await setupOn(fileStorage({ directory }));
    const error = await failureOf(atomize(client.Post('/a'), { timeout: Infinity }));
    expect([error.reason, error.cause.code, server.requests]).toEqual(['store', 'ENOTDIR', []]);
  });
});

for (const library of REDIS_LIBRARIES) {
  describeWithRedis(`a lock on ${library}`, () => {
    const setupRedis = async options => {
      const redis = await startRedis();
      const connection = await redis.connect(library);
      const kill = async () => {
        await redis.kill();
        await eventually(() => !connection.isReady && connection.status !== 'ready');
      };
      return { redis, kill, ...(await setupOn(redisStorage(connection), options)) };
    };

    it('tells a Redis that is down from a lock that is taken', async () => {
      const { kill, server, client } = await setupRedis();
      await atomize(client.Post('/a'));
      await kill();
      const error = await failureOf(atomize(client.Post('/a'), { timeout: Infinity }));
      expect([error.reason, server.requests.length]).toEqual(['store', 1]);
      expect(error.message).toMatch('Redis is not connected');
    });

    it('gives up on a Redis that hangs, and gives back what it grants later', async () => {
      const { redis, client, isFree } = await setupRedis();
      await isFree();
      redis.signal('SIGSTOP');
      const error = await failureOf(atomize(client.Post('/a'), { timeout: 0, lease: 600_000 }));
      expect([error.reason, error.message]).toEqual(['store', expect.stringMatching('no answer')]);
      redis.signal('SIGCONT');
      await eventually(() => isFree());
    });

    it('aborts its request when it cannot be renewed', async () => {
      const { kill, hold } = await setupRedis();
      const holder = await hold({ lease: 1000 });
      await kill();
      expect((await holder.outcome).reason).toBe('lost');
      await eventually(() => holder.request.wasAborted);
    });

    it('keeps an answer that came in time, though it cannot be released', async () => {
      const onCacheError = vi.fn();
      const { kill, hold } = await setupRedis({ onCacheError });
      const holder = await hold({ lease: 600_000 });
      await kill();
      expect(await holder.release()).toEqual({ count: 1 });
      expect(`${onCacheError.mock.lastCall}`).toMatch('Redis is not connected');
    });

    it("says that Redis has lost it, and leaves the next holder's alone", async () => {
      const { redis, hold, isFree } = await setupRedis();
      const first = await hold({ channel: 'ann@example.com' });
      expect(await redis.admin.keys('*')).toEqual([expect.stringMatching(/^reqwell-lock:v1:[\w-]+$/)]);
      await redis.admin.flushall();
      await hold({ channel: 'ann@example.com' });
      expect([(await first.release()).reason, await isFree('ann@example.com')]).toEqual(['lost', false]);
    });
  });
}

describe("atomize on a store's own locker", () => {
  const storeWith = locker => Object.assign(new Map(), { locker });

  it('gives its refusal as the cause of a timeout, and gives back the part of a list that it took', async () => {
    const refusal = new Error('taken');
    const locker = { lock: name => name === 'b' && Promise.reject(refusal), unlock: vi.fn() };
    const { client } = await setupOn(storeWith(locker));
    const error = await failureOf(atomize(client.Post('/a'), { channel: ['b', 'a'], timeout: 0 }));
    expect([error.reason, error.cause, locker.unlock.mock.calls]).toEqual(['timeout', refusal, [['a']]]);
  });

  it('holds on until a handler is over, even after an abort', async () => {
    const locker = { lock: vi.fn(), unlock: vi.fn() };
    const { client } = await setupOn(storeWith(locker));
    const work = deferred();
    const method = atomize(new HookedMethod(client.Post('/a'), () => work.promise));
    const outcome = method.send();
    await quiet();
    method.abort();
    await quiet();
    expect(locker.unlock).not.toHaveBeenCalled();
    work.resolve('done');
    expect([await outcome, locker.unlock.mock.calls]).toEqual(['done', [['default']]]);
  });

  it('warns of options that have no effect', async () => {
    const warn = muteConsole('warn');
    const { client } = await setupOn(storeWith({ lock() {}, unlock() {} }));
    await atomize(client.Post('/a'), { lease: 1000, retries: 3 });
    expect(warn.mock.calls.flat()).toEqual([
      expect.stringMatching('`retries` has no effect'),
      expect.stringMatching('`lease` has no effect'),
    ]);
  });
});

it('atomize names bad input', async () => {
  const method = createClient({ l2Cache: fileStorage({ directory: await temporaryFolder() }) }).Get('/');
  expect(() => atomize(Promise.resolve())).toThrow('atomize: pass the method itself');
  for (const l2Cache of [undefined, new Map()])
    expect(() => atomize(createClient({ l2Cache }).Get('/'))).toThrow('no store that can lock');
  for (const channel of ['', [], ['a', undefined], {}]) expect(() => atomize(method, { channel })).toThrow('`channel`');
  for (const name of ['timeout', 'interval', 'lease'])
    expect(() => atomize(method, { [name]: -1 })).toThrow(`\`${name}\` must be`);
  expect(() => atomize(method, 'token')).toThrow('the options must be an object');
});
