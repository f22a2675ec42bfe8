import { fetchJson } from '../bare/client.js';

/** The least that a caller does who may want to stop a request. */
export const createApi = ({ baseURL }) => ({
  read: (route, id) => fetchJson(`${baseURL}/${route}/${id}`, { signal: new AbortController().signal }),
});
