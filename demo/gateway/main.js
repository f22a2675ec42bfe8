// A caching gateway: `npm run gateway`. Its settings are described in docs/servers.md.
import { Redis } from 'ioredis';
import { createClient } from 'reqwell';
import { sync } from 'reqwell/plugins';
import { createRateLimiter, fileStorage, redisChannel, redisStorage } from 'reqwell/server';
import { createGateway } from './gateway.js';
import { startSampleOrigin } from './sample-origin.js';

const { PORT = 3000, ORIGIN_URL, REDIS_URL, CACHE_DIRECTORY = 'node_modules/.cache/gateway' } = process.env;

const onRedis = async redis => {
  const channel = redisChannel(redis);
  await channel.ready;
  return { l2Cache: redisStorage(redis, { prefix: 'gateway:' }), plugins: [sync({ channel })] };
};

// Files have no channel to tell other processes of a write, so nothing is kept in memory.
const onFiles = directory => ({ l2Cache: fileStorage({ directory }), maxEntries: 0 });

const redis = REDIS_URL ? new Redis(REDIS_URL).on('error', error => console.error(`Redis: ${error}`)) : undefined;
const origin = ORIGIN_URL ?? (await startSampleOrigin());

const client = createClient({
  baseURL: origin,
  timeout: 5000,
  onCacheError: error => console.error(`Cache: ${error}`),
  ...(redis ? await onRedis(redis) : onFiles(CACHE_DIRECTORY)),
});

const limit = createRateLimiter({ points: 5, duration: 10_000, name: 'gateway', redis });

const gateway = createGateway(client, limit).listen(Number(PORT), '127.0.0.1', () => {
  console.log(`Gateway on http://127.0.0.1:${gateway.address().port}/products`);
  console.log(`It caches ${origin} in ${redis ? 'Redis' : CACHE_DIRECTORY}`);
});
