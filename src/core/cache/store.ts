import { isolate } from '../values/callbacks.ts';
import { startTimer } from '../values/timer.ts';
import type { Label } from './labels.ts';
import type { Selection } from './selection.ts';

/** What a store is given: the data, when it may be thrown away, and a header that starts with the format version. */
export type StoredValue = [data: unknown, expiresAt: number, ...header: unknown[]];

export interface StoreSettings {
  storeTimeout: number;
  onCacheError?: (error: unknown) => void;
}

export interface StoredEntry {
  data?: unknown;
  expiresAt: number;
  tag?: string | number;
  variant?: string;
  httpStatus?: number;
  /** On a server, a strong digest of its key, where the record's name is a weak one. */
  proof?: string;
  labels: Label[];
  /** When its request started, or when it was set. What happened since may have outdated it. */
  askedAt: number;
}

/** One level of the cache, kept in a store. Nothing here rejects or hangs. */
export interface Level {
  read(key: string): Promise<StoredEntry | void>;
  write(key: string, entry: StoredEntry, keepUntil: number): Promise<unknown>;
  remove(keys: string[], selection: Selection): Promise<unknown>;
}

export interface Levels {
  /** The app's own, in place of memory. */
  l1?: Level;
  l2?: Level;
}

interface StoreBase {
  get(key: string): unknown;
  set(key: string, value: StoredValue): unknown;
  /** Never called, since a store may hold more than one client's entries. */
  clear?(): unknown;
  /** @internal For a store that processes share, which has to keep the index in its own way. */
  createLevel?(this: void, store: Store, prefix: string, settings: StoreSettings): Level;
}

/** A place for cache entries. Each function may be async. A `Map` or an `LRUCache` is one as it is. */
export type Store = StoreBase & ({ remove(key: string): unknown } | { delete(key: string): unknown });

export const removeFrom = (store: Store, key: string): unknown =>
  'remove' in store ? store.remove(key) : store.delete(key);

export const reportStoreError = ({ onCacheError }: StoreSettings, error: unknown): void =>
  void isolate(() => onCacheError?.(error));

/** Rejects if the store's work takes too long. The work itself cannot be stopped. */
export const withinTimeout = <Result>(work: Promise<Result>, timeout: number): Promise<Result> =>
  new Promise((resolve, reject) => {
    const timer = startTimer(() => reject(new Error('storeTimeout passed')), timeout);
    void work.then(resolve, reject).then(() => clearTimeout(timer));
  });
