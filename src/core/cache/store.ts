import type { ClientSettings } from '../options.ts';
import type { Level } from './level.ts';

/** What a store is given: the data, when it may be thrown away, and a header that starts with the format version. */
export type StoredValue = [data: unknown, expiresAt: number, ...header: unknown[]];

export const FORMAT_VERSION = 1;

interface StoreBase {
  get(key: string): unknown;
  set(key: string, value: StoredValue): unknown;
  /** Never called, since a store may hold more than one client's entries. */
  clear?(): unknown;
  /** @internal For a store that processes share, which has to keep the index in its own way. */
  createLevel?(this: void, store: Store, prefix: string, settings: ClientSettings): Level;
}

/** A place for cache entries. Each function may be async. A `Map` or an `LRUCache` is one as it is. */
export type Store = StoreBase & ({ remove(key: string): unknown } | { delete(key: string): unknown });

/** Rejects if the store's work takes too long. The work itself cannot be stopped. */
export const withinTimeout = <Result>(work: Promise<Result>, timeout: number): Promise<Result> =>
  new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error('storeTimeout passed')), timeout);
    void work.then(resolve, reject).then(() => clearTimeout(timer));
  });
