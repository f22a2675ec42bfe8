import { isPlain } from './copy.ts';
import { hash } from './hash.ts';
import type { Method } from './method.ts';
import { isOpaque } from './wire/body.ts';
import { canonicalHeaders } from './wire/headers.ts';
import { queryOf, urlOf } from './wire/url.ts';

/** Sorts by name alone, since the order of one name's values is part of the request. */
const sortQuery = (query: string | URLSearchParams): string => {
  const params = new URLSearchParams(query);
  params.sort();
  return `${params}`;
};

const canonicalPart = (_name: string, part: unknown): unknown =>
  part instanceof URLSearchParams
    ? [sortQuery(part)]
    : isPlain(part)
      ? Object.fromEntries(Object.entries(part).sort(([one], [other]) => (one < other ? -1 : 1)))
      : part;

/** The verb and the URL in clear, then a digest of the rest, which may hold credentials. */
export const keyOf = (method: Method): string => {
  const { type, data, config } = method;
  try {
    const query = queryOf(method);
    const rest = [canonicalHeaders(config.headers) || undefined, config.responseType, isOpaque(data) ? [] : data];
    const digest = rest.some(part => part !== undefined) ? ` ${hash(JSON.stringify(rest, canonicalPart))}` : '';
    return `${type} ${urlOf(method, query.includes('&') ? sortQuery(query) : query)}${digest}`;
  } catch {
    // Sending it names the fault. Reading its key, which a render does, must not throw.
    return type;
  }
};

export const DEFAULT_VARY = /authorization|cookie|token|api.?key|accept-language/;

/** A digest of the headers that decide who may be given an answer. */
export const variantOf = ({ config: { vary = DEFAULT_VARY } }: Method, headers: Record<string, string>): string =>
  hash(canonicalHeaders(headers, RegExp(vary instanceof RegExp ? vary : `^(${vary.join('|')})$`, 'i')));
