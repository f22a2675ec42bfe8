import { ignore } from '../core/values/callbacks.ts';
import { orFunction, readOptions, rule } from '../core/values/options.ts';
import { currentUserOf, hasChanged } from '../credentials/user.ts';
import type { Failure } from '../hooks/types.ts';
import { BACKOFF, backoffDelay, withRetries, type Backoff } from '../timing/backoff.ts';
import { wait } from '../timing/wait.ts';
import { RateLimitError } from './rate-limit-error.ts';
import { throwIfAborted, WrappedMethod, type Sendable } from './wrapped-method.ts';

export interface RetryOptions {
  /** How many times to try again, or a function that decides each time. Default: 3. */
  retry?: number | ((error: Failure, retryTimes: number) => boolean);
  /** Default: `{ delay: 1000, multiplier: 1 }`. */
  backoff?: Backoff;
}

const COUNT_OR_FUNCTION = orFunction(rule('a number of at least 0', count => typeof count === 'number' && count >= 0));

/** Sends the method again after each failure, whatever its verb. An abort is never retried. */
export const retry = <Data>(method: Sendable<Data>, options: RetryOptions = {}): WrappedMethod<Data> => {
  const { retry: limit = 3, backoff } = readOptions<RetryOptions>(
    'retry',
    { retry: COUNT_OR_FUNCTION, backoff: BACKOFF },
    options,
    {},
  );

  return new WrappedMethod('retry', method, (sending, next) => {
    const user = currentUserOf(sending.method.client);
    return withRetries(
      () => next({ ...sending, isRetried: true }),
      async (error, retryTimes) => {
        const mayRetry =
          typeof limit === 'function'
            ? await Promise.resolve(limit(error as Failure, retryTimes))
            : retryTimes <= limit;
        if (!mayRetry) throw error;
        const asked = error instanceof RateLimitError ? error.retryAfter : 0;
        await wait(Math.max(backoffDelay(backoff, retryTimes, error), asked), sending.signal).catch(ignore);
        throwIfAborted(sending);
        if (hasChanged(user)) throw error;
      },
    );
  });
};
