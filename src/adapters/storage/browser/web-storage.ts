import { inLine } from '../../../core/in-line.ts';
import { decode, encode } from '../codec.ts';
import { createKeyValueStore, type KeyValueStore } from '../key-value-store.ts';
import { createBrowserShelf, type Table, type Transact } from './browser-shelf.ts';
import { CACHE_KEYS, cardOf, MARKS, type Card } from './cards.ts';

const isFull = (error: unknown): boolean => (error as Error | undefined)?.name === 'QuotaExceededError';

const keysIn = (storage: Storage, prefix: string): string[] =>
  Array.from({ length: storage.length }, (_, index) => storage.key(index) ?? '').filter(key => key.startsWith(prefix));

/** Expired records first, then entries from the oldest. A mark that still counts stays. */
const evictionOrder = (storage: Storage): Card[] => {
  const cards = keysIn(storage, CACHE_KEYS).map(cardOf);
  const now = Date.now();
  return [
    ...cards.filter(card => card.keepUntil <= now),
    ...cards.filter(card => card.keepUntil > now && card.name !== MARKS).sort((one, other) => one.at - other.at),
  ];
};

const setMakingRoom = (storage: Storage, key: string, text: string): void => {
  const evicted: [key: string, text: string][] = [];
  let candidates: Card[] | undefined;
  for (;;) {
    try {
      return storage.setItem(key, text);
    } catch (error) {
      const candidate = isFull(error) && (candidates ??= evictionOrder(storage)).shift();
      if (!candidate) {
        // A value that can never fit must not cost the whole cache.
        for (const record of evicted) storage.setItem(...record);
        throw error;
      }
      evicted.push([candidate.key, storage.getItem(candidate.key) ?? '']);
      storage.removeItem(candidate.key);
    }
  }
};

/** A store in `localStorage` or `sessionStorage` that tabs can share. When it is full, old cache entries make room. */
export const webStorage = (storage: Storage): KeyValueStore => {
  if (typeof storage?.key !== 'function') throw new TypeError('webStorage: pass `localStorage` or `sessionStorage`.');

  const table: Table = {
    keys: prefix => keysIn(storage, prefix),
    get: key => decode(storage.getItem(key) ?? 'null'),
    set: (key, value) => setMakingRoom(storage, key, encode(value)),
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
