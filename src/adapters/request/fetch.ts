import { RequestError } from '../../core/send/error.ts';
import type { RequestAdapter } from '../../core/send/request-adapter.ts';

export interface FetchAdapterOptions {
  /** Default: the global `fetch`, as it is at each request. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

const canBeBuilt = (url: string, init?: RequestInit): boolean => {
  try {
    return Boolean(new Request(url, init));
  } catch {
    return false;
  }
};

/** fetch fails alike for a bad request and a bad network. Only the first also fails to be built. */
const faultOf = (url: string, given: RequestInit): string | undefined => {
  const init = { ...given, body: given.body && '' };
  if (canBeBuilt(url, init)) return undefined;
  if (!canBeBuilt(url)) return 'invalid URL. On a server, set baseURL';
  return `invalid option \`${Object.keys(init).find(name => canBeBuilt(url, { ...init, [name]: undefined }))}\``;
};

export const adapterFetch =
  (options: FetchAdapterOptions = {}): RequestAdapter<Response> =>
  (request, method) => {
    const controller = new AbortController();
    const init = {
      // Required for a body that is a stream.
      duplex: 'half',
      ...method.config,
      body: request.data,
      method: request.type,
      headers: request.headers,
      signal: controller.signal,
    };
    if (request.cache) init.cache ??= request.cache;
    const response = (options.fetch ?? fetch)(request.url, init).catch((error: unknown) => {
      const fault = options.fetch ? undefined : faultOf(request.url, init);
      throw fault ? new RequestError('request', method, fault) : error;
    });
    return {
      headers: async () => (await response).headers,
      abort: () => controller.abort(),
      response: () => response,
    };
  };
