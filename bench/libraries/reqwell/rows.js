import { createClient, setCache } from 'reqwell';
import { BASE_URL } from '../../rig/data.js';

export const client = createClient({ baseURL: BASE_URL });

export const getRow = id => client.Get(`/rows/${id}`);

export const putRow = row => setCache(getRow(row.id), row);
