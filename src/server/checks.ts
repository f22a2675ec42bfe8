import { digest } from '../adapters/storage/digest.ts';
import { advise } from '../core/values/advice.ts';
import { isObject, type Fields } from '../core/values/kinds.ts';
import { readOptions, type Rules } from '../core/values/options.ts';

/** In production too: a limit or a lock that is not what its owner thinks matters most there. */
export const warnOfNoEffect = (user: string, option: string, when: string): void =>
  advise(`${user}: \`${option}\` has no effect ${when}.`);

/** Reads options that no adapter or plugin gets to see, so that one without a rule can only be a mistake. */
export const readKnownOptions = <Options extends object>(
  user: string,
  rules: Rules,
  given: Options,
): Partial<Options> => {
  if (!isObject(given)) return readOptions(user, rules, given, {});
  const known: Fields = {};
  for (const [name, value] of Object.entries(given)) {
    if (Object.hasOwn(rules, name)) known[name] = value;
    else if (value !== undefined) warnOfNoEffect(user, name, `here. The options are ${Object.keys(rules).join(', ')}`);
  }
  return readOptions(user, rules, known, {});
};

/** Checks that each option is a whole number, of at least the size given with it. */
export const checkWholeNumbers = (user: string, options: Record<string, [value: unknown, least: number]>): void => {
  for (const [name, [value, least]] of Object.entries(options)) {
    if (!Number.isSafeInteger(value) || (value as number) < least)
      throw new TypeError(`${user}: \`${name}\` must be a whole number of at least ${least}, but is ${String(value)}.`);
  }
};

/** A key is often a phone number or an address, so only its digest is kept. */
export const digestOfKey = (user: string, key: unknown): string => {
  if ((typeof key === 'string' && key) || Number.isFinite(key)) return digest(String(key));
  // Taken as text, a missing key would put every caller under the one key "undefined".
  throw new TypeError(`${user}: \`key\` must be a number or a string that is not empty.`);
};
