import type { Method } from '../core/method.ts';
import type { Plugin } from '../core/plugin.ts';
import { randomId } from '../core/random-id.ts';
import { mergeHeaders } from '../core/wire/headers.ts';

export interface RequestIdOptions {
  /** Default: `X-Request-Id`. */
  header?: string;
  /** Default: a random UUID. */
  generate?: () => string;
}

/** Gives each request on the network an id, which its retries keep. The cache and sharing never see it. */
export const requestId = ({ header = 'X-Request-Id', generate = randomId }: RequestIdOptions = {}): Plugin => {
  const ids = new WeakMap<Method, string>();
  return {
    name: 'requestId',
    middleware(request, next) {
      if (!ids.has(request.method)) ids.set(request.method, generate());
      return next({ ...request, headers: mergeHeaders({ [header]: ids.get(request.method) }, request.headers) });
    },
  };
};
