import { ignore, whenReady, type Awaitable } from '../values/callbacks.ts';
import { hasFunction, isNothing, isObject, isPlain, type Fields } from '../values/kinds.ts';
import { Fault } from './fault.ts';
import { checkPlainData, isMethodOf } from './plain-data.ts';

export interface Address {
  baseURL: string;
  url: string;
}

export interface QueryOptions {
  params: unknown;
  paramsSerializer?: (params: Fields) => Awaitable<string>;
}

const escape = (name: string, text: string): string => {
  try {
    return encodeURIComponent(text);
  } catch {
    throw new Fault('request', `params ${name} holds half a character`);
  }
};

const addPairs = (pairs: string[], name: string, given: unknown): void => {
  // Dates, and whatever else knows its JSON form, are written in that form. An invalid Date has none.
  const value = (hasFunction(given, 'toJSON') ? (given as Date).toJSON() : undefined) ?? given;
  checkPlainData(name ? `params ${name}` : 'params', value);
  if (isNothing(value)) return;
  if (!isObject(value)) {
    pairs.push(`${name}=${escape(name, `${value as string}`)}`);
    return;
  }
  for (const [field, item] of Object.entries(value)) {
    // An array repeats its name. Objects in it need their index, or their fields could not be told apart.
    const isRepeated = Array.isArray(value) && !isPlain(item);
    const path = name ? `${name}[${escape(name, field)}]` : escape(name, field);
    if (!isMethodOf(value, item)) addPairs(pairs, isRepeated ? name : path, item);
  }
};

const writeParams = (params: unknown): string => {
  const pairs: string[] = [];
  addPairs(pairs, '', params);
  return pairs.join('&');
};

const isWritten = (query: unknown): query is string | URLSearchParams =>
  typeof query === 'string' || query instanceof URLSearchParams;

/** It is a promise only if the app's own serializer gives one. What that throws is passed on unchanged. */
export const queryOf = ({ params, paramsSerializer }: QueryOptions): Awaitable<string> => {
  if (isWritten(params)) return `${new URLSearchParams(params)}`;
  return whenReady(paramsSerializer?.(params as Fields), (query: unknown) => {
    if (isNothing(query)) return writeParams(params);
    if (isWritten(query)) return `${query}`;
    throw new Fault('request', '`paramsSerializer` must give a string');
  });
};

/** The URL on its base URL, with the query and without the fragment, which is never sent. */
export const urlOf = ({ baseURL, url }: Address, query = ''): string => {
  if (typeof url !== 'string') throw new Fault('request', 'the url must be a string');
  const isRelative = baseURL && !/^(\w+:)?\/\//.test(url);
  // The fragment goes before the parts are joined, since a search in a joined string first makes a copy of it.
  const path = url.replace(/#.*/s, '');
  const address = isRelative ? baseURL.replace(/\/$/, '') + path.replace(/^(?=[^/?])/, '/') : path;
  if (!query) return address;
  return address + (address.includes('?') ? '&' : '?') + query;
};

/** The URL as it would be had these params never been added. */
export const withoutParams = (url: string, names: readonly string[] | undefined): string => {
  const start = names?.length ? url.indexOf('?') : -1;
  if (start < 0) return url;
  const isKept = (pair: string): boolean => !names?.some(name => new URLSearchParams(pair).has(name));
  const pairs = url
    .slice(start + 1)
    .split('&')
    .filter(isKept);
  return url.slice(0, start) + (pairs.length > 0 ? `?${pairs.join('&')}` : '');
};

/** For those who cannot wait and must not throw. Sending reports a fault, unless `beforeRequest` mends it first. */
export const queryAtOnce = (options: QueryOptions): string | undefined => {
  try {
    const query = queryOf(options);
    if (typeof query === 'string') return query;
    query.then(ignore, ignore);
  } catch {
    // There is none.
  }
  return undefined;
};
