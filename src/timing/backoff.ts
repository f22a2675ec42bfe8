import { isAbort, type RequestError } from '../core/send/error.ts';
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

const MONTHS = 'JanFebMarAprMayJunJulAugSepOctNovDec';

/** The three forms of RFC 9110, all of which are in GMT. `Date.parse` takes the last for local time, if it knows it. */
const HTTP_DATES = [
  /^\w+, (?<day>\d\d)[ -](?<month>\w{3})[ -](?<year>\d{2,4}) (?<time>[\d:]{8}) GMT$/,
  /^\w+ (?<month>\w{3}) +(?<day>\d\d?) (?<time>[\d:]{8}) (?<year>\d{4})$/,
];

const parseHttpDate = (text: string): number => {
  const parts = HTTP_DATES.map(form => form.exec(text)?.groups).find(Boolean);
  if (!parts) return Date.parse(text);
  const { day, month = '', year = '', time = '' } = parts;
  // Two digits stand for the year that is at most 50 ahead.
  const latest = new Date().getUTCFullYear() + 50;
  const fullYear = year.length > 2 ? Number(year) : latest - ((latest - Number(year)) % 100);
  return Date.UTC(fullYear, MONTHS.indexOf(month) / 3, Number(day), ...time.split(':').map(Number));
};

/** How long the server has asked to be left alone, in ms. */
const retryAfterOf = (error: unknown): number => {
  try {
    const asked = (error as RequestError).headers?.get('retry-after')?.trim() ?? '';
    return (/^[\d.]+$/.test(asked) ? Number(asked) * 1000 : parseHttpDate(asked) - Date.now()) || 0;
  } catch {
    // It is the app's own error, whose fields may be anything.
    return 0;
  }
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
