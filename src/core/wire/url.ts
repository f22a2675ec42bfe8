import { ignore, whenReady, type Awaitable } from '../values/callbacks.ts';
import { hasFunction, hasOwn, isEmpty, isNothing, isObject, isPlain, type Fields } from '../values/kinds.ts';
import { Fault } from './fault.ts';
import { flawOf, isMethodOf, notPlainData } from './plain-data.ts';
import { readQuery, tidyQuery, writeQuery } from './query.ts';

export interface Address {
  baseURL: string;
  url: string;
}

export interface QueryOptions {
  params: unknown;
  clientParams?: unknown;
  paramsSerializer?: (params: Fields) => Awaitable<string>;
}

const escape = (name: string, text: string): string => {
  try {
    return encodeURIComponent(text);
  } catch {
    throw new Fault('request', `params ${name} holds half a character`);
  }
};

/** Deeper params are circular. */
const DEEPEST = 100;

/**
 * Gives each value with its name, in which `escapeName` has written the fields that lead to it.
 * `isKept` is for values that are neither text nor made of fields, as a form's files are.
 */
export const flatten = (
  owner: string,
  root: unknown,
  escapeName: (field: string) => string,
  isKept?: (value: unknown) => boolean,
): [name: string, value: unknown][] => {
  const pairs: [string, unknown][] = [];
  const add = (name: string, given: unknown, above: unknown[]): void => {
    if (above.length > DEEPEST || above.includes(given))
      throw new Fault('request', `${owner} ${name.slice(0, 40)} is circular`);
    // Dates, and whatever else knows its JSON form, are written in that form. An invalid Date has none.
    const hasJsonForm = hasFunction(given, 'toJSON') && !ArrayBuffer.isView(given);
    const value = (hasJsonForm ? (given as Date).toJSON() : undefined) ?? given;
    const flaw = !isKept?.(value) && flawOf(value);
    if (flaw) throw notPlainData(`${owner} ${name}`, flaw);
    if (!isObject(value) || isKept?.(value)) {
      if (!isNothing(value)) pairs.push([name, value]);
      return;
    }
    const holders = [...above, given];
    for (const [field, item] of Object.entries(value)) {
      // An array repeats its name. Objects and arrays in it need their index, or their parts could not be told apart.
      const isRepeated = Array.isArray(value) && !isPlain(item) && !Array.isArray(item);
      const path = name ? `${name}[${escapeName(field)}]` : escapeName(field);
      if (!isMethodOf(value, item)) add(isRepeated ? name : path, item, holders);
    }
  };
  add('', root, []);
  return pairs;
};

export const writeParams = (params: unknown, owner = 'params'): string =>
  flatten(owner, params, field => escape(field, field))
    .map(([name, value]) => `${name}=${escape(name, `${value}`)}`)
    .join('&');

/** A query that is text as an object, in which a name that is repeated has an array. */
export const toFields = (params: unknown): unknown => {
  if (!isWritten(params)) return params;
  const fields = new Map<string, unknown>();
  for (const [name, value] of readQuery(params))
    fields.set(name, fields.has(name) ? [fields.get(name), value].flat() : value);
  return Object.fromEntries(fields);
};

/** A method's params on top of its client's, which are an object. A name that the method has takes all the client's values of it away. */
export const mergeParams = (defaults: unknown, own: unknown): unknown => {
  if (!defaults || !own) return own || defaults;
  if (!isWritten(own)) {
    const given = Object.entries(own).filter(([, value]) => value !== undefined);
    // What is not plain data is left for the send to refuse.
    return flawOf(own) ? own : { ...defaults, ...Object.fromEntries(given) };
  }
  const names = readQuery(own).map(([name]) => name);
  const kept = readQuery(writeParams(defaults)).filter(([name]) => !names.includes(name));
  return [writeQuery(kept), tidyQuery(own)].filter(Boolean).join('&');
};

const isWritten = (query: unknown): query is string | URLSearchParams =>
  typeof query === 'string' || query instanceof URLSearchParams;

