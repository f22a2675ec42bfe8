import { backoffDelay, withRetries, type Backoff } from '../core/retry.ts';
import type { Failure } from '../hooks/types.ts';
import { RateLimitError } from './rate-limit-error.ts';
import { throwIfAborted, WrappedMethod, type Sendable } from './wrapped-method.ts';

export interface RetryOptions {
  /** How many times to try again, or a function that decides each time. Default: 3. */
  retry?: number | ((error: Failure, retryTimes: number) => boolean);
  /** Default: `{ delay: 1000, multiplier: 1 }`. */
  backoff?: Backoff;
}

/** A timer set for longer than this fires at once. */
const LONGEST_WAIT = 2 ** 31 - 1;

/** Ends early if the signal aborts. */
const wait = (time: number, signal: AbortSignal): Promise<void> =>
  new Promise(resolve => {
    const end = (): void => {
      clearTimeout(timer);
      signal.removeEventListener('abort', end);
      resolve();
    };
    const timer = setTimeout(end, Math.min(time, LONGEST_WAIT));
    signal.addEventListener('abort', end);
    if (signal.aborted) end();
  });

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
        await wait(Math.max(backoffDelay(backoff, retryTimes, error), asked), sending.signal);
        throwIfAborted(sending);
      },
    ),
  );
};
