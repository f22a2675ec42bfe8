import { adapterFetch, createClient, invalidateCache } from 'reqwell';
import { useRequest } from 'reqwell/vue';
import { adapterXhr } from 'reqwell/xhr';

const { adapter, baseURL } = Object.fromEntries(new URLSearchParams(location.search));
const requestAdapter = { fetch: adapterFetch, xhr: adapterXhr }[adapter]();

const clientWith = options => createClient({ baseURL, requestAdapter, ...options });

Object.assign(window, { client: clientWith(), clientWith, invalidateCache, useRequest });
