import { createSignal } from 'solid-js';
import { loadRow, rows } from './rows.js';

export const useRow = id => {
  const [row, setRow] = createSignal(rows.get(id));
  if (!rows.has(id)) void loadRow(id, setRow);
  return row;
};
