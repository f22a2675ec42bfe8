import { isNothing, typeNameOf } from '../values/kinds.ts';
import { isJsonBody, serialize } from './body.ts';
import { Fault } from './fault.ts';
import { checkHeaders, headerIn, mergeHeaders } from './headers.ts';
import { urlOf, type Address, type QueryOptions } from './url.ts';

export type MethodType = 'GET' | 'HEAD' | 'OPTIONS' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

/** A request as the app wrote it. */
export interface RequestParts extends Address {
  type: MethodType;
  /** The body. */
  data: unknown;
  config: QueryOptions & { headers: Record<string, string>; responseType?: string; ignoreParams?: readonly string[] };
}

/** A request as it goes on the wire. */
export interface RequestElements {
  /** With the base URL and the query. */
  url: string;
  type: MethodType;
  headers: Record<string, string>;
  /** JSON is already text. */
  data?: NonNullable<RequestInit['body']>;
  /** Set where the browser's HTTP cache must not answer by itself: fetch's `cache` mode for that. */
  cache?: 'no-cache' | 'reload';
  /** @internal That of the request scope. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

export const isSafeVerb = (type: MethodType): boolean => type === 'GET' || type === 'HEAD' || type === 'OPTIONS';

/** Text is no multipart body unless the type names its boundary. It comes from a serializer that is meant for JSON. */
const writeBody = (data: unknown, contentType: string | undefined, serialized: unknown): unknown => {
  const isUnfit = typeof serialized === 'string' && /^multipart\/form-data(?!.*boundary=)/i.test(contentType ?? '');
  return isUnfit || isNothing(serialized) ? serialize(data, contentType) : serialized;
};

/** `serialized` is what the app's own serializer has made of an object. */
export const buildRequest = (request: RequestParts, query: string, serialized?: unknown): RequestElements => {
  const { type, data, config } = request;
  const given = mergeHeaders(config.headers);
  const isObjectBody = isJsonBody(data);
  const body = isObjectBody ? writeBody(data, headerIn(given, 'content-type'), serialized) : data;
  if (isJsonBody(body)) throw new Fault('request', '`bodySerializer` must give a string, a form or bytes');
  // Only the platform knows the boundary of a multipart body.
  const takesNoType = isNothing(body) || typeNameOf(body) === 'FormData';
  // React Native sends no `URLSearchParams`, but an empty body. Its own has no tag.
  const isUnsendable = body instanceof URLSearchParams && !(Symbol.toStringTag in body);
  const headers = mergeHeaders(
    isUnsendable && { 'Content-Type': 'application/x-www-form-urlencoded;charset=UTF-8' },
    isObjectBody && typeof body === 'string' && { 'Content-Type': 'application/json' },
    given,
    takesNoType && { 'Content-Type': null },
  );
  checkHeaders(headers);
  const sent = isUnsendable ? `${body}` : (body as RequestInit['body']);
  return { url: urlOf(request, query), type, headers, data: sent ?? undefined };
};
