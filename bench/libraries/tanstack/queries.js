import { fetchJson } from '../bare/client.js';

/**
 * Data stays fresh for five minutes, as it does by default in Reqwell and alova.
 * It is set on each query because, on Node 20, `defaultOptions` makes TanStack's cached reads several times slower.
 */
export const STALE_TIME = 300_000;

export const queryFor = (baseURL, ...queryKey) => ({
  queryKey,
  queryFn: () => fetchJson(`${baseURL}/${queryKey.join('/')}`),
  staleTime: STALE_TIME,
});
