import { digest } from '../adapters/storage/digest.ts';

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
