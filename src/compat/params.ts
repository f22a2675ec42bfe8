import type { Method } from '../core/send/method.ts';
import { isObject } from '../core/values/kinds.ts';
import { urlOf, type Address } from '../core/wire/url.ts';

type Params = Record<string, unknown>;

const pairsOf = (params: Params, write: (value: unknown) => string): [string, string][] =>
  Object.entries(params).flatMap(([name, value]) => (value === undefined ? [] : [[name, write(value)]]));

/**
 * alova escapes nothing, so its apps escape values themselves, and `%` must stay as it is.
 * These two would end a value early.
 */
const escapeDelimiters = (text: string): string => text.replace(/[&#]/g, encodeURIComponent);

const writeQuery = (params: Params | string): string =>
  typeof params === 'string' || params instanceof URLSearchParams
    ? `${params}`
    : pairsOf(params, String)
        .map(pair => pair.map(escapeDelimiters).join('='))
        .join('&');

/** In alova, `//users` and `?page=1` are paths on the base URL too. With none, a path starts at the root, not the page. */
const addressOf = ({ baseURL, url }: Address): Address => {
  if (!/^(\/\/|\?)/.test(url)) return { baseURL: baseURL || '/', url };
  const path = url.startsWith('?') ? `/${url}` : url;
  return { baseURL: '', url: (baseURL ?? '').replace(/\/$/, '') + path };
};

/** The URL as alova writes it: each param is its `String()`, so that a list is joined by commas. */
export const alovaUrlOf = (method: Method): string => urlOf(addressOf(method), writeQuery(method.config.params));

/** The query for the key. An adapter may write params in its own way, so all that differ must differ here. */
export const describeParams = (params: Params): string =>
  `${new URLSearchParams(pairsOf(params, value => (isObject(value) ? JSON.stringify(value) : String(value))))}`;
