import { originOf } from '../../../core/wire/url.ts';
import { isRelative } from '../../../server/scope/forwarding.ts';
import { currentScope } from '../../../server/scope/request-scope.ts';
import type { Scope } from '../../../server/scope/scope.ts';
import { cookiesAfter } from '../handover/cookies.ts';
import { toSetCookie } from '../handover/news.ts';
import { Visit, type Reads } from '../handover/visit.ts';
import { Parcel } from './parcel.ts';

/** What is used of SvelteKit's `RequestEvent`. */
interface KitEvent {
  request: Request;
  url: URL;
  fetch: typeof fetch;
  cookies: { getAll(): { name: string; value: string }[] };
}

const paths = /* @__PURE__ */ new WeakMap<Scope, string>();

/**
 * SvelteKit answers a relative URL itself. It takes its origin from the `Host` header, and by that it would also decide
 * whether to answer an absolute one, and whether to add the cookies.
 */
const fetchFor =
  (event: KitEvent) =>
  (url: string, init: RequestInit): Promise<Response> => {
    if (isRelative(url)) return event.fetch(url, init);
    return originOf(url) === event.url.origin ? fetch(url, init) : event.fetch(url, { ...init, credentials: 'omit' });
  };

/**
 * Gives each request a scope on `event.fetch`, and tells the browser what it has invalidated, or that it has set cookies.
 * Export it from `src/hooks.server.ts`, or put it first in a `sequence`.
 *
 * @example
 * export { handle } from 'reqwell/sveltekit';
 */
export const handle = async <Event extends KitEvent>({
  event,
  resolve,
}: {
  event: Event;
  resolve: (event: Event) => Response | Promise<Response>;
}): Promise<Response> => {
  const { headers, method } = event.request;
  const visit = new Visit({
    fetch: fetchFor(event),
    header: name => (name === 'cookie' ? cookiesAfter(headers.get(name), event.cookies.getAll()) : headers.get(name)),
    // The build's requests have no headers.
    isShared: () => Boolean(headers.keys().next().done),
  });
  paths.set(visit, event.url.pathname);
  const response = await visit.run(async () => resolve(event));

  const news = visit.newsFor(method, event.url.pathname, headers.get('cookie'), response.headers.getSetCookie());
  if (!news) return response;
  // The headers of one that came from `fetch` cannot be changed.
  const copy = new Response(response.body, response);
  copy.headers.append('set-cookie', toSetCookie(news));
  return copy;
};

/**
 * Loads reads as the visitor, in a server `load`. Return what it gives, alone or spread among other data.
 *
 * @example
 * export const load = () => prefetch(getTodos(), getUser());
 */
export const prefetch = async (...methods: Reads): Promise<{ reqwell: Parcel }> => {
  const visit = currentScope();
  if (!(visit instanceof Visit))
    throw new TypeError("prefetch needs `export { handle } from 'reqwell/sveltekit'` in src/hooks.server.ts.");
  return { reqwell: new Parcel(await visit.prefetch('prefetch', methods), paths.get(visit) ?? '') };
};
