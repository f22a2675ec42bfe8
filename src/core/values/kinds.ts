export type Fields = Record<string, unknown>;

export const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

export const isNothing = (value: unknown): value is null | undefined => value === null || value === undefined;

/** Whether a value is an object literal, of this realm or another. */
export const isPlain = (value: unknown): value is Fields => {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
};

export const isEmpty = (fields: object): boolean => {
  for (const _name in fields) return false;
  return true;
};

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
