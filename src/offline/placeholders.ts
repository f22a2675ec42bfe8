import { hasFunction, hasOwn, isPlain } from '../core/values/kinds.ts';

/*
 * A placeholder is a string, so that it goes wherever an id goes: into a URL, JSON, a list's key or a store.
 * It names the write whose answer will hold the real value.
 */
const PLACEHOLDER = /reqwell_([\da-f-]{36})_\d+_/g;

/** For each placeholder of a write, the way to its value in the answer. */
export type Paths = Record<string, string[]>;

export type Values = Record<string, unknown>;

const KNOWN_LIMIT = 10_000;

/** The real values that this page has learned, oldest first. */
const known = /* @__PURE__ */ new Map<string, unknown>();
const learners = /* @__PURE__ */ new Set<() => void>();

/** A copy of plain data with each leaf converted, and with `rename` each field's name too. */
export const mapLeaves = (
  root: unknown,
  convert: (leaf: unknown, path: string[]) => unknown,
  rename = (name: string): string => name,
): unknown => {
  const map = (value: unknown, path: string[], above: unknown[]): unknown => {
    if (above.includes(value)) throw new TypeError(`${path.join('.')} is circular`);
    const mapPart = (part: unknown, name: string | number): unknown =>
      map(part, [...path, `${name}`], [...above, value]);
    if (Array.isArray(value)) return value.map(mapPart);
    if (!isPlain(value) || hasFunction(value, 'toJSON')) return convert(value, path);
    return Object.fromEntries(Object.entries(value).map(([name, part]) => [rename(name), mapPart(part, name)]));
  };
  return map(root, [], []);
};

/** The response with a placeholder for each of its fields. */
export const createPlaceholders = (writeId: string, response: unknown): { data: unknown; paths: Paths } => {
  const paths: Paths = {};
  const toPlaceholder = (_leaf: unknown, path: string[]): string => {
    const placeholder = `reqwell_${writeId}_${Object.keys(paths).length}_`;
    paths[placeholder] = path;
    return placeholder;
  };
  return { data: response === undefined ? response : mapLeaves(response, toPlaceholder), paths };
};

export const valuesIn = (answer: unknown, paths: Paths): Values =>
  Object.fromEntries(
    Object.entries(paths)
      .map(([placeholder, path]) => [
        placeholder,
        path.reduce((part, name) => (part as Values | undefined)?.[name], answer),
      ])
      .filter(([, value]) => value !== undefined),
  );

export const placeholdersIn = (value: unknown): string[] => {
  const found: string[] = [];
  const search = (text: string): string => {
    found.push(...(text.match(PLACEHOLDER) ?? []));
    return text;
  };
  mapLeaves(value, leaf => typeof leaf === 'string' && search(leaf), search);
  return found;
};

/** The ids of the writes whose placeholders a value holds. */
export const writesAwaitedBy = (value: unknown): string[] =>
  placeholdersIn(value).map(placeholder => placeholder.replace(PLACEHOLDER, '$1'));

const lookUp = (placeholder: string, values?: Values): unknown =>
  values && hasOwn(values, placeholder) ? values[placeholder] : known.get(placeholder);

export const fillText = (text: string, values?: Values, escape: (value: string) => string = String): string =>
  text.replace(PLACEHOLDER, placeholder => {
    const value = lookUp(placeholder, values);
    return value === undefined ? placeholder : escape(value as string);
  });

/** A copy with real values in place of the placeholders that have one. A whole field takes the value's type. */
export const fill = <Value>(value: Value, values?: Values): Value => {
  const fillLeaf = (leaf: unknown): unknown => {
    if (typeof leaf !== 'string') return leaf;
    const whole = lookUp(leaf, values);
    return whole === undefined ? fillText(leaf, values) : whole;
  };
  return mapLeaves(value, fillLeaf, name => fillText(name, values)) as Value;
};

export const learn = (values: Values): void => {
  const news = Object.entries(values).filter(([placeholder]) => !known.has(placeholder));
  for (const [placeholder, value] of news) known.set(placeholder, value);
  for (const oldest of known.keys()) {
    if (known.size <= KNOWN_LIMIT) break;
    known.delete(oldest);
  }
  if (news.length) learners.forEach(learner => learner());
};

/** Returns a function that removes the listener. */
export const onLearned = (learner: () => void): (() => void) => {
  learners.add(learner);
  return () => learners.delete(learner);
};

/**
 * Whether two ids are the same, where either may be a placeholder for the other.
 *
 * @example
 * const note = notes.find(note => equals(note.id, id));
 */
export const equals = (one: unknown, other: unknown): boolean => {
  const real = (id: unknown): unknown => (typeof id === 'string' ? fill(id) : id);
  return real(one) === real(other);
};
