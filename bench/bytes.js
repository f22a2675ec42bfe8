// What an app imports from each library, for one hook and for the five main ones or their nearest kin.
import { BUDGETS, entryWith } from '../scripts/bundle-size.js';

const OFETCH = `export { ofetch } from 'ofetch';`;

const alova = hooks => `
  export { createAlova } from 'alova';
  export { default as adapterFetch } from 'alova/fetch';
  export { default as statesHook } from 'alova/react';
  export { ${hooks} } from 'alova/client';`;

const tanstack = hooks =>
  `export { QueryClient, QueryClientProvider, ${hooks} } from '@tanstack/react-query'; ${OFETCH}`;

const SWR = `export { default as useSWR } from 'swr'; ${OFETCH}`;

const SWR_EXTRAS = `
  export { preload } from 'swr';
  export { default as useSWRMutation } from 'swr/mutation';
  export { default as useSWRInfinite } from 'swr/infinite';`;

const bytesCase = (id, title, { hooks, limit }, peers) => {
  const entries = { reqwell: entryWith(hooks), alova: alova(hooks), ...peers };
  return { id, title, unit: 'B', entries, libraries: Object.keys(entries), rounds: 1, target: { limit } };
};

export const BYTES_CASES = [
  bytesCase('bytes-one', 'Bytes of the client and `useRequest`', BUDGETS[0], {
    tanstack: tanstack('useQuery'),
    swr: SWR,
  }),
  bytesCase('bytes-five', 'Bytes with the five main hooks', BUDGETS[1], {
    tanstack: tanstack('useQuery, useMutation, useInfiniteQuery'),
    swr: SWR + SWR_EXTRAS,
  }),
];
