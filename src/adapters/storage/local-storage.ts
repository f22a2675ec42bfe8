import { NEVER } from '../../core/cache/policy.ts';
import type { Store } from '../../core/cache/store.ts';
import { decode, encode } from './codec.ts';
import { CACHE_KEYS, keysIn, setMakingRoom } from './make-room.ts';

/** Finding the oldest entries reads them all, so it frees room for many more at once. */
const EVICTED_SHARE = 0.2;

/** Entries from the oldest, and only then the lists that lead to them. */
const evictionOrder = (): string[] => {
  const askedAtOf = (key: string): number =>
    Number(/"askedAt":(\d+)}]$/.exec(localStorage.getItem(key)?.slice(-30) ?? '')?.[1] ?? NEVER);
  const records = keysIn(localStorage, CACHE_KEYS).map(key => ({ key, askedAt: askedAtOf(key) }));
  return records.sort((one, other) => one.askedAt - other.askedAt).map(({ key }) => key);
};

/** The default L2. A browser that blocks storage throws at the mere mention, so each call looks it up. */
export const localStore: Store = {
  get: key => decode(localStorage.getItem(key) ?? 'null'),
  set: (key, value) => setMakingRoom(localStorage, key, encode(value), evictionOrder, EVICTED_SHARE),
  remove: key => localStorage.removeItem(key),
};
