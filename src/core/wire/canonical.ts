import { contentsOf } from '../values/copy.ts';
import { isPlain, typeNameOf, type Fields } from '../values/kinds.ts';
import { flawOf, isLostNumber, isMethodOf, notPlainData } from './plain-data.ts';
import { byName, sortQuery } from './query.ts';

/** A form is written as a list of its one query string, from which a real list like that has to differ. */
const looksLikeForm = (value: unknown): boolean =>
  Array.isArray(value) && value.length === 1 && typeof value[0] === 'string' && /^$|=/.test(value[0]);

/** For a value that JSON cannot hold, or cannot tell from another, what is written in its place. */
const standInFor = (value: unknown): unknown => {
  if (typeof value === 'bigint' || value instanceof RegExp || isLostNumber(value)) return `${value}`;
  if (value instanceof Map || value instanceof Set) return contentsOf(value);
  return looksLikeForm(value) ? value : undefined;
};

/**
 * A text that two values share only if they are equal, whatever the order of their fields. It is their JSON,
 * followed by the place and the type of each stand-in. Throws for a value that no text describes, such as a file.
 */
export const canonicalText = (root: unknown): string => {
  /** What is written for each object, which stays the same so that JSON still sees a cycle. */
  const written = new Map<unknown, unknown>();
  const writeOnce = (value: unknown, make: () => unknown): unknown => {
    if (!written.has(value)) written.set(value, make());
    return written.get(value);
  };
  let standIns = '';
  let place = 0;

  function describe(this: Fields, name: string, value: unknown): unknown {
    if (value === undefined || isMethodOf(this, value)) return undefined;
    place++;
    const standIn = standInFor(this[name]);
    if (standIn !== undefined) {
      standIns += ` ${place}:${typeNameOf(this[name])}`;
      return writeOnce(this[name], () => standIn);
    }
    if (value instanceof URLSearchParams) return [sortQuery(value)];
    const flaw = flawOf(value);
    if (flaw) throw notPlainData(name, flaw);
    if (!isPlain(value)) return value;
    return writeOnce(value, () => Object.fromEntries(Object.entries(value).sort(byName)));
  }

  const json = JSON.stringify(root, describe);
  return json + standIns;
};
