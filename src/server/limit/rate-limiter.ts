import type { RedisConnection } from '../../adapters/storage/redis/connection.ts';
import type { Store } from '../../core/cache/store.ts';
import { allClients } from '../../core/client/clients.ts';
import { STORE } from '../../core/client/options.ts';
import type { Method } from '../../core/send/method.ts';
import { isPlain } from '../../core/values/kinds.ts';
import { ANYTHING, FLAG, TEXT, TIME, type Rules } from '../../core/values/options.ts';
import { isAlovaClient } from '../alova-client.ts';
import { checkWholeNumbers, digestOfKey, readKnownOptions, warnOfNoEffect } from '../checks.ts';
import { chooseHome, homeIn, nameOf, type Home } from '../home.ts';
import { checkMethod } from '../hooked-method.ts';
import { createLedgerCounter, type Counter } from './counter.ts';
import { LimitedMethod } from './limited-method.ts';
import { checkTimeInMemory, createMemoryCounter } from './memory-counter.ts';
import { createRedisCounter } from './redis-counter.ts';

export interface RateLimiterOptions {
  /** How many sends each key may make in one `duration`. Default: 4. */
  points?: number;
  /** The length of the window that a key's first send opens, in ms. With 0, which needs `storage`, it never ends. Default: 4,000. */
  duration?: number;
  /** The least time that a key is refused once it goes over the limit, in ms. Default: 0. */
  blockDuration?: number;
  /** Makes a key's sends wait, so that they are `duration / points` apart. Default: false. */
  execEvenly?: boolean;
  /** Keeps those sends at least this far apart, in ms. Default: 0. */
  execEvenlyMinDelayMs?: number;
  /** Limiters of one name in one store or Redis share their counts. Default: `default`. */
  name?: string;
  /** alova's word for `name`. */
  keyPrefix?: string;
  /** Where to count. Default: this limiter's own memory, or the `l2Cache` of a client that `createAlova` made. */
  storage?: Store;
  /** A connection to count on, in place of `storage`. */
  redis?: RedisConnection;
}

export interface LimitOptions<Given = Method> {
  /** Whose count it is. A function is asked at each use. Default: one count for all that give none. */
  key?: string | number | ((method: Given) => string | number);
}

export type Limit = <Data, Given extends Method<Data> = Method<Data>>(
  method: Given & Method<Data>,
  options?: LimitOptions<Given>,
) => LimitedMethod<Data>;

const USER = 'createRateLimiter';

const RULES: Rules = {
  points: ANYTHING,
  duration: ANYTHING,
  blockDuration: ANYTHING,
  execEvenly: FLAG,
  execEvenlyMinDelayMs: TIME,
  name: TEXT,
  keyPrefix: TEXT,
  storage: STORE,
  redis: ANYTHING,
};

const counterIn = (home: Home): Counter => ('redis' in home ? createRedisCounter(home) : createLedgerCounter(home));

const keyReader = <Given extends Method>(method: Given, options: LimitOptions<Given>): (() => string) => {
  const { key } = readKnownOptions('limit', { key: ANYTHING }, options);
  const digestOf = (given: unknown): string =>
    (given ?? '') === '' && isAlovaClient(method.client) ? 'all' : digestOfKey('limit', given);
  if (typeof key === 'function') return () => digestOf(key(method));
  const fixed = isPlain(options) && !('key' in options) ? 'all' : digestOf(key);
  return () => fixed;
};

/**
 * Makes the function `limit(method, { key })`. Over the limit it sends nothing and rejects with a `RateLimitError`.
 *
 * @example
 * const limit = createRateLimiter({ points: 100, duration: 60_000 });
 * await limit(client.Post('/reports'), { key: user.id });
 */
export const createRateLimiter = (options: RateLimiterOptions = {}): Limit => {
  const given = readKnownOptions(USER, RULES, options);
  const { points = 4, duration = 4000, blockDuration = 0, execEvenly, execEvenlyMinDelayMs, redis, storage } = given;
  // An alova app counts in a store or in a ledger, whose counts may last any time.
  const isForAlova = allClients().some(isAlovaClient);
  checkWholeNumbers(USER, {
    points: [points, 0],
    duration: [duration, storage || (isForAlova && !redis) ? 0 : 1],
    blockDuration: [blockDuration, 0],
  });
  if (execEvenlyMinDelayMs && !execEvenly) warnOfNoEffect(USER, 'execEvenlyMinDelayMs', 'without `execEvenly`');

  const gap = execEvenly ? Math.max(duration / (points || 1), execEvenlyMinDelayMs ?? 0) : 0;
  const name = nameOf(USER, given);
  const prefix = `reqwell-limit:${encodeURIComponent(name)}`;
  const ownCounter = counterIn(chooseHome(USER, prefix, { redis, store: storage, storeOption: 'storage' }));

  const memoryCounter = redis || storage ? undefined : createMemoryCounter(duration);
  const checkTimes = (): void => checkTimeInMemory(USER, Math.max(duration, blockDuration));
  if (memoryCounter && !isForAlova) checkTimes();

  const counterFor = ({ client }: Method): Counter => {
    const { l2Cache } = client.options;
    if (!memoryCounter) return ownCounter;
    // An alova app has installed no other package.
    if (isAlovaClient(client)) return l2Cache ? counterIn(homeIn(USER, prefix, l2Cache)) : ownCounter;
    checkTimes();
    return memoryCounter;
  };

  return (method, keyed = {}) => {
    checkMethod('limit', method);
    const keyOf = keyReader(method, keyed);
    return new LimitedMethod(method, {
      name,
      points,
      duration: duration || Infinity,
      blockDuration,
      gap,
      counter: counterFor(method),
      keyOf,
      isForAlova: isAlovaClient(method.client),
    });
  };
};
