import { inLine } from '../../../timing/in-line.ts';
import { decode, encode } from '../codec.ts';
import { createKeyValueStore, type KeyValueStore } from '../key-value-store.ts';
import { CACHE_KEYS, keysIn, setMakingRoom } from '../make-room.ts';
import { createBrowserShelf, type Table, type Transact } from './browser-shelf.ts';
import { cardOf, MARKS } from './cards.ts';

/** Expired records first, then entries from the oldest. A mark that still counts stays. */
const evictionOrder = (storage: Storage): string[] => {
  const cards = keysIn(storage, CACHE_KEYS).map(cardOf);
  const now = Date.now();
  return [
    ...cards.filter(card => card.keepUntil <= now),
    ...cards.filter(card => card.keepUntil > now && card.name !== MARKS).sort((one, other) => one.at - other.at),
  ].map(card => card.key);
};

/**
 * A store in `localStorage` or `sessionStorage` that tabs can share. When it is full, old cache entries make room.
 *
 * @example
 * const client = createClient({ l2Cache: webStorage(localStorage), cacheFor: { GET: { mode: 'restore' } } });
 */
export const webStorage = (storage: Storage): KeyValueStore => {
  if (typeof storage?.key !== 'function') throw new TypeError('webStorage: pass `localStorage` or `sessionStorage`.');

  const table: Table = {
    keys: prefix => keysIn(storage, prefix),
    get: key => decode(storage.getItem(key) ?? 'null'),
    set: (key, value) => setMakingRoom(storage, key, encode(value), () => evictionOrder(storage)),
    delete: key => storage.removeItem(key),
  };

  const transact: Transact = (_mode, work) => inLine('web storage', () => work(table));

  return createKeyValueStore(
    {
      // Not queued, so that what is set while the page closes is stored.
      get: async key => table.get(key),
      set: async (key, value) => table.set(key, value),
      remove: async key => table.delete(key),
    },
    prefix => createBrowserShelf(transact, prefix),
  );
};
