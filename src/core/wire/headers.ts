import { isEmpty } from '../values/kinds.ts';
import { Fault } from './fault.ts';

/** Headers as an object, a `Headers` or a list of pairs. In an object, `null` takes a header away. */
export type HeadersInput =
  | Record<string, string | number | boolean | null | undefined>
  | Iterable<readonly [string, string]>;

/** Header names, as a list or as a pattern. */
export type HeaderNames = readonly string[] | RegExp;

const toText = (name: string, value: unknown): string => {
  if (typeof value === 'string') return value;
  const text = value instanceof Date ? value.toUTCString() : String(value);
  if (typeof value === 'function' || /\[object |^(NaN$|Invalid Date$|Symbol\()/.test(text))
    throw new Fault('request', `headers: ${name} must be a string, a number or a boolean`);
  return text;
};

/** Later sources win, whatever the case of a name, and keep their spelling of it. */
export const mergeHeaders = (...sources: (HeadersInput | false | undefined)[]): Record<string, string> => {
  const merged: Record<string, string> = {};
  for (const source of sources) {
    if (!source) continue;
    for (const [name, value] of Symbol.iterator in source ? source : Object.entries(source)) {
      for (const other in merged) if (other.toLowerCase() === name.toLowerCase()) delete merged[other];
      if (value !== null && value !== undefined) merged[name] = toText(name, value);
    }
  }
  return merged;
};

/** The platform would refuse these too, but with the value in its message. */
export const checkHeaders = (headers: Record<string, string>): void => {
  for (const [name, value] of Object.entries(headers)) {
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name) || /[^\t -\xff]/.test(value))
      throw new Fault('request', `header ${name} is invalid`);
  }
};

const patterns = /* @__PURE__ */ new WeakMap<HeaderNames, RegExp>();

export const isAmong = (name: string, names: HeaderNames): boolean => {
  const pattern =
    patterns.get(names) ?? RegExp(Array.isArray(names) ? `^(${names.join('|')})$` : (names as RegExp), 'i');
  // A list may be edited, and a RegExp cannot.
  if (!Array.isArray(names)) patterns.set(names, pattern);
  return pattern.test(name);
};

/** The headers whose names pass the test, in a form that depends on neither their case nor their order. */
export const canonicalHeaders = (headers: Record<string, string>, test?: (name: string) => boolean): string => {
  if (isEmpty(headers)) return '';
  const lines = [];
  for (const name in headers) if (!test || test(name)) lines.push(`${name.toLowerCase()}:${headers[name]}`);
  return lines.sort().join('\n');
};

export const headerIn = (headers: Record<string, string>, name: string): string | undefined =>
  Object.entries(headers).find(([other]) => other.toLowerCase() === name)?.[1];
