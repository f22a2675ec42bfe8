import { isObject, isPlain, typeNameOf, type Fields } from './kinds.ts';

/** What a Date, a Map, a Set or a form is made from. */
export const contentsOf = (value: object): unknown =>
  value instanceof Date ? value.getTime() : [...(value as Iterable<unknown>)];

export const hasSameItems = (one: readonly unknown[], other: readonly unknown[]): boolean =>
  // Not `every`, which skips holes.
  one.length === other.length && one.findIndex((item, index) => !Object.is(item, other[index])) < 0;

const rebuildArray = (array: unknown[], earlier?: unknown[]): unknown[] => {
  const items = array.map((item, index) => rebuild(item, earlier?.[index]));
  return earlier && hasSameItems(items, earlier) ? earlier : items;
};

const rebuildObject = (object: Fields, earlier?: Fields): Fields => {
  // Spreading makes `__proto__` an own field, so that assigning to it below changes no prototype.
  const fields = { ...object };
  for (const name in fields) if (isObject(fields[name])) fields[name] = rebuild(fields[name], earlier?.[name]);
  const isUnchanged =
    earlier &&
    hasSameItems(Object.keys(fields), Object.keys(earlier)) &&
    hasSameItems(Object.values(fields), Object.values(earlier));
  return isUnchanged ? earlier : fields;
};

const rebuildCollection = (collection: object, earlier?: object): unknown => {
  const earlierContents = earlier && contentsOf(earlier);
  const contents = rebuild(contentsOf(collection), earlierContents);
  if (Object.is(contents, earlierContents)) return earlier;
  if (typeNameOf(collection) !== 'FormData') return Reflect.construct(collection.constructor, [contents]);
  const form = new FormData();
  for (const [name, value] of contents as [string, Blob][]) form.append(name, value);
  return form;
};

const rebuild = (value: unknown, previous?: unknown): unknown => {
  if (!isObject(value) || previous === value) return value;
  const earlier = isObject(previous) && previous.constructor === value.constructor ? previous : undefined;
  if (Array.isArray(value)) return rebuildArray(value, earlier as unknown[] | undefined);
  if (isPlain(value)) return rebuildObject(value, earlier as Fields | undefined);
  const type = typeNameOf(value);
  if (/^(Date|Map|Set|URLSearchParams|FormData)$/.test(type)) return rebuildCollection(value, earlier);
  return type === 'ArrayBuffer' ? (value as ArrayBuffer).slice() : value;
};

/**
 * A deep copy, in which every part that equals the same part of `previous` is that part itself.
 * Instances of other classes cannot be copied faithfully, and are shared.
 */
export const copy = <Value>(value: Value, previous?: unknown): Value => {
  try {
    return rebuild(value, previous) as Value;
  } catch {
    // The stack overflowed on a circular value, which is shared too.
    return value;
  }
};
