import { isRelative } from '../../../server/scope/forwarding.ts';
import { headerReaderFor, setAmbientScope } from '../../../server/scope/request-scope.ts';
import { cookiesWith } from '../handover/cookies.ts';
import { toSetCookie } from '../handover/news.ts';
import { toPath } from '../handover/own-fetch.ts';
import { Visit, type VisitOptions } from '../handover/visit.ts';
import type { NitroApp, NitroEvent } from './types.ts';

const setCookiesOf = ({ node: { res } }: NitroEvent): string[] =>
  [res.getHeader('set-cookie') ?? []].flat().map(String);

const addCookie = (event: NitroEvent, header: string): void => {
  const { res } = event.node;
  const start = header.slice(0, header.indexOf('=') + 1);
  if (!res.headersSent)
    res.setHeader('set-cookie', [...setCookiesOf(event).filter(other => !other.startsWith(start)), header]);
};

const tellNews = (event: NitroEvent): void => {
  const { method, node, context } = event;
  const url = node.req.originalUrl ?? node.req.url ?? '';
  const news = context.reqwell?.visit.newsFor(method, url, node.req.headers.cookie, setCookiesOf(event));
  if (news) addCookie(event, toSetCookie(news));
};

/** A handler that ends its response itself, as a redirect or an error does, runs no hook of Nitro's before that. */
const beforeHeaders = ({ node: { res } }: NitroEvent, listener: () => void): void => {
  for (const name of ['writeHead', 'end'] as const) {
    const original = res[name];
    res[name] = (...args: unknown[]) => {
      listener();
      return Reflect.apply(original, res, args);
    };
  }
};

/** Gives each request a scope, in which Nitro answers relative URLs itself, with no network. */
export const setUp = ({ hooks, localFetch }: NitroApp, useEvent: () => NitroEvent, isPrerendering: boolean): void => {
  setAmbientScope(() => {
    try {
      return useEvent().context.reqwell?.visit;
    } catch {
      // No request is being handled.
      return undefined;
    }
  });
  hooks.hook('request', event => {
    const sent = headerReaderFor(event.node.req.headers);
    const options: VisitOptions = {
      fetch: (url, init) => (isRelative(url) ? localFetch(toPath(url), init) : fetch(url, init)),
      header: name => (name === 'cookie' ? cookiesWith(sent(name), setCookiesOf(event)) : sent(name)),
      isShared: () => isPrerendering || event.context.cache !== undefined,
      onSetCookie: header => addCookie(event, header),
    };
    event.context.reqwell = { options, visit: new Visit(options) };
    if (event.method !== 'GET') beforeHeaders(event, () => tellNews(event));
  });
  hooks.hook('beforeResponse', tellNews);
};
