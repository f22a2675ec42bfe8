import { useCursorPagination, usePagination, useRequest } from 'reqwell/react';
import { client, getRow } from './rows.js';

export { putRow } from './rows.js';

export const useRow = id => useRequest(getRow(id)).data;

const getPage = (pageCount, page) => client.Get(`/pages/${pageCount}/${page}`);

export const useNumberedList = pageCount => {
  const { data, page, update } = usePagination(number => getPage(pageCount, number), { append: true });
  return { rows: data, loadNext: () => update({ page: page + 1 }) };
};

export const useCursorList = pageCount => {
  const { data, loadNext } = useCursorPagination((cursor = 1) => getPage(pageCount, cursor), {
    next: response => response.next,
  });
  return { rows: data, loadNext };
};
