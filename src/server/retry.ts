import { ignore } from '../core/isolate.ts';
import { backoffDelay, withRetries, type Backoff } from '../core/retry.ts';
import { wait } from '../core/wait.ts';
import type { Failure } from '../hooks/types.ts';
import { RateLimitError } from './rate-limit-error.ts';
import { throwIfAborted, WrappedMethod, type Sendable } from './wrapped-method.ts';

export interface RetryOptions {
  /** How many times to try again, or a function that decides each time. Default: 3. */
  retry?: number | ((error: Failure, retryTimes: number) => boolean);
  /** Default: `{ delay: 1000, multiplier: 1 }`. */
  backoff?: Backoff;
}

/** Sends the method again after each failure, whatever its verb. An abort is never retried. */
export const retry = <Data>(method: Sendable<Data>, options: RetryOptions = {}): WrappedMethod<Data> => {
  const { retry: rule = 3, backoff } = options;
  if (typeof rule !== 'function' && !(typeof rule === 'number' && rule >= 0))
    throw new TypeError(`retry: \`retry\` must be a number of at least 0 or a function, but is ${String(rule)}.`);

  return new WrappedMethod('retry', method, (sending, next) =>
    withRetries(
      () => next({ ...sending, isRetried: true }),
      async (error, retryTimes) => {
        if (!(typeof rule === 'function' ? rule(error as Failure, retryTimes) : retryTimes <= rule)) throw error;
        const asked = error instanceof RateLimitError ? error.retryAfter : 0;
        await wait(Math.max(backoffDelay(backoff, retryTimes, error), asked), sending.signal).catch(ignore);
        throwIfAborted(sending);
      },
    ),
  );
};
