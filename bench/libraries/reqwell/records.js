import { createClient, invalidateCache } from 'reqwell';
import { records } from 'reqwell/plugins';

export const createApi = ({ baseURL, capacity }) => {
  const identify = ({ id }) => (typeof id === 'number' ? `row:${id}` : undefined);
  const client = createClient({ baseURL, maxEntries: capacity, plugins: [records({ identify })] });
  return {
    read: path => client.Get(path),
    drop: path => invalidateCache(client.Get(path)),
    write: path => client.Put(path, {}),
  };
};
