import { createStore, del, get, promisifyRequest, set } from 'idb-keyval';
import { createKeyValueStore, type KeyValueStore } from '../key-value-store.ts';
import { createBrowserShelf, type Table, type Transact } from './browser-shelf.ts';

export interface IndexedDbStorageOptions {
  /** The name of the database. Default: `reqwell`. */
  name?: string;
}

const tableOf = (store: IDBObjectStore): Table => ({
  keys: prefix => promisifyRequest(store.getAllKeys(IDBKeyRange.bound(prefix, `${prefix}\uffff`))) as Promise<string[]>,
  get: key => promisifyRequest(store.get(key)),
  set: (key, value) => void store.put(value, key),
  delete: key => void store.delete(key),
});

/**
 * A store in IndexedDB that tabs can share. It holds whatever the browser can clone, Blobs included.
 *
 * @example
 * const client = createClient({ l2Cache: indexedDbStorage(), cacheFor: { GET: { mode: 'restore' } } });
 */
export const indexedDbStorage = ({ name = 'reqwell' }: IndexedDbStorageOptions = {}): KeyValueStore => {
  const database = createStore(name, 'records');

  const transact: Transact = (mode, work) =>
    database(mode, async store => {
      const [result] = await Promise.all([work(tableOf(store)), promisifyRequest(store.transaction)]);
      return result;
    });

  return createKeyValueStore(
    {
      get: async key => get(key, database),
      set: async (key, value) => set(key, value, database),
      remove: async key => del(key, database),
    },
    prefix => createBrowserShelf(transact, prefix),
  );
};
