export type Fields = Record<string, unknown>;

export const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

export const isNothing = (value: unknown): value is null | undefined => value === null || value === undefined;

/** Whether a value is an object literal, of this realm or another. */
export const isPlain = (value: unknown): value is Fields =>
  isObject(value) && !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value);

/** React Native's classes of these names do not say so themselves. */
const UNTAGGED = ['FormData', 'File', 'Blob', 'URLSearchParams', 'Response'] as const;

/** The platform's name for a value's type, which unlike `instanceof` holds across realms and polyfills. */
export const typeNameOf = (value: unknown): string => {
  const name = Object.prototype.toString.call(value).slice(8, -1);
  if (name !== 'Object' || isPlain(value)) return name;
  return UNTAGGED.find(other => globalThis[other] && value instanceof globalThis[other]) ?? name;
};

/** `Object.hasOwn` is newer than some engines. */
export const hasOwn = (object: object, name: PropertyKey): boolean =>
  Object.prototype.hasOwnProperty.call(object, name);

export const hasFunction = (value: unknown, name: PropertyKey): boolean =>
  isObject(value) && typeof (value as Record<PropertyKey, unknown>)[name] === 'function';

export const isThenable = (value: unknown): value is PromiseLike<unknown> => hasFunction(value, 'then');
