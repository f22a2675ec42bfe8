import { randomInt, randomUUID } from 'node:crypto';
import { digest } from '../../adapters/storage/digest.ts';
import { useConnection, type RedisConnection } from '../../adapters/storage/redis/connection.ts';
import { ignore } from '../../core/values/callbacks.ts';
import { checkWholeNumbers, digestOfKey } from '../checks.ts';
import { createMemoryVault, createRedisVault } from './code-vault.ts';
import { RateLimitError } from '../rate-limit-error.ts';

type Characters = string | readonly (string | number)[];

/** The characters of a code, those with its length, or a function that makes each code. */
export type CodeSet = Characters | { chars?: Characters; length?: number } | (() => string);

export interface CaptchaOptions {
  /** How long after a send the next one for that key is refused, in ms. Default: 60,000. */
  resetTime?: number;
  /** How long a code works, in ms. Default: 300,000. */
  expireTime?: number;
  /** Default: 6 digits. */
  codeSet?: CodeSet;
  /** How many wrong tries end a code. Default: 5. */
  maxAttempts?: number;
  /** Providers of one name on one Redis share their codes. Default: `default`. */
  name?: string;
  /** Default: none, so this provider keeps codes in its own memory. */
  redis?: RedisConnection;
}

export interface CaptchaProvider {
  /** Sends a new code, which replaces the key's last one. Within `resetTime` it rejects with a `RateLimitError`. */
  sendCaptcha<Data, Key extends string | number>(
    this: void,
    methodFor: (code: string, key: Key) => PromiseLike<Data>,
    options: { key: Key },
  ): Promise<Data>;
  /** Whether this is the key's code, which then works no more. */
  verifyCaptcha(this: void, code: string | number, key: string | number): Promise<boolean>;
}

const USER = 'createCaptchaProvider';

const isCharacters = (codeSet: unknown): codeSet is Characters => typeof codeSet === 'string' || Array.isArray(codeSet);

const generatorFor = (codeSet: CodeSet): (() => string) => {
  if (typeof codeSet === 'function') return codeSet;
  const { chars = '0123456789', length = 6 } = isCharacters(codeSet) ? { chars: codeSet, length: undefined } : codeSet;
  const alphabet = [...new Set(Array.from<string | number, string>(chars, String))];
  if (alphabet.length < 2) throw new TypeError(`${USER}: \`codeSet\` needs at least two different characters.`);
  checkWholeNumbers(USER, { 'codeSet.length': [length, 1] });
  return () => Array.from({ length }, () => alphabet[randomInt(alphabet.length)]).join('');
};

/** One-time codes, such as those sent by text message. */
export const createCaptchaProvider = (options: CaptchaOptions = {}): CaptchaProvider => {
  const { resetTime = 60_000, expireTime = 300_000, maxAttempts = 5, codeSet = {}, name = 'default', redis } = options;
  checkWholeNumbers(USER, { resetTime: [resetTime, 0], expireTime: [expireTime, 1], maxAttempts: [maxAttempts, 1] });
  const generate = generatorFor(codeSet);
  const rules = { resetTime, expireTime, maxAttempts };
  const vault = redis ? createRedisVault(rules, useConnection(redis, USER), name) : createMemoryVault(rules);

  return {
    async sendCaptcha(methodFor, keyed) {
      if (typeof methodFor !== 'function')
        throw new TypeError('sendCaptcha: pass a function that makes the method, as in `(code, key) => method`.');
      const key = digestOfKey('sendCaptcha', keyed?.key);
      const code = generate();
      if (typeof code !== 'string' || !code) throw new TypeError('sendCaptcha: `codeSet` must return a string.');

      // Started before the send, so that of several calls at once only one goes out.
      const ticket = randomUUID();
      const timeLeft = await vault.startCountdown(key, ticket);
      if (timeLeft) throw new RateLimitError('A code was sent for this key a moment ago.', timeLeft);
      try {
        const data = await methodFor(code, keyed.key);
        // Comparing digests takes a time that tells nothing about the code.
        await vault.keep(key, digest(key + code));
        return data;
      } catch (error) {
        // The caller needs the first failure. A countdown that cannot be cancelled runs out by itself.
        await vault.cancelCountdown(key, ticket).catch(ignore);
        throw error;
      }
    },

    async verifyCaptcha(code, given) {
      const key = digestOfKey('verifyCaptcha', given);
      // The code comes straight from a request's body, where it may be a list that would read as its first item.
      return (typeof code === 'string' || typeof code === 'number') && vault.redeem(key, digest(key + code));
    },
  };
};
