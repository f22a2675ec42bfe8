import useSWR from 'swr';
import { BASE_URL } from '../../rig/data.js';
import { fetchJson } from '../bare/client.js';

// SWR has no lifetime for data. This is its way to take a cached row without asking again, as the others do.
export const useRow = id => useSWR(`${BASE_URL}/rows/${id}`, fetchJson, { revalidateIfStale: false }).data;
