import { isObject, isPlain, typeNameOf, type Fields } from './kinds.ts';

/** What a Date, a Map, a Set or a form is made from. React Native's forms cannot be iterated. */
export const contentsOf = (value: object): unknown =>
  value instanceof Date
    ? value.getTime()
    : [...((value as { _parts?: unknown[] })._parts ?? (value as Iterable<unknown>))];

/** Nearly all data is shallower than this, and is spared the search for a cycle. */
const UNWATCHED_DEPTH = 24;

/** How deep the copy is, and from some depth on the objects on the way there. */
type Path = number | { parent: Path; value: object };

const descend = (path: Path, value: object): Path => {
  if (typeof path === 'number' && path < UNWATCHED_DEPTH) return path + 1;
  for (let step = path; typeof step !== 'number'; step = step.parent)
    if (step.value === value) throw new RangeError('circular');
  return { parent: path, value };
};

export const hasSameItems = (one: readonly unknown[], other: readonly unknown[]): boolean =>
  // Not `every`, which skips holes.
  one.length === other.length && one.findIndex((item, index) => !Object.is(item, other[index])) < 0;

const rebuildArray = (array: unknown[], path: Path, earlier?: unknown[]): unknown[] => {
  const items = array.slice();
  for (let index = 0; index < items.length; index++)
    if (isObject(items[index])) items[index] = rebuild(items[index], path, earlier?.[index]);
  return earlier && hasSameItems(items, earlier) ? earlier : items;
};

const rebuildObject = (object: Fields, path: Path, earlier?: Fields): Fields => {
  // Spreading makes `__proto__` an own field, so that assigning to it below changes no prototype.
  const fields = { ...object };
  for (const name in object) {
    const value = object[name];
    if (isObject(value)) fields[name] = rebuild(value, path, earlier?.[name]);
  }
  const isUnchanged =
    earlier &&
    hasSameItems(Object.keys(fields), Object.keys(earlier)) &&
    hasSameItems(Object.values(fields), Object.values(earlier));
  return isUnchanged ? earlier : fields;
};

const rebuildCollection = (collection: object, path: Path, earlier?: object): unknown => {
  const earlierContents = earlier && contentsOf(earlier);
  const contents = rebuild(contentsOf(collection), path, earlierContents);
  if (Object.is(contents, earlierContents)) return earlier;
  const isForm = /FormData|URLSearchParams/.test(typeNameOf(collection));
  if (!isForm) return Reflect.construct(collection.constructor, [contents]);
  const form: FormData = Reflect.construct(collection.constructor, []);
  for (const [name, value] of contents as [string, Blob][]) form.append(name, value);
  return form;
};

const rebuild = (value: unknown, above: Path, previous?: unknown): unknown => {
  if (!isObject(value) || previous === value) return value;
  const path = descend(above, value);
  const earlier = isObject(previous) && previous.constructor === value.constructor ? previous : undefined;
  if (Array.isArray(value)) return rebuildArray(value, path, earlier as unknown[] | undefined);
  if (isPlain(value)) return rebuildObject(value, path, earlier as Fields | undefined);
  const type = typeNameOf(value);
  if (/^(Date|Map|Set|URLSearchParams|FormData)$/.test(type)) return rebuildCollection(value, path, earlier);
  return type === 'ArrayBuffer' ? (value as ArrayBuffer).slice() : value;
};

/**
 * A deep copy, in which every part that equals the same part of `previous` is that part itself.
 * Instances of other classes cannot be copied faithfully, and are shared.
 */
export const copy = <Value>(value: Value, previous?: unknown): Value => {
  if (!isObject(value)) return value;
  try {
    return rebuild(value, 0, previous) as Value;
  } catch {
    // It is circular, or too deep for the stack, and is shared too.
    return value;
  }
};

export const isEqual = (one: unknown, other: unknown): boolean => copy(one, other) === other;
