import { abortErrorOf } from '../core/send/error.ts';
import type { Method } from '../core/send/method.ts';
import { ignore } from '../core/values/callbacks.ts';
import { orFunction, rule, type Rules } from '../core/values/options.ts';
import { currentUserOf, hasChanged } from '../credentials/user.ts';
import type { Failure } from '../hooks/types.ts';
import { BACKOFF, backoffDelay, withRetries, type Backoff } from '../timing/backoff.ts';
import { wait } from '../timing/wait.ts';
import { readKnownOptions } from './checks.ts';
import { checkMethod, HookedMethod } from './hooked-method.ts';
import { RateLimitError } from './rate-limit-error.ts';

export interface RetryOptions {
  /** How many times to try again, or a function that decides each time. Default: 3. */
  retry?: number | ((error: Failure, retryTimes: number) => boolean);
  /** Default: `{ delay: 1000, multiplier: 1 }`. */
  backoff?: Backoff;
}

const RULES: Rules = {
  retry: orFunction(rule('a number of at least 0', count => typeof count === 'number' && count >= 0)),
  backoff: BACKOFF,
};

/**
 * Sends the method again after each failure, whatever its verb. An abort is never retried.
 *
 * @example
 * const prices = await retry(client.Get('/prices'), { retry: 5, backoff: { delay: 200, multiplier: 2 } });
 */
export const retry = <Data>(method: Method<Data>, options: RetryOptions = {}): HookedMethod<Data> => {
  checkMethod('retry', method);
  const { retry: limit = 3, backoff } = readKnownOptions('retry', RULES, options);

  return new HookedMethod(method, {
    around(sending, next) {
      const user = currentUserOf(method.client);
      return withRetries(
        () => next({ ...sending, isRetried: true }),
        async (error, retryTimes) => {
          const mayRetry =
            typeof limit === 'function'
              ? await Promise.resolve(limit(error as Failure, retryTimes))
              : retryTimes <= limit;
          const asked = error instanceof RateLimitError ? error.retryAfter : 0;
          if (!mayRetry || asked === Infinity) throw error;
          await wait(Math.max(backoffDelay(backoff, retryTimes, error), asked), sending.signal).catch(ignore);
          if (sending.signal.aborted) throw abortErrorOf(method);
          if (hasChanged(user)) throw error;
        },
      );
    },
  });
};
