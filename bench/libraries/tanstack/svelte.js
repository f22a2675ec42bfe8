import { createQuery, QueryClient, QueryClientProvider } from '@tanstack/svelte-query';
import { BASE_URL } from '../../rig/data.js';
import { queryFor } from './queries.js';

export const provider = { Component: QueryClientProvider, props: { client: new QueryClient() } };

export const useRow = id => {
  const query = createQuery(() => queryFor(BASE_URL, 'rows', id));
  return () => query.data;
};
