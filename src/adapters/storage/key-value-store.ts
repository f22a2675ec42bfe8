import type { Store, StoredValue } from '../../core/cache/store.ts';
import { createSharedLevel } from './shared-level.ts';
import { hasExpired, type Shelf } from './shelf.ts';

/** A store for `l1Cache` or `l2Cache`. Values set directly are kept apart from the cache, until their own expiry. */
export interface KeyValueStore {
  /** Gives `undefined` for a value that is missing or has expired. */
  get(key: string): Promise<StoredValue | undefined>;
  set(key: string, value: StoredValue): Promise<void>;
  remove(key: string): Promise<void>;
}

export interface Values extends Omit<KeyValueStore, 'get'> {
  get(key: string): Promise<unknown>;
}

export const createKeyValueStore = (values: Values, shelfFor: (prefix: string) => Shelf): KeyValueStore => {
  const store: KeyValueStore & Store = {
    ...values,
    async get(key) {
      const value = (await values.get(key)) ?? undefined;
      return hasExpired(value) ? undefined : (value as StoredValue | undefined);
    },
    createLevel: (_store, prefix, settings) => createSharedLevel(shelfFor(prefix), settings),
  };
  return store;
};