/** A `null` that takes one of the client's params away is no value to write. */
const withoutTakenAway = (params: unknown, clientParams: unknown): unknown =>
  isPlain(clientParams) && isPlain(params)
    ? Object.fromEntries(
        Object.entries(params).filter(([name, value]) => value !== null || !hasOwn(clientParams, name)),
      )
    : params;

/** It is a promise only if the app's own serializer gives one. What that throws is passed on unchanged. */
export const queryOf = ({ params, clientParams, paramsSerializer }: QueryOptions): Awaitable<string> => {
  if (!paramsSerializer && isPlain(params) && isEmpty(params)) return '';
  if (isWritten(params)) return tidyQuery(params);
  return whenReady(paramsSerializer?.(withoutTakenAway(params, clientParams) as Fields), (query: unknown) => {
    if (isNothing(query)) return writeParams(params);
    if (isWritten(query)) return `${query}`;
    throw new Fault('request', '`paramsSerializer` must give a string');
  });
};

/** `users:search` is a path, as some APIs name their verbs. The schemes that have no host are few. */
const isAbsolute = (url: string): boolean =>
  url[0] === '/' ? url[1] === '/' : /^(([a-z][a-z\d+.-]*:)?\/\/|(about|blob|data|file|mailto|tel|urn):)/i.test(url);

const withQuery = (url: string, query?: string): string =>
  query ? url + (url.includes('?') ? '&' : '?') + query : url;

const splitAtQuery = (url: string): [path: string, query?: string] => {
  const start = url.indexOf('?');
  return start < 0 ? [url] : [url.slice(0, start), url.slice(start + 1)];
};

export const withoutQuery = (url: string): string => splitAtQuery(url)[0];

const withoutFragment = (url: string): string => (url.includes('#') ? url.slice(0, url.indexOf('#')) : url);

/** An app has few base URLs, and every request is joined to one. */
let lastBase: { baseURL: string; path: string; query?: string } | undefined;

const readBase = (baseURL: string): { path: string; query?: string } => {
  if (lastBase?.baseURL === baseURL) return lastBase;
  const [path, query] = splitAtQuery(withoutFragment(baseURL));
  lastBase = { baseURL, path: path.replace(/\/$/, ''), query };
  return lastBase;
};

const onBase = (baseURL: string, url: string): string => {
  const { path: base, query: baseQuery } = readBase(baseURL);
  const needsSlash = url !== '' && url[0] !== '/' && url[0] !== '?';
  const joined = base + (needsSlash ? '/' : '') + url;
  if (!baseQuery) return joined;
  const [path, query] = splitAtQuery(joined);
  return withQuery(withQuery(path, baseQuery), query);
};

/** The URL on its base URL, with the query and without the fragment, which is never sent. */
export const urlOf = ({ baseURL, url }: Address, query?: string): string => {
  if (typeof url !== 'string') throw new Fault('request', 'the url must be a string');
  // The fragment goes before the parts are joined, since a search in a joined string first makes a copy of it.
  const own = withoutFragment(url);
  return withQuery(baseURL && !isAbsolute(own) ? onBase(baseURL, own) : own, query);
};

/** Stands in for the page's address where there is no page. */
export const NO_PAGE = 'http://origin.invalid';

/** Where a URL leads. Unlike `URL.origin`, it tells the hosts of an app's own scheme apart. */
export const originOf = (url: string): string => {
  const page = globalThis.location?.href ?? NO_PAGE;
  try {
    const { protocol, host } = new URL(url, page);
    return `${protocol}//${host}`;
  } catch {
    // The URL is invalid, or this is React Native, whose `URL` may not know its parts.
    return /^([^/?#]*:)?\/\/[^/?#]*/.exec(url)?.[0].toLowerCase() ?? NO_PAGE;
  }
};

/** The URL as it would be had these params never been added. */
export const withoutParams = (url: string, names: readonly string[] | undefined): string => {
  const start = names?.length ? url.indexOf('?') : -1;
  if (start < 0) return url;
  const isKept = (pair: string): boolean => !readQuery(pair).some(([name]) => names?.includes(name));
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
