import { cache } from 'react';
import { isSafeVerb, type MethodType } from '../../../core/wire/request.ts';
import { currentScope } from '../../../server/scope/request-scope.ts';
import {
  cookiesAfter,
  cookiesWith,
  decodeValue,
  readCookies,
  readSetCookie,
  writeCookies,
} from '../handover/cookies.ts';
import { addressOf, isNewsCookie, toSetCookie } from '../handover/news.ts';
import { Visit } from '../handover/visit.ts';

/** From the environment alone, never from a request. During a build, no server of the app is running. */
const ownOrigin = (): string | undefined => {
  const { env } = process;
  if (env.REQWELL_ORIGIN) return env.REQWELL_ORIGIN;
  if (env.NEXT_PHASE === 'phase-production-build') return undefined;
  if (env.VERCEL_URL) return `https://${env.VERCEL_URL}`;
  return env.__NEXT_PRIVATE_ORIGIN ?? (env.PORT && `http://localhost:${env.PORT}`);
};

/** Loaded on use, so that a test of the app can import its actions without Next. */
const readRequest = async () => {
  const { headers, cookies } = await import('next/headers.js');
  return { sent: await headers(), jar: await cookies() };
};

type NextRequest = Awaited<ReturnType<typeof readRequest>>;

const setCookie = ({ jar }: NextRequest, header: string): void => {
  const { name, value, attributes } = readSetCookie(header);
  const [maxAge, expires] = [attributes.get('max-age'), attributes.get('expires')];
  jar.set(name, decodeValue(value), {
    maxAge: maxAge ? Number(maxAge) : undefined,
    expires: expires ? new Date(expires) : undefined,
    path: attributes.get('path'),
    domain: attributes.get('domain'),
    sameSite: attributes.get('samesite')?.toLowerCase(),
    httpOnly: attributes.has('httponly'),
    secure: attributes.has('secure'),
    partitioned: attributes.has('partitioned'),
  });
};

const cookiesOf = ({ sent, jar }: NextRequest): string => cookiesAfter(sent.get('cookie'), jar.getAll());

const createVisit = (request: NextRequest, onSetCookie?: (header: string) => void): Visit =>
  new Visit({
    baseURL: ownOrigin(),
    header: name => (name === 'cookie' ? cookiesOf(request) : request.sent.get(name)),
    // A page that is forced to be static has no headers.
    isShared: () => !request.sent.has('host'),
    onSetCookie,
  });

/** Runs what may write, as the visitor, and then sets the cookie with its news. `address` is missing for an action. */
const runAndTell = async <Result>(work: () => Result, address?: string): Promise<Awaited<Result>> => {
  const request = await readRequest();
  const visit = createVisit(request, header => setCookie(request, header));
  const before = cookiesOf(request);
  let result: unknown;
  try {
    result = await visit.run(async () => work());
    return result as Awaited<Result>;
  } finally {
    // Also after a failure or a redirect, which is thrown.
    const after = cookiesWith(cookiesOf(request), result instanceof Response ? result.headers.getSetCookie() : []);
    const news = visit.news.cookie(withoutNews(after) !== withoutNews(before), address);
    if (news) setCookie(request, toSetCookie(news));
  }
};

const withoutNews = (header: string): string =>
  writeCookies(readCookies(header).filter(([name]) => !isNewsCookie(name)));

/** The server components of one render share it. */
export const currentVisit = /* @__PURE__ */ cache(async () => createVisit(await readRequest()));

/**
 * Runs `work` as the visitor, for a server component that needs data itself.
 *
 * @example
 * const user = await inRequestScope(() => getUser());
 */
export const inRequestScope = async <Result>(work: () => Result): Promise<Awaited<Result>> => {
  const scope = currentScope();
  const visit = scope instanceof Visit ? scope : await currentVisit();
  return (await visit.run(async () => work())) as Awaited<Result>;
};

/**
 * Runs a server action as the visitor, and tells their browser what it has invalidated, or that it has changed cookies.
 *
 * @example
 * export const add = serverAction(async (form: FormData) => {
 *   await addTodo(`${form.get('title')}`);
 * });
 */
export const serverAction = <Args extends unknown[], Result>(
  action: (...args: Args) => Result,
): ((...args: Args) => Promise<Awaited<Result>>) => {
  if (typeof action !== 'function') throw new TypeError('serverAction needs a function.');
  return (...args) => runAndTell(() => action(...args));
};

/**
 * The same for a route handler.
 *
 * @example
 * export const POST = routeHandler(async request => Response.json(await addTodo(await request.text())));
 */
export const routeHandler = <Args extends [request: Request, ...context: unknown[]], Result>(
  handler: (...args: Args) => Result,
): ((...args: Args) => Promise<Awaited<Result>>) => {
  if (typeof handler !== 'function') throw new TypeError('routeHandler needs a function.');
  return (...args) => {
    const [{ method, url }] = args;
    const work = (): Result => handler(...args);
    return isSafeVerb(method as MethodType) ? inRequestScope(work) : runAndTell(work, addressOf(method, url));
  };
};
