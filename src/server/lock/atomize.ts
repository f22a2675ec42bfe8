import { reportStoreError } from '../../core/cache/store.ts';
import type { Method } from '../../core/send/method.ts';
import { rule, TIME, type Rules } from '../../core/values/options.ts';
import { LONGEST_DELAY } from '../../core/values/timer.ts';
import { readKnownOptions, warnOfNoEffect } from '../checks.ts';
import { checkMethod, HookedMethod } from '../hooked-method.ts';
import { putOff } from '../put-off.ts';
import { locksOf } from './store-locks.ts';
import { withLock } from './with-lock.ts';

export interface AtomizeOptions {
  /** The name of the lock, or of several to hold at once. Default: `default`. */
  channel?: string | readonly string[];
  /** How long to wait for the lock, in ms. With 0 it tries once. Default: 5,000. */
  timeout?: number;
  /** The longest pause between two tries, in ms. Default: 100. */
  interval?: number;
  /** How long the lock outlasts a holder that has died, in ms. One that lives renews it. Default: 5,000. */
  lease?: number;
}

const isName = (name: unknown): boolean => typeof name === 'string' && name !== '';

const RULES: Rules = {
  channel: rule('a name, or a list of at least one', given =>
    Array.isArray(given) ? given.length > 0 && given.every(isName) : isName(given),
  ),
  timeout: TIME,
  interval: TIME,
  lease: rule(
    `a whole number of ms from 100 to ${LONGEST_DELAY}`,
    time => Number.isInteger(time) && Number(time) >= 100 && Number(time) <= LONGEST_DELAY,
  ),
};

/**
 * Sends the method under a lock, which all who share its client's `l2Cache` take turns to hold.
 * If the lock cannot be had or kept, it rejects with a `LockError`.
 *
 * @example
 * const token = await atomize(client.Get('/token'), { channel: 'token' });
 */
export const atomize = <Data>(method: Method<Data>, options: AtomizeOptions = {}): HookedMethod<Data> => {
  checkMethod('atomize', method);
  const given = readKnownOptions<AtomizeOptions>('atomize', RULES, options);
  const { channel = 'default', timeout = 5000, interval = 100, lease = 5000 } = given;
  const settings = method.client.options;
  const locks = settings.l2Cache && locksOf(settings.l2Cache);
  if (!locks)
    throw new TypeError(
      'atomize: the client has no store that can lock. Set `l2Cache` to a redisStorage or a fileStorage.',
    );
  if (locks.hasOwnLease && 'lease' in given) warnOfNoEffect('atomize', 'lease', "on a store's own `locker`");

  const channels = [...new Set([channel].flat())];
  const report = (error: unknown): void => reportStoreError(settings, error);
  const terms = { user: 'atomize', channels, timeout, interval, lease, report };

  return new HookedMethod(method, {
    around: (sending, next) =>
      putOff(method, sending.signal, checkUser =>
        withLock(locks, { ...terms, signal: sending.signal }, async signal => {
          checkUser();
          return next({ ...sending, signal });
        }),
      ),
  });
};
