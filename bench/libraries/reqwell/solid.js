import { useRequest } from 'reqwell/solid';
import { getRow } from './rows.js';

export const useRow = id => useRequest(getRow(id)).data;
