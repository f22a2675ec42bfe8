import { useConnection, type RedisConnection } from '../adapters/storage/redis/connection.ts';
import { sharingOf, type RedisPlace } from '../adapters/storage/sharing.ts';
import type { Store } from '../core/cache/store.ts';
import { warnOfNoEffect } from './checks.ts';
import { openInMemory, openInStore, type OpenLedger } from './ledger.ts';

/** Where a limiter keeps its counts, or a provider its codes. On Redis each step is a script, and needs no lock. */
export type Home = RedisPlace | OpenLedger;

interface HomeOptions {
  name?: string;
  keyPrefix?: string;
  redis?: RedisConnection;
}

export const nameOf = (user: string, { name, keyPrefix }: HomeOptions): string => {
  if (name !== undefined && keyPrefix !== undefined) warnOfNoEffect(user, 'keyPrefix', 'beside `name`');
  return name ?? keyPrefix ?? 'default';
};

/** `prefix` goes in front of each key, after the store's own. */
export const homeIn = (user: string, prefix: string, store: Store): Home => {
  const place = sharingOf(store)?.place;
  return place ? { redis: place.redis, prefix: place.prefix + prefix } : openInStore(user, store, prefix);
};

/** The home that the options ask for. `storeOption` is the name of the one that gave the store. */
export const chooseHome = (
  user: string,
  prefix: string,
  { redis, store, storeOption }: { redis?: RedisConnection; store?: Store; storeOption: string },
): Home => {
  if (redis && store) warnOfNoEffect(user, storeOption, 'beside `redis`');
  if (redis) return { redis: useConnection(redis, user), prefix };
  return store ? homeIn(user, prefix, store) : openInMemory;
};
