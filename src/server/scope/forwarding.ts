import type { Method } from '../../core/send/method.ts';
import type { RequestAdapter } from '../../core/send/request-adapter.ts';
import { canonicalHeaders, mergeHeaders } from '../../core/wire/headers.ts';
import { NO_PAGE, originOf, urlOf } from '../../core/wire/url.ts';

/** How a scope's requests leave the server. */
export interface Forwarding {
  /** Reads a header of the request that is being handled. An action may change its cookies. */
  header?(this: void, name: string): string | null | undefined;
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  baseURL?: string;
}

/** A browser adds these itself, so with them both sides get the same answer. */
const FORWARDED = ['cookie', 'authorization', 'accept-language'];

/** Only the parser can tell: `//host` and `/\host` are not. */
export const isRelative = (url: string): boolean => originOf(url) === NO_PAGE;

/** The client's own base URL does not count: it may be another company's API. */
const isTrusted = (url: string, { client }: Method, { baseURL = NO_PAGE }: Forwarding): boolean =>
  isRelative(url) || [baseURL, ...(client.options.origins ?? [])].map(originOf).includes(originOf(url));

/**
 * Has a send leave as the visitor's own. The adapter gets their headers, and no middleware, which may still change the URL.
 * Gives what its answer depends on, whatever `vary` says: an app that never added the cookie has no cause to list it.
 */
export const equip = (outgoing: Method, forwarding: Forwarding, scopeId: string): string => {
  const { header, fetch, baseURL } = forwarding;
  const { config } = outgoing;
  const adapter = config.requestAdapter;
  const visitors = mergeHeaders(Object.fromEntries(FORWARDED.map(name => [name, header?.(name) || null])));
  const headersFor = (url: string): Record<string, string> =>
    config.credentials !== 'omit' && isTrusted(url, outgoing, forwarding) ? visitors : {};

  const forward: RequestAdapter<never> = (request, method) => {
    const url = baseURL && URL.canParse(request.url, baseURL) ? new URL(request.url, baseURL).href : request.url;
    return adapter({ ...request, url, fetch, headers: mergeHeaders(headersFor(url), request.headers) }, method);
  };
  config.requestAdapter = forward;

  const url = urlOf(outgoing);
  // A fetch that comes with no headers may add credentials that nobody here can see.
  const parts = [isRelative(url) && baseURL, fetch && !header && scopeId, canonicalHeaders(headersFor(url))];
  return parts
    .filter(Boolean)
    .map(part => `\n\n${part}`)
    .join('');
};
