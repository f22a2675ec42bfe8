import { QueryClient, QueryClientProvider, useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { createElement, useMemo } from 'react';
import { BASE_URL } from '../../rig/data.js';
import { fetchFor, queryFor, STALE_TIME } from './queries.js';

const client = new QueryClient();

export const provide = tree => createElement(QueryClientProvider, { client }, tree);

export const useRow = id => useQuery(queryFor(BASE_URL, 'rows', id)).data;

export const putRow = row => client.setQueryData(['rows', row.id], row);

export const useCursorList = pageCount => {
  const { data, fetchNextPage } = useInfiniteQuery({
    queryKey: ['pages', pageCount],
    queryFn: context => fetchFor(context, `${BASE_URL}/pages/${pageCount}/${context.pageParam}`),
    staleTime: STALE_TIME,
    initialPageParam: 1,
    getNextPageParam: response => response.next,
  });
  const rows = useMemo(() => data?.pages.flatMap(page => page.data) ?? [], [data]);
  return { rows, loadNext: fetchNextPage };
};
