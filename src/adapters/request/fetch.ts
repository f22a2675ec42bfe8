import { RequestError } from '../../core/send/error.ts';
import type { RequestAdapter } from '../../core/send/request-adapter.ts';
import { hasFunction, typeNameOf } from '../../core/values/kinds.ts';
import { isStream } from '../../core/wire/body.ts';
import { NO_PAGE, originOf } from '../../core/wire/url.ts';

export interface FetchAdapterOptions {
  /** Default: that of the request scope, or else the global `fetch` as it is at each request. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

const canBeBuilt = (url: string, init?: RequestInit): boolean => {
  try {
    return Boolean(new Request(url, init));
  } catch {
    return false;
  }
};

/** How Node and browsers word a request that they would not send. A network error may quote any host's name. */
const REFUSAL =
  /bad port|UND_ERR_(INVALID_ARG|NOT_SUPPORTED|REQ_CONTENT_LENGTH)|disturbed or locked|^keepalive |Failed to execute|'same-origin'/;

/** Browsers refuse a longer body that is to outlive its page. */
const MOST_KEPT_ALIVE = 65_536;

/** In jsdom, Node's own fetch cannot parse a relative URL, but a mock such as MSW resolves it against the page. */
const addressOf = (url: string, error: unknown): string => {
  try {
    return /parse URL/.test(`${error}`) ? url : new URL(url, location.href).href;
  } catch {
    return url;
  }
};

/** fetch fails alike for a bad request and a bad network. This gives what is wrong with the request, if anything. */
const faultOf = (url: string, given: RequestInit, error: unknown, isOwnFetch: boolean): string | undefined => {
  // The app's own fetch may know what a relative URL, or a scheme, means.
  const address = isOwnFetch ? NO_PAGE : addressOf(url, error);
  if (!canBeBuilt(address)) return 'invalid URL. On a server, set baseURL';
  if (/^(?!https?:)[\w+.-]+:/i.test(address)) return 'fetch cannot reach a URL of this scheme';
  const init = { ...given, body: given.body && '' };
  if (!canBeBuilt(address, init))
    return `invalid option \`${Object.keys(init).find(name => canBeBuilt(address, { ...init, [name]: undefined }))}\``;
  if (globalThis.location && given.mode === 'same-origin' && originOf(url) !== originOf(''))
    return '`mode` allows no other origin';
  if (globalThis.location && given.keepalive && sizeOf(given.body) > MOST_KEPT_ALIVE)
    return 'the body is too long for `keepalive`';
  const { message, cause } = Object(error) as Error & { cause?: Error & { code?: string } };
  const refusal = REFUSAL.exec(`${message} ${cause?.message} ${cause?.code}`);
  return refusal ? `fetch refused it (${refusal[0]})` : undefined;
};

const sizeOf = (body: RequestInit['body']): number => (isStream(body) ? 0 : new Blob([body as BlobPart]).size);

/** Whether fetch would send this stream as words, such as `[object AsyncGenerator]`. Browsers know few kinds, or none. */
const isUnknownStream = (body: unknown): boolean => {
  if (!isStream(body)) return hasFunction(body, 'pipe');
  // An empty one of its kind, since a request takes hold of its body.
  const sample =
    typeNameOf(body) === 'ReadableStream' ? new ReadableStream() : { [Symbol.asyncIterator]: () => [].values() };
  return new Request(NO_PAGE, { method: 'PUT', body: sample, duplex: 'half' } as RequestInit).headers.has(
    'content-type',
  );
};

/**
 * Sends with `fetch`, as a client does by default. Call it to send with a `fetch` of your own.
 *
 * @example
 * const client = createClient({ requestAdapter: adapterFetch({ fetch: myFetch }) });
 */
export const adapterFetch =
  (options: FetchAdapterOptions = {}): RequestAdapter<Response> =>
  (request, method) => {
    const ownFetch = options.fetch ?? request.fetch;
    if (!ownFetch && isUnknownStream(request.data))
      throw new RequestError('request', method, 'fetch cannot send this kind of stream here. Send a Blob');
    const controller = new AbortController();
    const init = {
      // Required for a body that is a stream.
      duplex: 'half',
      ...method.config,
      body: request.data,
      method: request.type,
      headers: request.headers,
      signal: controller.signal,
    };
    if (request.cache) init.cache ??= request.cache;
    const response = (ownFetch ?? fetch)(request.url, init).catch((error: unknown) => {
      const fault = controller.signal.aborted ? undefined : faultOf(request.url, init, error, ownFetch !== undefined);
      throw fault ? new RequestError('request', method, fault) : error;
    });
    return {
      headers: async () => (await response).headers,
      abort: () => controller.abort(),
      response: () => response,
    };
  };
