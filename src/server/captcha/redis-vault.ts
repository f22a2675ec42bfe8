import type { RedisPlace } from '../../adapters/storage/sharing.ts';
import type { CodeRules, CodeVault } from './code-vault.ts';

const START_COUNTDOWN = `
if ARGV[2] == '0' or redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2], 'NX') then return 0 end
return math.max(1, redis.call('PTTL', KEYS[1]))
`;

const CANCEL_COUNTDOWN = `if redis.call('GET', KEYS[1]) == ARGV[1] then redis.call('DEL', KEYS[1]) end`;

/** The first release wrote only `code`, which is the digest, and `attemptsLeft`. */
const KEEP = `
redis.call('HSET', KEYS[1], 'version', 1, 'code', ARGV[1], 'text', ARGV[2], 'attemptsLeft', ARGV[3])
redis.call('PEXPIRE', KEYS[1], ARGV[4])
`;

const PROLONG = `if redis.call('HGET', KEYS[1], 'code') == ARGV[1] then redis.call('PEXPIRE', KEYS[1], ARGV[2]) end`;

const REDEEM = `
local code = redis.call('HGET', KEYS[1], 'code')
if not code then return 0 end
if code == ARGV[1] or redis.call('HINCRBY', KEYS[1], 'attemptsLeft', -1) <= 0 then redis.call('DEL', KEYS[1]) end
return code == ARGV[1] and 1 or 0
`;

export const createRedisVault = (rules: CodeRules, { redis, prefix }: RedisPlace): CodeVault => {
  const countdownOf = (key: string): string => `${prefix}:countdown:${key}`;
  const codeOf = (key: string): string => `${prefix}:code:${key}`;
  return {
    startCountdown: async (key, ticket) =>
      Number(await redis.script(START_COUNTDOWN, countdownOf(key), ticket, rules.resetTime)),
    cancelCountdown: (key, ticket) => redis.script(CANCEL_COUNTDOWN, countdownOf(key), ticket),
    endCountdown: key => redis.onKey('del', countdownOf(key)),
    keep: (key, { digest, text = '' }) =>
      redis.script(KEEP, codeOf(key), digest, text, rules.maxAttempts, rules.expireTime),
    recall: async key => ((await redis.onKey('hget', codeOf(key), 'text')) as string | null) || undefined,
    prolong: (key, digest) => redis.script(PROLONG, codeOf(key), digest, rules.expireTime),
    redeem: async (key, digest) => Number(await redis.script(REDEEM, codeOf(key), digest)) === 1,
  };
};
