import { hash } from '../values/hash.ts';
import { isEmpty, isPlain } from '../values/kinds.ts';
import { isOpaque } from './body.ts';
import { canonicalText } from './canonical.ts';
import { canonicalHeaders } from './headers.ts';
import { byName, LOST_BYTES, readQuery, sortQuery } from './query.ts';
import type { RequestParts } from './request.ts';
import { queryAtOnce, urlOf, withoutParams, type QueryOptions } from './url.ts';

/** Ends the key of a request that holds something which no text describes. */
const UNSURE = ' ?';

/** Missing if the query is not to be had now, or not exactly. */
const sortedQueryOf = (options: QueryOptions): string | undefined => {
  const query = queryAtOnce(options);
  const sorted = query && sortQuery(query);
  return sorted?.includes(LOST_BYTES) ? undefined : sorted;
};

/** The verb and the URL, and a text for the details, which is empty if there are none. Throws if no text would be sure. */
const describe = (request: RequestParts, details: unknown[]): [verb: string, url: string, details: string] => {
  const { type, config } = request;
  const query = sortedQueryOf(config);
  const all = query === undefined ? [...details, config.params] : details;
  const text = all.some(detail => detail !== undefined) ? canonicalText(all) : '';
  return [type, withoutParams(urlOf(request, query), config.ignoreParams), text];
};

const describeForKey = (request: RequestParts): ReturnType<typeof describe> => {
  const { headers, responseType } = request.config;
  // All bytes count as one body, so that any upload to an address can be a `hitSource`.
  const body = isOpaque(request.data) ? [] : request.data;
  return describe(request, [canonicalHeaders(headers) || undefined, responseType ?? undefined, body]);
};

/** Most reads are nothing but a verb and a URL. */
const isBare = ({ data, config }: RequestParts): boolean =>
  data === undefined &&
  isEmpty(config.headers) &&
  isPlain(config.params) &&
  isEmpty(config.params) &&
  !(config.responseType ?? config.paramsSerializer ?? config.ignoreParams);

/** The verb and the URL in clear, then a digest of the rest, which may hold credentials. A render reads it, so it never throws. */
export const keyOf = (request: RequestParts): string => {
  try {
    // Joined, which makes one string. A template keeps its parts, and each entry would hold on to them.
    if (isBare(request)) return [request.type, urlOf(request)].join(' ');
    const [verb, url, details] = describeForKey(request);
    return (details ? [verb, url, hash(details)] : [verb, url]).join(' ');
  } catch {
    return `${request.type} ${request.baseURL}${request.url}${UNSURE}`;
  }
};

/** The text of which a key has only the digest. */
export const keyDetailsOf = (request: RequestParts): string => {
  const { data, config } = request;
  const hasDetails = data !== undefined || !isEmpty(config.headers) || config.paramsSerializer;
  try {
    return hasDetails ? describeForKey(request)[2] : '';
  } catch {
    // It has no sure key, and so shares nothing.
    return '';
  }
};

export const isUnsure = (key: string): boolean => key.endsWith(UNSURE);

const withoutFields = (body: unknown, names: readonly string[] = []): unknown => {
  const isKept = ([name]: [string, unknown]): boolean => !names.includes(name);
  if (body instanceof URLSearchParams) return { form: readQuery(body).filter(isKept).sort(byName) };
  return isPlain(body) ? Object.fromEntries(Object.entries(body).filter(isKept)) : body;
};

/** A text for where a request goes and what it carries, apart from `ignoreParams`. Missing if none would be sure. */
export const destinationOf = (request: RequestParts): string | undefined => {
  try {
    return describe(request, [withoutFields(request.data, request.config.ignoreParams)]).join(' ');
  } catch {
    return undefined;
  }
};
