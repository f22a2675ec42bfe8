import { NEVER } from '../../core/cache/policy.ts';
import { bucketCountOf, membersOf, type StoredRecord } from '../../core/cache/records.ts';
import type { Store } from '../../core/cache/store.ts';
import { decode, encode } from './codec.ts';
import { CACHE_KEYS, keysIn, setMakingRoom } from './make-room.ts';

/** Finding the oldest entries reads them all, so it frees room for many more at once. */
const EVICTED_SHARE = 0.2;

/** The lists that lead to an entry are written just before it, and must not be taken for empty meanwhile. */
let latestKeys: string[] = [];
const LATEST_COUNT = 16;

/** An entry is as old as its request, and a list as its newest member, so that it goes right after that. */
const evictionOrder = (): string[] => {
  const times = new Map<string, number>();
  const timeOf = (key: string): number => {
    const time = times.get(key) ?? readTime(key);
    times.set(key, time);
    return time;
  };
  const readTime = (key: string): number => {
    const text = localStorage.getItem(key) ?? '';
    const askedAt = /"askedAt":(\d+)}]$/.exec(text.slice(-30))?.[1];
    if (askedAt) return Number(askedAt);
    try {
      const list = JSON.parse(text) as StoredRecord;
      const prefix = key.split(':', 3).join(':');
      // The marks of `webStorage` are no lists, and the first bucket of a list leads to all the others.
      if (!Array.isArray(list) || bucketCountOf(list) > 1 || latestKeys.includes(key)) return NEVER;
      return Math.max(0, ...Object.keys(membersOf(list)).map(member => timeOf(`${prefix}:${member}`))) + 0.1;
    } catch {
      // It is gone, or damaged.
      return 0;
    }
  };
  return keysIn(localStorage, CACHE_KEYS).sort((one, other) => timeOf(one) - timeOf(other));
};

/** The default L2. A browser that blocks storage throws at the mere mention, so each call looks it up. */
export const localStore: Store = {
  get: key => decode(localStorage.getItem(key) ?? 'null'),
  set(key, value) {
    setMakingRoom(localStorage, key, encode(value), evictionOrder, EVICTED_SHARE);
    latestKeys = [key, ...latestKeys].slice(0, LATEST_COUNT);
  },
  remove: key => localStorage.removeItem(key),
};
