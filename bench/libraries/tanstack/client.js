import { QueryClient } from '@tanstack/query-core';
import { JSON_HEADERS } from '../../rig/data.js';
import { fetchJson } from '../bare/client.js';
import { queryFor } from './queries.js';

export const createApi = ({ baseURL }) => {
  const client = new QueryClient();
  return {
    read: (route, id) => client.query(queryFor(baseURL, route, id)),
    readMember: (group, id) => client.query(queryFor(baseURL, 'groups', group, id)),
    putMember: (group, id, row) => client.setQueryData(['groups', group, id], row),
    async write(group) {
      const body = JSON.stringify({ done: true });
      await fetchJson(`${baseURL}/groups/${group}`, { method: 'POST', headers: JSON_HEADERS, body });
      await client.invalidateQueries({ queryKey: ['groups', group] });
    },
  };
};
