import { copy } from '../../core/values/copy.ts';
import { setLatest } from '../../core/values/latest.ts';
import { isObject } from '../../core/values/kinds.ts';
import { fill, mapLeaves, writesAwaitedBy, type Values } from '../../offline/placeholders.ts';
import type { Unchecked } from '../types.ts';

const MOST_DEFAULTS = 10_000;

/** What `silentDefaultResponse` gave for each placeholder. */
const defaults = /* @__PURE__ */ new Map<string, unknown>();

export const rememberDefaults = (values: Values = {}): void => {
  for (const [placeholder, value] of Object.entries(values)) setLatest(defaults, placeholder, value, MOST_DEFAULTS);
};

/** The value with the real values that have come. The parts that hold none keep their identity. */
export const withRealValues = (value: unknown): unknown => {
  try {
    return writesAwaitedBy(value).length > 0 ? copy(fill(value), value) : value;
  } catch {
    // It is circular.
    return value;
  }
};

/**
 * Whether a value still waits for the server: a text with a placeholder in it, or a response that is all placeholders.
 *
 * @example
 * const isSaved = !isVData(todo.id);
 */
export const isVData = (value: unknown): boolean => {
  const leaves: unknown[] = [];
  mapLeaves(value, leaf => leaves.push(leaf));
  return leaves.length > 0 && leaves.every(leaf => writesAwaitedBy(fill(leaf)).length > 0);
};

/**
 * A copy in which each placeholder is its real value, or until that has come its value in `silentDefaultResponse`.
 *
 * @example
 * const label = `No. ${dehydrateVData(todo.id)}`;
 */
export const dehydrateVData = <Value>(value: Value): Value =>
  mapLeaves(fill(value), leaf => (typeof leaf === 'string' && defaults.has(leaf) ? defaults.get(leaf) : leaf)) as Value;

/**
 * A placeholder as text, for a key or an address. Any other value is given back, or with `false` is `undefined`.
 *
 * @example
 * router.push(`/todos/${stringifyVData(todo.id)}`);
 */
export const stringifyVData = (value: unknown, returnsOthers = true): Unchecked => {
  if (isVData(value)) return isObject(value) ? JSON.stringify(value) : value;
  return returnsOthers ? value : undefined;
};
