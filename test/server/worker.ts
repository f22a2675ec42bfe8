// One server of several, which a test drives by messages.
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { createClient, setCache } from 'reqwell';
import { sync } from 'reqwell/plugins';
import {
  atomize,
  retry,
  createCaptchaProvider,
  createRateLimiter,
  fileStorage,
  RateLimitError,
  redisChannel,
  redisStorage,
} from 'reqwell/server';

let client, store, redis, load;
const heard = { saves: 0, errors: 0 };

const connect = async (library, url) => {
  if (library === 'redis')
    return (await import('redis'))
      .createClient({ url })
      .on('error', () => {})
      .connect();
  const connection = new (await import('ioredis')).Redis(url).on('error', () => {});
  await once(connection, 'ready');
  return connection;
};

const item = id => client.Get(`/items/${id}`, { hitSource: id % 2 ? 'save' : /^sav/ });

const commands = {
  async start({ baseURL, directory, redisUrl, library, skew = 0 }) {
    const { now } = Date;
    Date.now = () => now() + skew;
    redis = redisUrl && (await connect(library, redisUrl));
    const channel = redis && redisChannel(redis);
    await channel?.ready;
    store = redis ? redisStorage(redis) : fileStorage({ directory });
    client = createClient({
      baseURL,
      l2Cache: store,
      // Without a channel, an L1 would rightly go on serving what another process has invalidated.
      maxEntries: redis ? 1000 : 0,
      cacheFor: { GET: { mode: 'restore', expire: 600_000 } },
      storeTimeout: 5000,
      onCacheError: () => heard.errors++,
      plugins: channel ? [sync({ channel })] : [],
    });
    channel?.addEventListener('message', ({ data }) => data.includes('"ssave"') && heard.saves++);
  },
  heard: () => heard,
  read: ids => Promise.all(ids.map(async id => (await item(id)).version)),
  save: async () => (await client.Post('/items', {}, { name: 'save' })).version,

  /** Reads at up to 600 a second, until `stopLoad` gives the failures. */
  startLoad(ids) {
    load = { reads: 0 };
    const loop = async () => {
      while (!load.isOver) {
        await item(ids[load.reads++ % ids.length]);
        await setTimeout(5);
      }
    };
    load.done = Promise.allSettled([loop(), loop(), loop()]);
  },
  reads: () => load.reads,
  async stopLoad() {
    load.isOver = true;
    return (await load.done).flatMap(({ reason }) => (reason ? [`${reason}`] : []));
  },

  /** Rewrites one large entry and one large value until it is killed. */
  async keepWriting(size) {
    const write = async round => {
      const text = `${round % 10}`.repeat(size);
      await Promise.all([store.set('large', [text, 8.64e15, 1]), setCache(client.Get('/large'), text)]);
    };
    await write(0);
    void (async () => {
      for (let round = 1; ; round++) await write(round);
    })();
  },

  /** Gives `sent`, or why the lock failed. */
  sendLocked: (path, options, retryOptions = { retry: 0 }) =>
    atomize(retry(client.Post(path), retryOptions), options).then(
      () => 'sent',
      error => error.reason ?? `${error}`,
    ),
  readLocked: path => atomize(client.Get(path), { interval: 10, timeout: 30_000 }),

  async verifyCode(times, code) {
    const { verifyCaptcha } = createCaptchaProvider({ store });
    return (await Promise.all(Array.from({ length: times }, () => verifyCaptcha(code, 'ann')))).filter(Boolean).length;
  },

  async sendLimited(times, options) {
    const limit = createRateLimiter({ ...options, ...(redis ? { redis } : { storage: store }) });
    const sends = Array.from({ length: times }, () => limit(client.Post('/limited'), { key: 'user' }).send());
    return (await Promise.allSettled(sends)).filter(({ reason }) => reason instanceof RateLimitError).length;
  },
};

process.on('message', async ({ id, name, args }) => {
  try {
    process.send({ id, result: await commands[name](...args) });
  } catch (error) {
    process.send({ id, error: `${error}` });
  }
});
process.on('disconnect', () => process.exit());
