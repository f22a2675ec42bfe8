import { isNothing, typeNameOf } from '../values/kinds.ts';
import { isJsonBody, toJson } from './body.ts';
import { checkHeaders, mergeHeaders } from './headers.ts';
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
}

export const isSafeVerb = (type: MethodType): boolean => type === 'GET' || type === 'HEAD' || type === 'OPTIONS';

export const buildRequest = (request: RequestParts, query: string): RequestElements => {
  const { type, data, config } = request;
  const isJson = isJsonBody(data);
  // Only the platform knows the boundary of a multipart body.
  const takesNoType = isNothing(data) || typeNameOf(data) === 'FormData';
  const headers = mergeHeaders(
    isJson && { 'Content-Type': 'application/json' },
    config.headers,
    takesNoType && { 'Content-Type': null },
  );
  checkHeaders(headers);
  const body = isJson ? toJson(data) : (data as RequestInit['body']);
  return { url: urlOf(request, query), type, headers, data: body ?? undefined };
};
