import { fetchJson } from '../bare/client.js';

/**
 * Data stays fresh for five minutes, as it does by default in Reqwell and alova.
 * It is set on each query because, on Node 20, `defaultOptions` makes TanStack's cached reads several times slower.
 */
export const STALE_TIME = 300_000;

/** TanStack tracks whether `signal` is read, so the run without one must not touch it. */
export const fetchFor = (context, url) =>
  fetchJson(url, process.env.PASS_SIGNAL ? { signal: context.signal } : undefined);

export const queryFor = (baseURL, ...queryKey) => ({
  queryKey,
  queryFn: context => fetchFor(context, `${baseURL}/${queryKey.join('/')}`),
  staleTime: STALE_TIME,
});
