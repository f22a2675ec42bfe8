import { BASE_URL } from '../../rig/data.js';
import { fetchJson } from './client.js';

export const rows = new Map();

export const loadRow = async (id, show) => {
  rows.set(id, await fetchJson(`${BASE_URL}/rows/${id}`));
  show(rows.get(id));
};
