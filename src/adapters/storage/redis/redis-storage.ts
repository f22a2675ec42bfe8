import { NEVER } from '../../../core/cache/policy.ts';
import { decode, encode } from '../codec.ts';
import { isDurableKey } from '../durable.ts';
import { createKeyValueStore, type KeyValueStore, type Values } from '../key-value-store.ts';
import { withSharing } from '../sharing.ts';
import { FORMAT_VERSION } from '../shelf.ts';
import { useConnection, type RedisConnection } from './connection.ts';
import { createRedisLocks } from './redis-locks.ts';
import { createRedisShelf } from './redis-shelf.ts';

export interface RedisStorageOptions {
  /** Goes in front of every key. Default: none, so keys start with `reqwell`. */
  prefix?: string;
}

const ADOPT = `
if redis.call('EXISTS', ARGV[1]) == 1 then redis.call('RENAMENX', ARGV[1], KEYS[1]) end
return redis.call('GET', KEYS[1])
`;

/**
 * A store in Redis that many servers can share. The connection stays the caller's to open and to close.
 *
 * @example
 * const client = createClient({ l2Cache: redisStorage(new Redis(), { prefix: 'shop:' }) });
 */
export const redisStorage = (connection: RedisConnection, { prefix = '' }: RedisStorageOptions = {}): KeyValueStore => {
  const redis = useConnection(connection, 'redisStorage');

  /** Version 1 left out the `keyPrefix` of `redis`. Its cache cannot be told from another app's, but its queues and drafts must not be lost. */
  const adoptUnprefixed = async (key: string): Promise<unknown> =>
    redis.keyPrefix && isDurableKey(key) ? redis.script(ADOPT, prefix + key, prefix + key) : null;

  const values: Values = {
    async get(key) {
      const text = (await redis.onKey('get', prefix + key)) ?? (await adoptUnprefixed(key));
      return decode((text as string | null) ?? 'null');
    },
    async set(key, value) {
      const [, expiresAt] = value;
      // With no expiry at all, the `volatile` eviction policies leave it alone.
      const expiry = expiresAt < NEVER ? ['PX', `${Math.max(1, Math.ceil(expiresAt - Date.now()))}`] : [];
      await redis.onKey('set', prefix + key, encode(value), ...expiry);
    },
    remove: async key => void (await redis.onKey('del', prefix + key)),
  };

  const store = createKeyValueStore(values, own => createRedisShelf(redis, `${prefix}${own}v${FORMAT_VERSION}:`));
  const place = { redis, prefix };
  return withSharing(store, { locks: createRedisLocks(place), place });
};
