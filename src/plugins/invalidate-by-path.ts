import { pathLabel, type Label } from '../core/cache/labels.ts';
import type { Client } from '../core/send/client-types.ts';
import type { Method } from '../core/send/method.ts';
import { openPlace } from '../core/send/place.ts';
import type { Plugin } from '../core/send/plugin.ts';
import { isolate } from '../core/values/callbacks.ts';
import { FUNCTION, listOf, readOptions, TEXT } from '../core/values/options.ts';
import { NO_PAGE, originOf, urlOf, withoutQuery } from '../core/wire/url.ts';

export interface InvalidateByPathOptions {
  /**
   * Gives the paths that a write counts as having written, as in `[...own, '/stats']`, or `[]` for none.
   * They are joined to the base URL. With `undefined`, they are its `own`: its URL and its response's `Location`.
   */
  paths?: (method: Method, own: string[]) => readonly string[] | undefined;
}

/** An origin, then the segments of a path. */
type Path = string[];

/** `%41` and `A` are one segment, but `%2F` is no slash. */
const normalize = (segment: string): string => {
  try {
    return encodeURIComponent(decodeURIComponent(segment));
  } catch {
    return segment;
  }
};

const pathnameOf = (url: string, base: string): string => {
  try {
    return new URL(url, new URL(base, globalThis.location?.href ?? NO_PAGE)).pathname;
  } catch {
    // The URL is invalid, or this is React Native, whose `URL` may not know its parts.
    return withoutQuery(url).replace(/^([^/]*:)?\/\/[^/]*/, '');
  }
};

const toPath = (url: string): Path => [originOf(url), ...pathnameOf(url, '').split('/').filter(Boolean).map(normalize)];

/** The path and each above it, named from the client's base URL on, which a server may have another of than a browser. */
const namesUpTo = (path: Path, { options }: Client): string[] => {
  const base = toPath(options.baseURL || '/');
  const isOnBase = base.every((part, index) => part === path[index]);
  return path.map((_part, last) =>
    isOnBase && last >= base.length - 1
      ? `/${path.slice(base.length, last + 1).join('/')}`
      : path.slice(0, last + 1).join('/'),
  );
};

const addressOf = (method: Method): string => urlOf({ baseURL: method.baseURL, url: `${method.url}` });

const labelsOf = (read: Method): Label[] =>
  namesUpTo(toPath(addressOf(read)), read.client).map((name, index, all) =>
    pathLabel(index === all.length - 1 ? 'at' : 'below', name),
  );

/** The addresses on the request's own origin that its response points to. */
const locationsOf = (address: string, response?: Response): string[] => {
  if (!response) return [];
  const { headers, redirected, url } = response;
  // In a request scope, the address may be relative where the response's is not.
  const origins = redirected || !url ? [originOf(address)] : [originOf(address), originOf(url)];
  const isOnOrigin = (location: string): boolean =>
    /^([a-z][\w+.-]*:|[/\\]{2})/i.test(location)
      ? origins.includes(originOf(location))
      : !redirected || origins.includes(originOf(url));
  return [headers.get('Location'), headers.get('Content-Location'), redirected && url]
    .filter(location => typeof location === 'string' && location !== '')
    .map(String)
    .filter(isOnOrigin)
    .map(location => originOf(address) + pathnameOf(location, (redirected && url) || address));
};

/**
 * Has a write invalidate the reads of its path and of each path above it. PUT, PATCH and DELETE also reach those below.
 *
 * @example
 * const client = createClient({ baseURL: '/api', plugins: [invalidateByPath()] });
 */
export const invalidateByPath = (given?: InvalidateByPathOptions): Plugin => {
  const options = readOptions<InvalidateByPathOptions>('invalidateByPath', { paths: FUNCTION }, given, {});

  const addressesWrittenBy = (write: Method, response?: Response): string[] => {
    const address = addressOf(write);
    // `beforeRequest` may have changed it, and the reads are known by what the app wrote.
    let addresses = [...new Set([addressOf(write.original ?? write), address, ...locationsOf(address, response)])];
    const own = addresses;
    // The write has happened, so a fault here must not fail it.
    void isolate(() => {
      const chosen = options.paths?.(write, own);
      if (chosen === undefined) return;
      const paths = listOf(TEXT).read(chosen) as string[] | undefined;
      if (!paths) throw new TypeError('invalidateByPath: `paths` must give an array of strings, and not a promise.');
      addresses = paths.map(url => (own.includes(url) ? url : urlOf({ baseURL: write.baseURL, url })));
    });
    return addresses;
  };

  return {
    name: 'invalidateByPath',
    labelsOf,
    onRequest(outgoing) {
      // Its entry answers to the address that `beforeRequest` has given it too.
      if (outgoing.isRead && addressOf(outgoing) !== addressOf(outgoing.original ?? outgoing))
        openPlace(outgoing).entry.release();
    },
    labelsHitBy(write, response) {
      const paths = addressesWrittenBy(write, response).map(toPath);
      const reachesBelow = /^(PUT|PATCH|DELETE)$/.test(write.type);
      const labelsFor = (names: string[]): Label[] => [
        ...names.map(name => pathLabel('at', name)),
        ...(reachesBelow ? names.slice(-1).map(name => pathLabel('below', name)) : []),
      ];
      return client => [...new Set(paths.flatMap(path => labelsFor(namesUpTo(path, client))))];
    },
  };
};
