import { loadRow, rows } from './rows.js';

export const useRow = id => {
  let row = $state.raw(rows.get(id));
  if (!rows.has(id)) void loadRow(id, loaded => (row = loaded));
  return () => row;
};
