import { createClient, setCache } from 'reqwell';
import { createMethodApi } from '../method-api.js';

export const createApi = ({ baseURL, capacity, copy }) =>
  createMethodApi(createClient({ baseURL, copy, maxEntries: capacity }), setCache);
