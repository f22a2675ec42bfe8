import { QueryClient, QueryClientProvider, useQuery } from '@tanstack/solid-query';
import { createComponent } from 'solid-js';
import { BASE_URL } from '../../rig/data.js';
import { queryFor } from './queries.js';

const client = new QueryClient();

export const provide = createTree =>
  createComponent(QueryClientProvider, {
    client,
    get children() {
      return createTree();
    },
  });

export const useRow = id => {
  const query = useQuery(() => queryFor(BASE_URL, 'rows', id));
  return () => query.data;
};
