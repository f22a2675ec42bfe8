import type { RequestError } from './error.ts';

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

export const backoffDelay = (backoff: Backoff = {}, retryTimes: number, error: unknown): number => {
  const {
    multiplier = 1,
    delay = 1000,
    startQuiver = 0,
    endQuiver = 'startQuiver' in backoff ? 1 : 0,
    maxDelay = Infinity,
  } = backoff;
  const jittered =
    delay * multiplier ** (retryTimes - 1) * (1 + startQuiver + Math.random() * (endQuiver - startQuiver));
  // Seconds, or a date.
  const retryAfter = (error as RequestError | undefined)?.headers?.get('retry-after') as string;
  const asked = +retryAfter * 1000 || Date.parse(retryAfter) - Date.now() || 0;
  // A timer set for longer than this fires at once.
  return Math.min(Math.max(Math.min(jittered, maxDelay), asked), 2 ** 31 - 1) | 0;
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
      if ((error as RequestError | undefined)?.kind === 'abort') throw error;
      await wait(error, retryTimes);
    }
  }
};
