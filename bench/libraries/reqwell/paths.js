import { createClient, setCache } from 'reqwell';
import { invalidateByPath } from 'reqwell/plugins';

export const createApi = ({ baseURL, capacity }) => {
  const client = createClient({ baseURL, maxEntries: capacity, plugins: [invalidateByPath()] });
  const getMember = (group, id) => client.Get(`/groups/${group}/${id}`);
  return {
    readMember: getMember,
    putMember: (group, id, row) => setCache(getMember(group, id), row),
    write: group => client.Put(`/groups/${group}`, { done: true }),
  };
};
