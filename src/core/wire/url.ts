import { isObject, isPlain } from '../copy.ts';
import type { Method } from '../method.ts';
import { checkPlainData } from './body.ts';

/** Each pair starts with `&`. */
const pairsOf = (name: string, given: unknown): string => {
  // Dates, and whatever else knows its JSON form, are written in that form.
  const value = (given as Partial<Date> | undefined)?.toJSON?.() ?? checkPlainData(name, given);
  if (!isObject(value))
    return value === null || value === undefined ? '' : `&${name}=${encodeURIComponent(value as string)}`;
  let pairs = '';
  for (const field of Object.keys(value)) {
    const item: unknown = value[field as never];
    const escaped = encodeURIComponent(field);
    // An array repeats its name. Objects in it need their index, or their fields could not be told apart.
    pairs += pairsOf(Array.isArray(value) && !isPlain(item) ? name : name ? `${name}[${escaped}]` : escaped, item);
  }
  return pairs;
};

export const queryOf = ({ config: { params, paramsSerializer } }: Method): string =>
  typeof params === 'string' || params instanceof URLSearchParams
    ? `${new URLSearchParams(params)}`
    : (paramsSerializer?.(params) ?? pairsOf('', params).slice(1));

/** The method's URL on its base URL, with the query and without the fragment, which is never sent. */
export const urlOf = (method: Method, query: string): string => {
  const isRelative = method.baseURL && !/^(\w+:)?\/\//.test(method.url);
  // The fragment goes before the parts are joined, since a search in a joined string first makes a copy of it.
  const address = isRelative
    ? method.baseURL.replace(/\/$/, '') + method.url.replace(/^(?=[^/?])/, '/').replace(/#.*/s, '')
    : method.url.replace(/#.*/s, '');
  return query ? address + (address.includes('?') ? '&' : '?') + query : address;
};
