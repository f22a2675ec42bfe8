import { createAlova, setCache } from 'alova';
import adapterFetch from 'alova/fetch';
import { createMethodApi } from '../method-api.js';

export const createInstance = options =>
  createAlova({
    requestAdapter: adapterFetch(),
    cacheLogger: null,
    responded(response) {
      if (!response.ok) throw new Error(`status ${response.status}`);
      return response.json();
    },
    ...options,
  });

export const createApi = ({ baseURL }) => createMethodApi(createInstance({ baseURL }), setCache);
