import { useRequest } from 'reqwell/vue';
import { getRow } from './rows.js';

export { putRow } from './rows.js';

export const useRow = id => useRequest(getRow(id)).data;
