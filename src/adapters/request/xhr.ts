import { RequestError } from '../../core/send/error.ts';
import type { Method } from '../../core/send/method.ts';
import type { RequestAdapter } from '../../core/send/request-adapter.ts';
import { isStream } from '../../core/wire/body.ts';
import { mergeHeaders } from '../../core/wire/headers.ts';
import { limitFor, type ReportProgress } from '../../core/wire/read-body.ts';
import { isSafeVerb, type RequestElements } from '../../core/wire/request.ts';
import { originOf } from '../../core/wire/url.ts';

const headersOf = (xhr: XMLHttpRequest): Headers =>
  new Headers(
    Array.from(
      xhr.getAllResponseHeaders().matchAll(/([^:\r\n]+): ?(.*)/g),
      ([, name = '', value = '']): [string, string] => [name, value],
    ),
  );

/** It has no body until all of that has arrived. */
const toResponse = (xhr: XMLHttpRequest): Response => {
  const { status, statusText, responseURL } = xhr;
  const body = [204, 205, 304].includes(status) ? null : (xhr.response as ArrayBuffer | Blob | null);
  // Servers send statuses that the constructor refuses, such as 999.
  const response = new Response(body, { status: Math.min(status, 599), statusText, headers: headersOf(xhr) });
  return Object.defineProperties(response, { url: { value: responseURL }, status: { value: status } });
};

const isSameOrigin = (url: string): boolean => originOf(url) === originOf('');

/** What fetch would refuse, or would do and XMLHttpRequest cannot. */
const obstacleTo = ({ url, type, data }: RequestElements, { config }: Method): string | undefined => {
  if (typeof XMLHttpRequest === 'undefined') return 'there is no XMLHttpRequest here. Use adapterFetch';
  if (isStream(data)) return 'XMLHttpRequest cannot send a stream. Use adapterFetch';
  if (config.needsLiveBody) return 'XMLHttpRequest cannot read a stream as it arrives. Use adapterFetch';
  if ((config.redirect ?? 'follow') !== 'follow') return 'XMLHttpRequest always follows redirects. Use adapterFetch';
  if (config.integrity) return 'XMLHttpRequest cannot check integrity. Use adapterFetch';
  if (config.credentials === 'omit' && isSameOrigin(url))
    return "XMLHttpRequest always sends its own origin's cookies. Use adapterFetch";
  if (data !== undefined && type !== 'OPTIONS' && isSafeVerb(type)) return 'this verb has no body';
  return undefined;
};

/** A header is the only way past the HTTP cache, and for another origin it would need that server's consent. */
const mustPassHttpCache = ({ url, cache }: RequestElements, { config }: Method): boolean =>
  /^(no-cache|no-store|reload)$/.test(config.cache ?? cache ?? '') && isSameOrigin(url);

const open = (xhr: XMLHttpRequest, elements: RequestElements, method: Method, passesHttpCache: boolean): void => {
  const headers = mergeHeaders(passesHttpCache && { 'Cache-Control': 'no-cache' }, elements.headers);
  try {
    xhr.open(elements.type, elements.url);
    for (const [name, value] of Object.entries(headers)) xhr.setRequestHeader(name, value);
  } catch {
    // The platform's message would quote the URL, which may hold credentials.
    throw new RequestError('request', method, 'invalid URL or header name');
  }
  // React Native's Response, which has no `body`, reads a buffer as Latin-1 and cannot make a Blob of it.
  xhr.responseType = 'body' in Response.prototype ? 'arraybuffer' : 'blob';
  // Else it stays as the platform has it, which in React Native is on.
  const { credentials } = method.config;
  if (credentials === 'include' || credentials === 'omit') xhr.withCredentials = credentials === 'include';
};

/** The core has the same limit, but could apply it only after the whole body is in memory. */
const isOverLimit = (loaded: number, xhr: XMLHttpRequest, { config }: Method): boolean =>
  loaded > limitFor(config, xhr.status >= 300, xhr.getResponseHeader('content-type'));

const listen = (target: XMLHttpRequestEventTarget, report: ReportProgress): void => {
  let reportedTotal = 0;
  // A compressed body outgrows its declared length.
  target.addEventListener('progress', ({ loaded, total }) => {
    reportedTotal = total < loaded ? 0 : total;
    report(loaded, reportedTotal);
  });
  target.addEventListener('load', ({ loaded }) => loaded !== reportedTotal && report(loaded, loaded));
};

/**
 * Sends with XMLHttpRequest, which unlike fetch reports uploads. It answers with a fetch `Response`.
 *
 * @example
 * const uploads = createClient({ baseURL: '/api', requestAdapter: adapterXhr() });
 */
export const adapterXhr = (): RequestAdapter<Response> => (elements, method) => {
  const obstacle = obstacleTo(elements, method);
  if (obstacle) throw new RequestError('request', method, obstacle);
  const xhr = new XMLHttpRequest();
  let passesHttpCache = isSafeVerb(elements.type) && mustPassHttpCache(elements, method);
  open(xhr, elements, method, passesHttpCache);
  let response: Promise<Response> | undefined;

  // Put off until it is asked for, because an upload is heard only by those who listened before it started.
  const send = (): Promise<Response> =>
    (response ??= new Promise<Response | void>((resolve, reject) => {
      let refusal: Response | undefined;
      let hasBegun = false;
      // An error status is the news, whatever becomes of its body, as it is with fetch.
      const fail = (error: Error): void => (refusal ? resolve(refusal) : reject(error));
      xhr.onreadystatechange = () => {
        hasBegun ||= xhr.readyState === xhr.HEADERS_RECEIVED;
        if (xhr.readyState === xhr.HEADERS_RECEIVED && xhr.status >= 300) refusal = toResponse(xhr);
      };
      xhr.onload = () => resolve();
      xhr.onabort = () => fail(new TypeError('The connection failed'));
      xhr.onerror = () => {
        if (!passesHttpCache || hasBegun) return fail(new TypeError('The connection failed'));
        // It may have been redirected to another origin, which does not allow the header.
        passesHttpCache = false;
        open(xhr, elements, method, passesHttpCache);
        xhr.send();
      };
      xhr.onprogress = ({ loaded }) => {
        if (!isOverLimit(loaded, xhr, method)) return;
        const details = { status: xhr.status, headers: headersOf(xhr) };
        fail(new RequestError('decode', method, 'body over maxResponseBytes', details));
        xhr.abort();
      };
      xhr.send(elements.data as XMLHttpRequestBodyInit);
    }).then(bodiless => bodiless ?? toResponse(xhr)));

  return {
    response: send,
    headers: async () => (await send()).headers,
    abort: () => xhr.abort(),
    onDownload: report => listen(xhr, report),
    // Listening makes a request to another origin need a preflight, which one with no body is spared.
    onUpload: report => elements.data !== undefined && listen(xhr.upload, report),
  };
};

export default adapterXhr;
