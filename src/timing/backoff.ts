import { isAbort, type RequestError } from '../core/send/error.ts';
import { hasFunction } from '../core/values/kinds.ts';
import { COUNT, nested, TIME, type Rule, type Rules } from '../core/values/options.ts';
import { LONGEST_DELAY } from '../core/values/timer.ts';

export interface Backoff {
  /** The first wait, in ms. */
  delay?: number;
  /** What each wait is multiplied by for the next. */
  multiplier?: number;
  /** The least share of the wait that is added at random, from 0 to 1. Default: 0. */
  startQuiver?: number;
  /** The greatest share. Default: 1 if `startQuiver` is set, else 0. */
  endQuiver?: number;
  /** The longest wait, in ms, unless the server asks for more. Default: no limit. */
  maxDelay?: number;
}

export const BACKOFF_RULES: Rules = {
  delay: TIME,
  multiplier: COUNT,
  startQuiver: COUNT,
  endQuiver: COUNT,
  maxDelay: TIME,
};

export const BACKOFF = /* @__PURE__ */ nested('backoff', BACKOFF_RULES);

/** How many times to try again, where `false` is none. */
export const RETRY_COUNT: Rule = {
  expected: 'a number of at least 0',
  read: value => (value === false ? 0 : COUNT.read(value)),
};

/** How long the server has asked to be left alone, in ms. */
const retryAfterOf = (error: unknown): number => {
  const headers = (error as RequestError | undefined)?.headers;
  // Seconds, or a date.
  const asked = (hasFunction(headers, 'get') && headers?.get('retry-after')) || '';
  return Number(asked) * 1000 || Date.parse(asked) - Date.now() || 0;
};

export const backoffDelay = (backoff: Backoff = {}, retryTimes: number, error: unknown): number => {
  const {
    multiplier = 1,
    delay = 1000,
    startQuiver = 0,
    endQuiver = 'startQuiver' in backoff ? 1 : 0,
    maxDelay = Infinity,
  } = backoff;
  const quiver = startQuiver + Math.random() * (endQuiver - startQuiver);
  // Nothing times an overflow is `NaN`.
  const own = Math.min(delay * multiplier ** (retryTimes - 1) * (1 + quiver) || 0, maxDelay);
  return Math.floor(Math.min(Math.max(own, retryAfterOf(error)), LONGEST_DELAY));
};

/** The one retry loop. After a failure, `wait` resolves when it is time to try again, or throws to give up. */
export const withRetries = async <Result>(
  attempt: () => Promise<Result>,
  wait: (error: unknown, retryTimes: number) => Promise<unknown>,
): Promise<Result> => {
  for (let retryTimes = 1; ; retryTimes++) {
    try {
      return await attempt();
    } catch (error) {
      if (isAbort(error)) throw error;
      await wait(error, retryTimes);
    }
  }
};
