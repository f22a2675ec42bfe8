import { NEVER } from '../../../core/cache/policy.ts';
import { decode, encode } from '../codec.ts';
import { createKeyValueStore, type KeyValueStore, type Values } from '../key-value-store.ts';
import { FORMAT_VERSION } from '../shelf.ts';
import { useConnection, type RedisConnection } from './connection.ts';
import { createRedisShelf } from './redis-shelf.ts';

export interface RedisStorageOptions {
  /** Goes in front of every key. Default: none, so keys start with `reqwell`. */
  prefix?: string;
}

/** A store in Redis that many servers can share. The connection stays the caller's to open and to close. */
export const redisStorage = (connection: RedisConnection, { prefix = '' }: RedisStorageOptions = {}): KeyValueStore => {
  const redis = useConnection(connection, 'redisStorage');

  const values: Values = {
    get: async key => decode(((await redis.command('get', prefix + key)) as string | null) ?? 'null'),
    async set(key, value) {
      const [, expiresAt] = value;
      // With no expiry at all, the `volatile` eviction policies leave it alone.
      const expiry = expiresAt < NEVER ? ['PX', `${Math.max(1, Math.ceil(expiresAt - Date.now()))}`] : [];
      await redis.command('set', prefix + key, encode(value), ...expiry);
    },
    remove: async key => void (await redis.command('del', prefix + key)),
  };

  return createKeyValueStore(values, own => createRedisShelf(redis, `${prefix}${own}v${FORMAT_VERSION}:`));
};
