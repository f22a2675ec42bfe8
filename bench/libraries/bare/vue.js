import { shallowRef } from 'vue';
import { loadRow, rows } from './rows.js';

export const useRow = id => {
  const row = shallowRef(rows.get(id));
  if (!rows.has(id)) void loadRow(id, loaded => (row.value = loaded));
  return row;
};
