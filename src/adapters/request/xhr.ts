import { RequestError } from '../../core/send/error.ts';
import type { Method } from '../../core/send/method.ts';
import type { RequestAdapter } from '../../core/send/request-adapter.ts';
import { isStream } from '../../core/wire/body.ts';
import { mergeHeaders } from '../../core/wire/headers.ts';
import { isTextual, type ReportProgress } from '../../core/wire/read-body.ts';
import { isSafeVerb, type RequestElements } from '../../core/wire/request.ts';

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
  const body = [204, 205, 304].includes(status) ? null : (xhr.response as ArrayBuffer | null);
  // Servers send statuses that the constructor refuses, such as 999.
  const response = new Response(body, { status: Math.min(status, 599), statusText, headers: headersOf(xhr) });
  return Object.defineProperties(response, { url: { value: responseURL }, status: { value: status } });
};

const isSameOrigin = (url: string): boolean => {
  try {
    return new URL(url, location.href).origin === location.origin;
  } catch {
    // Opening it reports the invalid URL.
    return false;
  }
};

/** What fetch would refuse, or would do and XMLHttpRequest cannot. */
const obstacleTo = ({ url, type, data }: RequestElements, { config }: Method): string | undefined => {
  if (typeof XMLHttpRequest === 'undefined') return 'there is no XMLHttpRequest here. Use adapterFetch';
  if (isStream(data)) return 'XMLHttpRequest cannot send a stream. Use adapterFetch';
  if ((config.redirect ?? 'follow') !== 'follow') return 'XMLHttpRequest always follows redirects. Use adapterFetch';
  if (config.integrity) return 'XMLHttpRequest cannot check integrity. Use adapterFetch';
  if (config.credentials === 'omit' && isSameOrigin(url))
    return "XMLHttpRequest always sends its own origin's cookies. Use adapterFetch";
  if (data !== undefined && type !== 'OPTIONS' && isSafeVerb(type)) return 'this verb has no body';
  return undefined;
};

/** A header is the only way past the HTTP cache, and for another origin it would need that server's consent. */
const headersFor = ({ url, headers, cache }: RequestElements, { config }: Method): Record<string, string> =>
  mergeHeaders(Boolean(cache) && !config.cache && isSameOrigin(url) && { 'Cache-Control': 'no-cache' }, headers);

const open = (elements: RequestElements, method: Method): XMLHttpRequest => {
  const obstacle = obstacleTo(elements, method);
  if (obstacle) throw new RequestError('request', method, obstacle);
  const xhr = new XMLHttpRequest();
  try {
    xhr.open(elements.type, elements.url);
    for (const [name, value] of Object.entries(headersFor(elements, method))) xhr.setRequestHeader(name, value);
  } catch {
    // The platform's message would quote the URL, which may hold credentials.
    throw new RequestError('request', method, 'invalid URL or header name');
  }
  xhr.responseType = 'arraybuffer';
  xhr.withCredentials = method.config.credentials === 'include';
  return xhr;
};

/** The core has the same limit, but could apply it only after the whole body is in memory. */
const isOverLimit = (loaded: number, xhr: XMLHttpRequest, { config }: Method): boolean =>
  loaded > config.maxResponseBytes && isTextual(config.responseType ?? xhr.getResponseHeader('content-type') ?? '');

const listen = (target: XMLHttpRequestEventTarget, report: ReportProgress): void => {
  let reportedTotal = 0;
  // A compressed body outgrows its declared length.
  target.addEventListener('progress', ({ loaded, total }) => {
    reportedTotal = total < loaded ? 0 : total;
    report(loaded, reportedTotal);
  });
  target.addEventListener('load', ({ loaded }) => loaded !== reportedTotal && report(loaded, loaded));
};

/** Sends with XMLHttpRequest, which unlike fetch reports uploads. It answers with a fetch `Response`. */
export const adapterXhr = (): RequestAdapter<Response> => (elements, method) => {
  const xhr = open(elements, method);
  let response: Promise<Response> | undefined;

  // Put off until it is asked for, because an upload is heard only by those who listened before it started.
  const send = (): Promise<Response> =>
    (response ??= new Promise<Response | void>((resolve, reject) => {
      let refusal: Response | undefined;
      // An error status is the news, whatever becomes of its body, as it is with fetch.
      const fail = (error: Error): void => (refusal ? resolve(refusal) : reject(error));
      xhr.onreadystatechange = () => {
        if (xhr.readyState === xhr.HEADERS_RECEIVED && xhr.status >= 300) refusal = toResponse(xhr);
      };
      xhr.onload = () => resolve();
      xhr.onerror = xhr.onabort = () => fail(new TypeError('The connection failed'));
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
