import { whenReady, type Awaitable } from '../values/callbacks.ts';
import { toNumber } from '../values/options.ts';

export type CacheMode = 'memory' | 'restore';

/** A lifetime in ms, or the moment it ends. */
export type Expiry = number | Date | null;

/** How the answers to one request are cached. A request that is not cached has none. */
export interface Policy {
  mode?: CacheMode;
  expire: Expiry | ((mode: CacheMode) => Awaitable<Expiry | undefined>);
  staleFor: number;
  tag?: string | number;
  /** Whether the app's own L1, if there is one, takes the place of memory. */
  usesOwnL1: boolean;
}

/** When an answer expires in L1 and in L2. Each is missing if that level is not to keep it. */
export type Expiries = Partial<Record<CacheMode, number>>;

/** The latest time that a Date can hold. It stands for `Infinity`, which JSON lacks. */
export const NEVER = 8.64e15;

const toTime = (expiry: Expiry | undefined): number | undefined => {
  if (!expiry) return undefined;
  const time = expiry instanceof Date ? expiry.getTime() : Date.now() + toNumber(expiry);
  if (Number.isNaN(time)) throw new TypeError('cacheFor: `expire` must give a number of ms or a Date.');
  return Math.min(time, NEVER);
};

export const expiryOf = (policy: Policy | undefined, mode: CacheMode): Awaitable<number | undefined> => {
  const expire = policy?.expire;
  return whenReady(typeof expire === 'function' ? expire(mode) : expire, toTime);
};

/** Asked before an answer is kept, so that keeping it takes no time in which it could be outdated. */
export const expiriesOf = (policy: Policy | undefined, withL2: boolean): Awaitable<Expiries> =>
  whenReady(expiryOf(policy, 'memory'), memory =>
    whenReady(withL2 ? expiryOf(policy, 'restore') : undefined, restore => ({ memory, restore })),
  );
