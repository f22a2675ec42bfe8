import type { Store } from '../../core/cache/store.ts';
import { decode, encode } from './codec.ts';

/** The default L2. A browser that blocks storage throws at the mere mention, so each call looks it up. */
export const localStore: Store = {
  get: key => decode(localStorage.getItem(key)!),
  set: (key, value) => localStorage.setItem(key, encode(value)),
  remove: key => localStorage.removeItem(key),
};
