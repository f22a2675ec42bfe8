import { QueryClient, useQuery, VueQueryPlugin } from '@tanstack/vue-query';
import { BASE_URL } from '../../rig/data.js';
import { queryFor } from './queries.js';

const queryClient = new QueryClient();

export const install = app => app.use(VueQueryPlugin, { queryClient });

export const useRow = id => useQuery(queryFor(BASE_URL, 'rows', id)).data;
