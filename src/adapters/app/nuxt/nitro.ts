import { isSafeVerb, type MethodType } from '../../../core/wire/request.ts';
import { NO_PAGE } from '../../../core/wire/url.ts';
import { isRelative } from '../../../server/scope/forwarding.ts';
import { headerReaderFor, setAmbientScope } from '../../../server/scope/request-scope.ts';
import { setsOtherCookies, toSetCookie } from '../handover/news.ts';
import { Visit, type VisitOptions } from '../handover/visit.ts';
import type { NitroApp, NitroEvent } from './types.ts';

const tellNews = ({ method, node: { res }, context }: NitroEvent): void => {
  if (res.headersSent) return;
  const set = [res.getHeader('set-cookie') ?? []].flat().map(String);
  const news = context.reqwell?.visit.news.cookie(!isSafeVerb(method as MethodType) && setsOtherCookies(set));
  if (news) res.setHeader('set-cookie', [...set.filter(header => !header.startsWith(news.name)), toSetCookie(news)]);
};

/** Gives each request a scope, in which Nitro answers relative URLs itself, with no network. */
export const setUp = ({ hooks, localFetch }: NitroApp, useEvent: () => NitroEvent, isPrerendering: boolean): void => {
  const fetchForApp = (url: string, init: RequestInit): Promise<Response> =>
    isRelative(url) ? localFetch(new URL(url, NO_PAGE).href.slice(NO_PAGE.length), init) : fetch(url, init);

  setAmbientScope(() => {
    try {
      return useEvent().context.reqwell?.visit;
    } catch {
      // No request is being handled.
      return undefined;
    }
  });
  hooks.hook('request', event => {
    const options: VisitOptions = {
      fetch: fetchForApp,
      header: headerReaderFor(event.node.req.headers),
      isShared: () => isPrerendering || event.context.cache !== undefined,
      // At once, since a handler that ends its response itself, as a redirect does, runs no hook before that.
      onNews: () => tellNews(event),
    };
    event.context.reqwell = { options, visit: new Visit(options) };
  });
  hooks.hook('beforeResponse', tellNews);
};
