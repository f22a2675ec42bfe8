import type { Method } from '../core/send/method.ts';
import { isObject } from '../core/values/kinds.ts';
import { urlOf } from '../core/wire/url.ts';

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

/**
 * The URL as alova writes it: each param is its `String()`, so that a list is joined by commas. With no base URL, a
 * path starts at the root, and not at the page.
 */
export const alovaUrlOf = ({ baseURL, url, config }: Method): string =>
  urlOf({ baseURL: baseURL || '/', url }, writeQuery(config.params));

/** The query for the key. An adapter may write params in its own way, so all that differ must differ here. */
export const describeParams = (params: Params): string =>
  `${new URLSearchParams(pairsOf(params, value => (isObject(value) ? JSON.stringify(value) : String(value))))}`;
