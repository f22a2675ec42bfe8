import { axiosRequestAdapter } from '@alova/adapter-axios';
import { xhrRequestAdapter, type AlovaXHRResponse } from '@alova/adapter-xhr';
import { createAlovaMockAdapter, defineMock } from '@alova/mock';
import { createAlova, globalConfig } from 'alova';
import adapterFetch from 'alova/fetch';
import VueHook from 'alova/vue';

declare module 'alova' {
  export interface AlovaCustomTypes {
    meta: { anonymous?: boolean };
  }
}

export interface Todo {
  id: number;
  title: string;
}

globalConfig({ autoHitCache: 'global' });

const mocks = defineMock({ '/api/greeting': { text: 'Sample todos' } });
const mocked = createAlovaMockAdapter([mocks], { httpAdapter: adapterFetch(), delay: 0, mockRequestLogger: false });

export const alova = createAlova({
  baseURL: '/api',
  statesHook: VueHook,
  cacheLogger: false,
  requestAdapter: mocked,
  beforeRequest(method) {
    if (!method.meta?.anonymous) method.config.headers.token = localStorage.getItem('token') ?? 'sample';
  },
  responded: {
    async onSuccess(response) {
      if (!response.ok) throw new Error(`status ${response.status}`);
      return response.json();
    },
    onError(error) {
      throw new Error(error.message);
    },
  },
});

export const byAxios = createAlova({
  statesHook: VueHook,
  requestAdapter: axiosRequestAdapter(),
  responded: response => response.data,
});

export const byXhr = createAlova({ statesHook: VueHook, requestAdapter: xhrRequestAdapter() });

export const getGreeting = () =>
  alova.Get('/greeting', { meta: { anonymous: true }, transform: ({ text }: { text: string }) => text });

export const getTodos = (page: number, size: number) =>
  alova.Get<{ list: Todo[]; total: number }>('/todos', { params: { page, size }, hitSource: 'addTodo' });

export const addTodo = (title: string) => alova.Post<Todo>('/todos', { title }, { name: 'addTodo' });

export const search = (word: string) => byAxios.Get<Todo[]>('/api/search', { params: { word }, withCredentials: true });

export const getReport = () =>
  byXhr.Get('/api/report', {
    responseType: 'json',
    transform({ status, data }: AlovaXHRResponse<string>) {
      if (status !== 200) throw new Error(`status ${status}`);
      return data;
    },
  });
