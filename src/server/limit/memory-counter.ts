import type { RateLimiterMemory, RateLimiterRes } from 'rate-limiter-flexible';
import { openInMemory } from '../ledger.ts';
import { createLedgerCounter, type Counter, type Tally } from './counter.ts';

/** The library forgets a count by a timer, and one set for longer than this fires at once. */
const LONGEST_TIME = 2 ** 31 - 1;

export const checkTimeInMemory = (user: string, time: number): void => {
  if (time > LONGEST_TIME && time < Infinity)
    throw new TypeError(
      `${user}: a count in memory lasts 24 days at most. Pass \`redis\` or \`storage\` for a longer one.`,
    );
};

const load = async (duration: number): Promise<RateLimiterMemory> => {
  const library = await import('rate-limiter-flexible').catch((cause: unknown) => {
    throw new Error('createRateLimiter needs another package. Run `npm install rate-limiter-flexible`.', { cause });
  });
  return new library.RateLimiterMemory({ points: 0, duration: duration / 1000 });
};

const toTally = ({ consumedPoints, msBeforeNext, isFirstInDuration }: RateLimiterRes): Tally => ({
  consumed: consumedPoints,
  timeLeft: msBeforeNext === -1 ? Infinity : Math.max(1, Math.ceil(msBeforeNext)),
  isNew: isFirstInDuration,
});

/** Counts with rate-limiter-flexible, in windows of `duration` ms. */
export const createMemoryCounter = (duration: number): Counter => {
  let loading: Promise<RateLimiterMemory> | undefined;
  const limiter = (): Promise<RateLimiterMemory> => (loading ??= load(duration));

  const set: Counter['set'] = async (key, consumed, lifetime) => {
    checkTimeInMemory('createRateLimiter', lifetime);
    return (await limiter()).set(key, consumed, lifetime < Infinity ? lifetime / 1000 : 0);
  };

  return {
    set,
    async get(key) {
      const count = await (await limiter()).get(key);
      return count ? toTally(count) : undefined;
    },
    async add(key, points, window) {
      const tally = toTally(await (await limiter()).penalty(key, points));
      // The library's own block would also cut a longer window short, and let more through than `points`.
      const goesOver = tally.consumed - points <= window.points && tally.consumed > window.points;
      if (!goesOver || tally.timeLeft >= window.blockDuration) return tally;
      await set(key, tally.consumed, window.blockDuration);
      return { ...tally, timeLeft: window.blockDuration };
    },
    delete: async key => (await limiter()).delete(key),
    bookTurn: createLedgerCounter(openInMemory).bookTurn,
  };
};
