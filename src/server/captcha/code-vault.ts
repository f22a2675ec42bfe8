import type { Redis } from '../../adapters/storage/redis/connection.ts';

export interface CodeRules {
  resetTime: number;
  expireTime: number;
  maxAttempts: number;
}

/** Where one-time codes and their countdowns are kept. Each call is one atomic step. */
export interface CodeVault {
  /** Starts the key's countdown and gives 0, or gives the time left on the one that runs. */
  startCountdown(key: string, ticket: string): Promise<number>;
  /** Ends the countdown, if it is still the one that the ticket started. */
  cancelCountdown(key: string, ticket: string): Promise<unknown>;
  keep(key: string, code: string): Promise<unknown>;
  /** Uses up the code if it is the right one, and else one attempt. */
  redeem(key: string, code: string): Promise<boolean>;
}

/** A map whose values all last equally long, so that those that have expired are the first in it. */
const createExpiringMap = <Value extends object>(lifetime: number) => {
  const values = new Map<string, Value & { expiresAt: number }>();
  return {
    get(key: string) {
      const value = values.get(key);
      return value && value.expiresAt > Date.now() ? value : undefined;
    },
    set(key: string, value: Value) {
      values.delete(key);
      for (const [oldest, { expiresAt }] of values) {
        if (expiresAt > Date.now()) break;
        values.delete(oldest);
      }
      values.set(key, { ...value, expiresAt: Date.now() + lifetime });
    },
    delete: (key: string) => values.delete(key),
  };
};

export const createMemoryVault = ({ resetTime, expireTime, maxAttempts }: CodeRules): CodeVault => {
  const countdowns = createExpiringMap<{ ticket: string }>(resetTime);
  const codes = createExpiringMap<{ code: string; attemptsLeft: number }>(expireTime);
  return {
    async startCountdown(key, ticket) {
      const running = countdowns.get(key);
      if (running) return Math.max(1, running.expiresAt - Date.now());
      countdowns.set(key, { ticket });
      return 0;
    },
    cancelCountdown: async (key, ticket) => countdowns.get(key)?.ticket === ticket && countdowns.delete(key),
    keep: async (key, code) => codes.set(key, { code, attemptsLeft: maxAttempts }),
    async redeem(key, code) {
      const kept = codes.get(key);
      if (kept && (kept.code === code || --kept.attemptsLeft === 0)) codes.delete(key);
      return kept?.code === code;
    },
  };
};

const START_COUNTDOWN = `
if ARGV[2] == '0' or redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2], 'NX') then return 0 end
return math.max(1, redis.call('PTTL', KEYS[1]))
`;

const CANCEL_COUNTDOWN = `if redis.call('GET', KEYS[1]) == ARGV[1] then redis.call('DEL', KEYS[1]) end`;

const KEEP = `
redis.call('HSET', KEYS[1], 'code', ARGV[1], 'attemptsLeft', ARGV[2])
redis.call('PEXPIRE', KEYS[1], ARGV[3])
`;

const REDEEM = `
local code = redis.call('HGET', KEYS[1], 'code')
if not code then return 0 end
if code == ARGV[1] or redis.call('HINCRBY', KEYS[1], 'attemptsLeft', -1) <= 0 then redis.call('DEL', KEYS[1]) end
return code == ARGV[1] and 1 or 0
`;

export const createRedisVault = (rules: CodeRules, redis: Redis, name: string): CodeVault => {
  const prefix = `reqwell-captcha:${encodeURIComponent(name)}`;
  return {
    startCountdown: async (key, ticket) =>
      Number(await redis.script(START_COUNTDOWN, `${prefix}:countdown:${key}`, ticket, rules.resetTime)),
    cancelCountdown: (key, ticket) => redis.script(CANCEL_COUNTDOWN, `${prefix}:countdown:${key}`, ticket),
    keep: (key, code) => redis.script(KEEP, `${prefix}:code:${key}`, code, rules.maxAttempts, rules.expireTime),
    redeem: async (key, code) => Number(await redis.script(REDEEM, `${prefix}:code:${key}`, code)) === 1,
  };
};
