import type { RedisPlace } from '../../adapters/storage/sharing.ts';
import type { Counter, Tally } from './counter.ts';

/* A count is a number under a key that expires with its window. The first release wrote it so, with no version. */

const GET = `
local consumed = redis.call('GET', KEYS[1])
return consumed and { consumed, redis.call('PTTL', KEYS[1]), 0 }
`;

const ADD = `
local added, points, blockDuration = tonumber(ARGV[1]), tonumber(ARGV[2]), tonumber(ARGV[4])
local isNew = redis.call('SET', KEYS[1], 0, 'NX')
if isNew and ARGV[3] ~= 'Infinity' then redis.call('PEXPIRE', KEYS[1], ARGV[3]) end
local consumed, timeLeft = redis.call('INCRBY', KEYS[1], ARGV[1]), redis.call('PTTL', KEYS[1])
local goesOver = consumed - added <= points and consumed > points
if goesOver and timeLeft >= 0 and timeLeft < blockDuration then
  redis.call('PEXPIRE', KEYS[1], ARGV[4])
  timeLeft = blockDuration
end
return { consumed, timeLeft, isNew and 1 or 0 }
`;

/** The key expires when its last turn ends. */
const BOOK_TURN = `
local startsIn = math.max(0, redis.call('PTTL', KEYS[1]))
redis.call('SET', KEYS[1], '', 'PX', string.format('%d', startsIn + ARGV[1]))
return startsIn
`;

const toTally = (reply: unknown): Tally => {
  const [consumed, timeLeft, isNew] = reply as [unknown, number, number];
  return { consumed: Number(consumed), timeLeft: timeLeft < 0 ? Infinity : Math.max(1, timeLeft), isNew: isNew === 1 };
};

export const createRedisCounter = ({ redis, prefix }: RedisPlace): Counter => ({
  async get(key) {
    const reply = await redis.script(GET, `${prefix}:${key}`);
    return reply ? toTally(reply) : undefined;
  },
  add: async (key, added, { points, duration, blockDuration }) =>
    toTally(await redis.script(ADD, `${prefix}:${key}`, added, points, duration, blockDuration)),
  set: (key, consumed, lifetime) =>
    redis.onKey('set', `${prefix}:${key}`, `${consumed}`, ...(lifetime < Infinity ? ['PX', `${lifetime}`] : [])),
  delete: async key => Number(await redis.onKey('del', `${prefix}:${key}`)) === 1,
  bookTurn: async (key, length) => Number(await redis.script(BOOK_TURN, `${prefix}:turn:v1:${key}`, length)),
});
