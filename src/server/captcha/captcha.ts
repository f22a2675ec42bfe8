import { randomInt, randomUUID } from 'node:crypto';
import { digest } from '../../adapters/storage/digest.ts';
import type { RedisConnection } from '../../adapters/storage/redis/connection.ts';
import type { Store } from '../../core/cache/store.ts';
import { allClients } from '../../core/client/clients.ts';
import { STORE } from '../../core/client/options.ts';
import { isSomebody } from '../../core/send/place.ts';
import { ignore } from '../../core/values/callbacks.ts';
import { ANYTHING, FLAG, TEXT, type Rules } from '../../core/values/options.ts';
import { isAlovaClient } from '../alova-client.ts';
import { checkWholeNumbers, digestOfKey, readKnownOptions } from '../checks.ts';
import { chooseHome, nameOf } from '../home.ts';
import { RateLimitError } from '../rate-limit-error.ts';
import { createLedgerVault } from './code-vault.ts';
import { createRedisVault } from './redis-vault.ts';

type Characters = string | readonly (string | number)[];

/** The characters of a code, those with its length, or a function that makes each code. */
export type CodeSet = Characters | { chars?: Characters; length?: number } | (() => string);

export interface CaptchaOptions {
  /** How long after a send the next one for that key is refused, in ms. Default: 60,000. */
  resetTime?: number;
  /** How long a code works, in ms. Default: 300,000. */
  expireTime?: number;
  /** Default: 6 digits. With `store`, in an app that uses `createAlova`, it is alova's 4. */
  codeSet?: CodeSet;
  /** How many wrong tries end a code. Default: 5. */
  maxAttempts?: number;
  /** Sends the key's code again while it works, in place of a new one. It is then stored as it is. Default: false. */
  resendFormStore?: boolean;
  /** Providers of one name in one store or Redis share their codes. Default: `default`. */
  name?: string;
  /** alova's word for `name`. */
  keyPrefix?: string;
  /** Where to keep codes. Default: this provider's own memory. */
  store?: Store;
  /** A connection to keep codes on, in place of `store`. */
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

const RULES: Rules = {
  resetTime: ANYTHING,
  expireTime: ANYTHING,
  codeSet: ANYTHING,
  maxAttempts: ANYTHING,
  resendFormStore: FLAG,
  name: TEXT,
  keyPrefix: TEXT,
  store: STORE,
  redis: ANYTHING,
};

const isCharacters = (codeSet: unknown): codeSet is Characters => typeof codeSet === 'string' || Array.isArray(codeSet);

const generatorFor = (codeSet: CodeSet, defaultLength: () => number): (() => string) => {
  if (typeof codeSet === 'function') return codeSet;
  const { chars = '0123456789', length } = readKnownOptions<Exclude<CodeSet, Characters | (() => string)>>(
    'codeSet',
    { chars: ANYTHING, length: ANYTHING },
    isCharacters(codeSet) ? { chars: codeSet } : codeSet,
  );
  const alphabet = [...new Set(Array.from<string | number, string>(chars, String))];
  if (alphabet.length < 2) throw new TypeError(`${USER}: \`codeSet\` needs at least two different characters.`);
  if (length !== undefined) checkWholeNumbers(USER, { 'codeSet.length': [length, 1] });
  return () => Array.from({ length: length ?? defaultLength() }, () => alphabet[randomInt(alphabet.length)]).join('');
};

/**
 * One-time codes, such as those sent by text message.
 *
 * @example
 * const { sendCaptcha, verifyCaptcha } = createCaptchaProvider({ store: redisStorage(redis) });
 * await sendCaptcha((code, to) => sms.Post('/messages', { to, code }), { key: phone });
 * const isRight = await verifyCaptcha(entered, phone);
 */
export const createCaptchaProvider = (options: CaptchaOptions = {}): CaptchaProvider => {
  const given = readKnownOptions(USER, RULES, options);
  const { resetTime = 60_000, expireTime = 300_000, maxAttempts = 5, codeSet = {} } = given;
  const { resendFormStore, store, redis } = given;
  checkWholeNumbers(USER, { resetTime: [resetTime, 0], expireTime: [expireTime, 1], maxAttempts: [maxAttempts, 1] });
  // An alova app always passes `store`. Its client may not be made yet.
  const isForAlova = (): boolean => store !== undefined && allClients().some(isAlovaClient);
  // Such an app may have an input with room for four.
  const generate = generatorFor(codeSet, () => (isForAlova() ? 4 : 6));
  const rules = { resetTime, expireTime, maxAttempts };
  const prefix = `reqwell-captcha:${encodeURIComponent(nameOf(USER, given))}`;
  const home = chooseHome(USER, prefix, { redis, store, storeOption: 'store' });
  const vault = 'redis' in home ? createRedisVault(rules, home) : createLedgerVault(rules, home);

  const newCode = (): string => {
    const made: unknown = generate();
    // alova takes a number too.
    const code = Number.isFinite(made) && isForAlova() ? `${made as number}` : made;
    if (typeof code !== 'string' || !code) throw new TypeError('sendCaptcha: `codeSet` must return a string.');
    return code;
  };

  return {
    async sendCaptcha(methodFor, keyed) {
      if (typeof methodFor !== 'function')
        throw new TypeError('sendCaptcha: pass a function that makes the method, as in `(code, key) => method`.');
      const key = digestOfKey('sendCaptcha', keyed?.key);

      // Started before the send, so that of several calls at once only one goes out.
      const ticket = randomUUID();
      const timeLeft = await vault.startCountdown(key, ticket);
      if (timeLeft) throw new RateLimitError('A code was sent for this key a moment ago.', timeLeft);
      try {
        const recalled = resendFormStore ? await vault.recall(key) : undefined;
        const code = recalled ?? newCode();
        const data = await methodFor(code, keyed.key);
        // Comparing digests takes a time that tells nothing about the code.
        const kept = { digest: digest(key + code), ...(resendFormStore && { text: code }) };
        await (recalled ? vault.prolong(key, kept.digest) : vault.keep(key, kept));
        return data;
      } catch (error) {
        // The caller needs the first failure. A countdown that cannot be cancelled runs out by itself.
        await vault.cancelCountdown(key, ticket).catch(ignore);
        throw error;
      }
    },

    async verifyCaptcha(code, owner) {
      // An alova app may pass on a field of a form that was left empty.
      if (!isSomebody(owner) && isForAlova()) return false;
      const key = digestOfKey('verifyCaptcha', owner);
      // The code comes straight from a request's body, where it may be a list that would read as its first item.
      if (typeof code !== 'string' && typeof code !== 'number') return false;
      const isRight = await vault.redeem(key, digest(key + code));
      // The code is used up by now, and a countdown that cannot be ended runs out by itself.
      if (isRight && isForAlova()) await vault.endCountdown(key).catch(ignore);
      return isRight;
    },
  };
};
