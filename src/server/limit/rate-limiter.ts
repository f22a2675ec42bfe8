import type { RateLimiterRes } from 'rate-limiter-flexible';
import { useConnection, type Redis, type RedisConnection } from '../../adapters/storage/redis/connection.ts';
import { ignore } from '../../core/values/callbacks.ts';
import { isPlain } from '../../core/values/kinds.ts';
import { checkWholeNumbers, digestOfKey } from '../checks.ts';
import { RateLimitError } from '../rate-limit-error.ts';
import { checkMethod, HookedMethod, type Sendable, type WrappedMethod } from '../hooked-method.ts';
import { putOff } from '../put-off.ts';

export interface RateLimiterOptions {
  /** How many sends each key may make in one `duration`. Default: 4. */
  points?: number;
  /** The length of the window that a key's first send opens, in ms. Default: 4,000. */
  duration?: number;
  /** The least time that a key is refused once it goes over the limit, in ms. Default: 0. */
  blockDuration?: number;
  /** Limiters of one name on one Redis share their counts. Default: `default`. */
  name?: string;
  /** Default: none, so this limiter counts in its own memory. */
  redis?: RedisConnection;
}

/** Sends that give no `key` share one count. */
export type Limit = <Data>(method: Sendable<Data>, options?: { key?: string | number }) => WrappedMethod<Data>;

type Library = typeof import('rate-limiter-flexible');

interface Counter {
  /** Rejects with the count if it is over the limit. */
  consume(key: string): Promise<RateLimiterRes>;
  block(key: string): Promise<unknown>;
}

type Limits = Required<Omit<RateLimiterOptions, 'redis'>>;

/** The library forgets a count in memory by a timer, and one set for longer than this fires at once. */
const LONGEST_IN_MEMORY = 2 ** 31 - 1;

/** The library's own script counts whole seconds. With this one its "seconds" are ms. */
const CONSUME = `
redis.call('SET', KEYS[1], 0, 'PX', ARGV[2], 'NX')
return { redis.call('INCRBY', KEYS[1], ARGV[1]), redis.call('PTTL', KEYS[1]) }
`;

const loadLibrary = (): Promise<Library> =>
  import('rate-limiter-flexible').catch((cause: unknown) => {
    throw new Error('createRateLimiter needs another package. Run `npm install rate-limiter-flexible`.', { cause });
  });

const countInMemory = ({ RateLimiterMemory }: Library, { points, duration, blockDuration }: Limits): Counter => {
  const limiter = new RateLimiterMemory({ points, duration: duration / 1000 });
  return { consume: key => limiter.consume(key), block: key => limiter.block(key, blockDuration / 1000) };
};

const countInRedis = ({ RateLimiterRedis }: Library, limits: Limits, redis: Redis): Counter => {
  const limiter = new RateLimiterRedis({
    points: limits.points,
    duration: limits.duration,
    keyPrefix: `reqwell-limit:${encodeURIComponent(limits.name)}`,
    customIncrTtlLuaScript: CONSUME,
    // Given the connection itself, the library would replace the script of the app's other limiters on it.
    useRedisPackage: true,
    storeClient: {
      eval: (source: string, input: { keys: [string]; arguments: string[] }) =>
        redis.script(source, ...input.keys, ...input.arguments),
      // Older versions open a transaction for each count, and never use it.
      multi: ignore,
    },
  });
  return {
    consume: key => limiter.consume(key),
    block: key => redis.onKey('pexpire', limiter.getKey(key), `${limits.blockDuration}`),
  };
};

/** Makes the function `limit(method, { key })`. Over the limit it sends nothing and rejects with a `RateLimitError`. */
export const createRateLimiter = (options: RateLimiterOptions = {}): Limit => {
  const { points = 4, duration = 4000, blockDuration = 0, name = 'default' } = options;
  const limits = { points, duration, blockDuration, name };
  const user = 'createRateLimiter';
  checkWholeNumbers(user, { points: [points, 0], duration: [duration, 1], blockDuration: [blockDuration, 0] });
  const redis = options.redis && useConnection(options.redis, user);
  if (!redis && Math.max(duration, blockDuration) > LONGEST_IN_MEMORY)
    throw new TypeError(`${user}: a count in memory lasts 24 days at most. Pass \`redis\` for a longer one.`);

  let loading: Promise<Counter> | undefined;

  const consume = async (key: string): Promise<void> => {
    const counter = await (loading ??= loadLibrary().then(library =>
      redis ? countInRedis(library, limits, redis) : countInMemory(library, limits),
    ));
    try {
      await counter.consume(key);
    } catch (refusal) {
      if (refusal instanceof Error) throw refusal;
      const { consumedPoints, msBeforeNext } = refusal as RateLimiterRes;
      // The library's own block would also cut a longer window short, and let more through than `points`.
      const startsBlock = consumedPoints === points + 1 && blockDuration > msBeforeNext;
      if (startsBlock) await counter.block(key);
      const retryAfter = startsBlock ? blockDuration : Math.max(1, Math.ceil(msBeforeNext));
      throw new RateLimitError(`The limit "${name}" of ${points} in ${duration} ms is used up.`, retryAfter);
    }
  };

  return (method, keyed = {}) => {
    const key = isPlain(keyed) && !('key' in keyed) ? 'all' : digestOfKey('limit', keyed?.key);
    checkMethod('limit', method);
    return new HookedMethod(method, {
      around: (sending, next) => putOff(method, sending.signal, () => consume(key)).then(() => next(sending)),
    });
  };
};
