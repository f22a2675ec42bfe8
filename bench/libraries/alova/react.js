import { useRequest } from 'alova/client';
import statesHook from 'alova/react';
import { BASE_URL } from '../../rig/data.js';
import { createInstance } from './client.js';

const alova = createInstance({ baseURL: BASE_URL, statesHook });

export const useRow = id => useRequest(alova.Get(`/rows/${id}`)).data;
