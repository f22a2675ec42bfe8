import { createNormalizer } from '@normy/core';
import { JSON_HEADERS } from '../../rig/data.js';
import { fetchJson } from '../bare/client.js';

/** It holds no responses and sends no requests, so a Map and `fetch` do that. */
export const createApi = ({ baseURL }) => {
  const normalizer = createNormalizer({
    getNormalizationObjectKey: ({ id }) => (typeof id === 'number' ? `row:${id}` : undefined),
  });
  const lists = new Map();
  const keep = (path, rows) => {
    lists.set(path, rows);
    normalizer.setQuery(path, rows);
  };
  return {
    async read(path) {
      if (!lists.has(path)) keep(path, await fetchJson(baseURL + path));
      return lists.get(path);
    },
    drop(path) {
      lists.delete(path);
      normalizer.removeQuery(path);
    },
    async write(path) {
      const row = await fetchJson(baseURL + path, { method: 'PUT', headers: JSON_HEADERS, body: '{}' });
      for (const { queryKey, data } of normalizer.getQueriesToUpdate(row)) keep(queryKey, data);
    },
  };
};
