import { hash } from './hash.ts';
import { queryOf, urlOf } from './wire/url.ts';
import type { Method } from './method.ts';
import { isOpaque } from './wire/body.ts';
import { canonicalHeaders } from './wire/headers.ts';
import { isPlain } from './copy.ts';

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
  try {
    const query = queryOf(method);
    const rest = [
      canonicalHeaders(method.config.headers) || undefined,
      method.config.responseType,
      isOpaque(method.data) ? [] : method.data,
    ];
    const digest = rest.some(part => part !== undefined) ? ` ${hash(JSON.stringify(rest, canonicalPart))}` : '';
    // Joined, which makes one string. A template keeps its parts, and each entry would hold on to them.
    return [method.type, urlOf(method, query && sortQuery(query)) + digest].join(' ');
  } catch {
    // Sending it names the fault. Reading its key, which a render does, must not throw.
    return method.type;
  }
};

/** A digest of the headers that decide who may be given an answer. */
export const variantOf = (method: Method, headers: Record<string, string>): string =>
  hash(canonicalHeaders(headers, method.config.vary));
