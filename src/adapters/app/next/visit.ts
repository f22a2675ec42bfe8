import { cache } from 'react';
import { cookiesAfter } from '../handover/cookies.ts';
import { NEWS_LIFETIME } from '../handover/news.ts';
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

const createVisit = ({ sent, jar }: Awaited<ReturnType<typeof readRequest>>): Visit => {
  return new Visit({
    baseURL: ownOrigin(),
    header: name => (name === 'cookie' ? cookiesAfter(sent.get(name), jar.getAll()) : sent.get(name)),
    // A page that is forced to be static has no headers.
    isShared: () => !sent.has('host'),
  });
};

/** The server components of one render share it. */
export const currentVisit = /* @__PURE__ */ cache(async () => createVisit(await readRequest()));

/**
 * Runs `work` as the visitor, for a server component or a route handler that needs data itself.
 *
 * @example
 * const user = await inRequestScope(() => getUser());
 */
export const inRequestScope = async <Result>(work: () => Result): Promise<Awaited<Result>> => {
  const visit = await currentVisit();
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
  return async (...args): Promise<Awaited<Result>> => {
    const request = await readRequest();
    const visit = createVisit(request);
    const before = visit.forwarding.header?.('cookie');
    try {
      return (await visit.run(async () => action(...args))) as Awaited<Result>;
    } finally {
      // Also after a failure or a redirect, which is thrown.
      const news = visit.news.cookie(visit.forwarding.header?.('cookie') !== before);
      if (news) request.jar.set(news.name, news.value, { maxAge: NEWS_LIFETIME, path: '/', sameSite: 'lax' });
    }
  };
};
