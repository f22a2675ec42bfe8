type Fields = Record<string, unknown>;

export const isObject = (value: unknown): value is object => typeof value === 'object' && !!value;

/** Whether a value is an object literal, of this realm or another. */
export const isPlain = (value: unknown): value is Fields =>
  isObject(value) && !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value);

/** The platform's name for a value's type, which unlike `instanceof` holds across realms and polyfills. */
export const typeNameOf = (value: unknown): string => ({}).toString.call(value).slice(8, -1);

/** What a Date, a Map, a Set or `URLSearchParams` is made from. */
export const contentsOf = (value: object): unknown => (value instanceof Date ? +value : [...(value as [])]);

const rebuild = (value: unknown, previous?: unknown): unknown => {
  if (!isObject(value) || previous === value) return value;
  const earlier = previous?.constructor === value.constructor ? (previous as Fields) : undefined;

  if (Array.isArray(value)) {
    const items = value.map((item, index) => rebuild(item, earlier?.[index]));
    // Spread, since `every` skips holes.
    return earlier?.length === items.length && [...items].every((item, index) => Object.is(item, earlier[index]))
      ? earlier
      : items;
  }

  if (isPlain(value)) {
    // Spreading makes `__proto__` an own field, so that assigning to it below changes no prototype.
    const fields = { ...value };
    for (const name in fields) if (isObject(fields[name])) fields[name] = rebuild(fields[name], earlier?.[name]);
    return earlier &&
      `${Object.keys(earlier)}` === `${Object.keys(fields)}` &&
      Object.keys(fields).every(name => Object.is(fields[name], earlier[name]))
      ? earlier
      : fields;
  }

  const type = typeNameOf(value);
  if (/^(Date|Map|Set|URLSearchParams|FormData)$/.test(type)) {
    const earlierContents = earlier && contentsOf(earlier);
    const contents = rebuild(contentsOf(value), earlierContents);
    if (Object.is(contents, earlierContents)) return earlier;
    if (type !== 'FormData') return new (value.constructor as new (contents: unknown) => unknown)(contents);
    const form = new FormData();
    for (const field of contents as [string, Blob][]) form.append(...field);
    return form;
  }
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
