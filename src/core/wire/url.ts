import { isObject, isPlain } from '../copy.ts';
import type { Method } from '../method.ts';
import { checkPlainData } from './body.ts';

const pairsOf = (name: string, given: unknown): string[] => {
  // Dates, and whatever else knows its JSON form, are written in that form.
  const value = (given as Partial<Date> | undefined)?.toJSON?.() ?? checkPlainData(name, given);
  if (!isObject(value))
    return value === null || value === undefined ? [] : [`${name}=${encodeURIComponent(value as string)}`];
  return Object.entries(value).flatMap(([field, item]) => {
    const escaped = encodeURIComponent(field);
    // An array repeats its name. Objects in it need their index, or their fields could not be told apart.
    return pairsOf(Array.isArray(value) && !isPlain(item) ? name : name ? `${name}[${escaped}]` : escaped, item);
  });
};

export const queryOf = ({ config: { params, paramsSerializer } }: Method): string =>
  typeof params === 'string' || params instanceof URLSearchParams
    ? `${new URLSearchParams(params)}`
    : (paramsSerializer?.(params) ?? pairsOf('', params).join('&'));

/** The method's URL on its base URL, with the query and without the fragment, which is never sent. */
export const urlOf = (method: Method, query: string): string => {
  const isRelative = method.baseURL && !/^(\w+:)?\/\//.test(method.url);
  const address = (
    isRelative ? method.baseURL.replace(/\/$/, '') + method.url.replace(/^\/+|^(?=[^?])/, '/') : method.url
  ).replace(/#.*/s, '');
  return query ? address + (address.includes('?') ? '&' : '?') + query : address;
};
