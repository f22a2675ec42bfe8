import { adapterFetch } from '../../adapters/request/fetch.ts';
import { copyMethod, type Method } from '../../core/send/method.ts';
import type { RequestAdapter } from '../../core/send/request-adapter.ts';
import { isObject } from '../../core/values/kinds.ts';
import { mergeHeaders } from '../../core/wire/headers.ts';
import { sendByFetch } from '../send-by-fetch.ts';
import type { EventSourceFetchInit } from './types.ts';

/** Who a stream's requests are made for. */
export interface Requester {
  /** What the app has for `fetch`. */
  init: EventSourceFetchInit;
  /** Sees the method as `beforeRequest` has left it, and its address, as each request leaves. */
  onRequest(method: Method, url: string): void;
}

/** The headers of the protocol, which stay when the app replaces the method's. */
const isForStream = ([name]: [string, unknown]): boolean => /^(accept|last-event-id)$/i.test(name);

const adapterFor = (given: Method, requester: Requester): RequestAdapter<Response> => {
  const { headers: ownHeaders, signal: _signal, ...init } = requester.init;
  const byFetch = adapterFetch({ fetch: (url, usual) => fetch(url, { ...usual, ...init }) });
  return (elements, outgoing) => {
    const { url, data, meta, config } = outgoing;
    const edited = Object.assign(copyMethod(given), { url, data, meta });
    Object.assign(edited.config, { headers: config.headers, params: config.params });
    requester.onRequest(edited, elements.url);

    const headers = ownHeaders
      ? mergeHeaders(Object.entries(elements.headers).filter(isForStream), ownHeaders)
      : elements.headers;
    // A content type where there is no JSON would make a browser ask another origin's leave.
    const noType = !isObject(elements.data) && { 'Content-Type': '' };
    return sendByFetch(byFetch, { ...elements, headers: { ...noType, ...headers } }, outgoing);
  };
};

/** A copy of a method that goes by the global `fetch`, and whose messages nothing has touched. */
export const toStreamRequest = (given: Method, requester: Requester): Method => {
  const request = copyMethod(given);
  const { name, beforeRequest } = given.config;
  Object.assign(request.config, {
    key: given.key,
    // Matchers must not find it, so it has no name until its send has begun.
    name: undefined,
    beforeRequest(outgoing: Method) {
      outgoing.config.name = name;
      return beforeRequest?.(outgoing);
    },
    requestAdapter: adapterFor(given, requester),
    responded: undefined,
    transform: undefined,
    timeout: undefined,
    cacheFor: 0,
    cacheController: undefined,
  });
  return request;
};
