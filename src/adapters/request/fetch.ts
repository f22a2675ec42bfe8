import { RequestError } from '../../core/error.ts';
import type { RequestAdapter } from '../../core/request-adapter.ts';

export interface FetchAdapterOptions {
  /** Default: the global `fetch`, as it is at each request. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

export const adapterFetch =
  (options: FetchAdapterOptions = {}): RequestAdapter<Response> =>
  (request, method) => {
    const controller = new AbortController();
    // `duplex` is required for a body that is a stream.
    const init = {
      duplex: 'half',
      ...method.config,
      method: request.type,
      headers: request.headers,
      body: request.data,
      signal: controller.signal,
    };
    const response = (options.fetch ?? fetch)(request.url, init).catch((error: unknown) => {
      try {
        // fetch fails alike for a bad request and a bad network. Only the first also fails to be built.
        void (options.fetch ?? new Request(request.url, { ...init, body: request.data && '' }));
      } catch {
        error = new RequestError('request', method, 'invalid URL or option. On a server, set baseURL');
      }
      throw error;
    });
    return {
      headers: async () => (await response).headers,
      abort: () => controller.abort(),
      response: () => response,
    };
  };
