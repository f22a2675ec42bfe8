import type { Method } from '../../core/send/method.ts';
import { isPlain } from '../../core/values/kinds.ts';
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

/** Only the parser can tell: `//host`, `/\host` and `http:host` are not. */
export const isRelative = (url: string): boolean => !URL.canParse(url) && originOf(url) === NO_PAGE;

const resolve = (url: string, baseURL?: string): string =>
  URL.canParse(url) ? new URL(url).href : baseURL && URL.canParse(url, baseURL) ? new URL(url, baseURL).href : url;

export const isOwn = (url: string, baseURL?: string): boolean =>
  isRelative(url) || (baseURL !== undefined && originOf(url) === originOf(baseURL));

/** The client's own base URL does not count: it may be another company's API. */
const isTrusted = (url: string, { client }: Method, { baseURL }: Forwarding): boolean =>
  isOwn(url, baseURL) || (client.options.origins ?? []).map(originOf).includes(originOf(url));

/** What a method has asked to go without. */
const refusalsOf = ({ config, meta }: Method): Record<string, null> => {
  const own = isPlain(config.ownHeaders) ? Object.entries(config.ownHeaders) : [];
  const names = own.filter(([, value]) => value === null).map(([name]) => name);
  if (meta?.auth === false) names.push('authorization');
  return Object.fromEntries((config.credentials === 'omit' ? FORWARDED : names).map(name => [name, null]));
};

/**
 * Has a send leave as the visitor's own. Only the adapter gets their headers, since middleware may still change the URL.
 * The result tells what its answer depends on, whatever `vary` says: an app that never added the cookie has no cause to list it.
 */
export const equip = (outgoing: Method, forwarding: Forwarding, scopeId: string): (() => string) => {
  const { header, fetch, baseURL } = forwarding;
  const visitors = Object.fromEntries(FORWARDED.map(name => [name, header?.(name) || null]));
  const headersFor = (url: string): Record<string, string> =>
    isTrusted(url, outgoing, forwarding) ? mergeHeaders(visitors, refusalsOf(outgoing)) : {};

  outgoing.forward = request => {
    const url = resolve(request.url, baseURL);
    return { ...request, url, fetch, headers: mergeHeaders(headersFor(url), request.headers) };
  };

  return () => {
    const url = urlOf(outgoing);
    // A fetch that comes with no headers may add credentials that nobody here can see.
    const parts = [
      isRelative(url) && baseURL,
      fetch && !header && scopeId,
      canonicalHeaders(headersFor(resolve(url, baseURL))),
    ];
    return parts
      .filter(Boolean)
      .map(part => `\n\n${part}`)
      .join('');
  };
};
