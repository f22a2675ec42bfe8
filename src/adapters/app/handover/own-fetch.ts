import { isSafeVerb, type MethodType } from '../../../core/wire/request.ts';
import { NO_PAGE } from '../../../core/wire/url.ts';
import { isOwn, isRelative, type Forwarding } from '../../../server/scope/forwarding.ts';

const MOST_REDIRECTS = 20;

export const toPath = (url: string, base = '/'): string =>
  new URL(url, new URL(base, NO_PAGE)).href.slice(NO_PAGE.length);

/** The request that a redirect within the app asks for. A framework that answers with no network follows none itself. */
const redirectOf = (response: Response, url: string, init: RequestInit): [string, RequestInit] | undefined => {
  const { status, headers } = response;
  const location =
    /^30[12378]$/.test(`${status}`) && (init.redirect ?? 'follow') === 'follow' && headers.get('location');
  if (!location || !isRelative(url) || !isRelative(location)) return undefined;
  const becomesGet = status === 303 || (status < 303 && init.method === 'POST');
  return [toPath(location, url), becomesGet ? { ...init, method: 'GET', body: undefined } : init];
};

/** Does with the app's own responses what a browser would: it follows their redirects, and keeps their cookies. */
export const fetchFor = (
  options: Forwarding & { onSetCookie?(header: string): void },
): NonNullable<Forwarding['fetch']> => {
  const send = async (url: string, init: RequestInit, redirects = 0): Promise<Response> => {
    const response = await (options.fetch ?? fetch)(url, init);
    if (isOwn(url, options.baseURL) && init.credentials !== 'omit' && !isSafeVerb(init.method as MethodType))
      for (const header of response.headers.getSetCookie()) options.onSetCookie?.(header);
    const next = redirects < MOST_REDIRECTS && redirectOf(response, url, init);
    return next ? send(...next, redirects + 1) : response;
  };
  return (url, init) => send(url, init);
};
