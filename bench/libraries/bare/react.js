import { useEffect, useState } from 'react';
import { loadRow, rows } from './rows.js';

export const useRow = id => {
  const [row, setRow] = useState(rows.get(id));
  useEffect(() => {
    if (!rows.has(id)) void loadRow(id, setRow);
  }, [id]);
  return row;
};
