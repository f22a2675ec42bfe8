import { hasFunction, isObject, isPlain, isThenable, typeNameOf } from '../values/kinds.ts';
import { Fault } from './fault.ts';

/** Whether all that an instance holds is out of reach of JSON, as a RegExp's pattern or a private field is. */
const hidesItsState = (instance: object): boolean =>
  Object.keys(instance).length === 0 &&
  (`${instance as unknown}` !== '[object Object]' ||
    Object.values(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(instance))).some(member => member.get));

/** What a value is, if JSON or a query would lose it or write something else. A valid Date is text by now. */
export const flawOf = (value: unknown): string | undefined => {
  if (typeof value === 'function' || typeof value === 'symbol') return `a ${typeof value}`;
  if (Number.isNaN(value)) return 'NaN';
  if (!isObject(value) || Array.isArray(value)) return undefined;
  if (isThenable(value)) return 'a promise';
  if ('__v_isRef' in value) return 'a ref';
  if (isPlain(value)) return undefined;
  if (hasFunction(value, 'pipe')) return 'a stream';
  const type = typeNameOf(value);
  if (/^(String|Number|Boolean)$/.test(type)) return undefined;
  return /Map|Set|Blob|File|.Array/.test(type) || hidesItsState(value) ? `of type ${type}` : undefined;
};

export const notPlainData = (place: string, flaw: string): Fault =>
  new Fault('request', `${place.trim()} is not plain data, but ${flaw}`);

/** A function on an instance of a class is no part of its data. Anywhere else it is a getter that nobody called. */
export const isMethodOf = (holder: object, value: unknown): boolean =>
  typeof value === 'function' && !isPlain(holder) && !Array.isArray(holder);

/** JSON writes these as `null`. */
export const isLostNumber = (value: unknown): boolean =>
  (typeof value === 'number' || value instanceof Date) && !Number.isFinite(Number(value));
