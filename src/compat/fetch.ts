import { adapterFetch, type FetchAdapterOptions } from '../adapters/request/fetch.ts';
import type { RequestAdapter } from '../core/send/request-adapter.ts';
import type { Alova, AlovaRequestAdapter } from './types.ts';

export type FetchRequestInit = Omit<RequestInit, 'body' | 'headers' | 'method'>;

export type FetchRequestAdapter = AlovaRequestAdapter<FetchRequestInit, Response, Headers>;

export interface AdapterCreateOptions extends FetchAdapterOptions {
  /** alova's name for `fetch`. */
  customFetch?: FetchAdapterOptions['fetch'];
}

/**
 * The fetch adapter for either kind of client. It asks the client itself, since it may be called by another adapter,
 * such as a mock that passes requests on.
 *
 * @example
 * const client = createClient({ requestAdapter: adapterFetch({ fetch: myFetch }) });
 */
const adapterForAnyClient = ({
  customFetch,
  fetch = customFetch,
}: AdapterCreateOptions = {}): RequestAdapter<Response> & FetchRequestAdapter => {
  const adapter = adapterFetch({ fetch });
  return ((elements, method) =>
    (method.client as Alova).sendByFetch?.(adapter, elements, method) ??
    adapter(elements, method)) satisfies RequestAdapter<Response> as never;
};

export { adapterFetch, type FetchAdapterOptions };
export default adapterForAnyClient;
