import { useRequest } from 'reqwell/svelte';
import { getRow } from './rows.js';

export const useRow = id => {
  const { data } = useRequest(getRow(id));
  return () => data.current;
};
