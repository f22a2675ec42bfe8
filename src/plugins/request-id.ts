import type { Method } from '../core/send/method.ts';
import type { Plugin } from '../core/send/plugin.ts';
import type { Awaitable } from '../core/values/callbacks.ts';
import { FUNCTION, readOptions, TEXT } from '../core/values/options.ts';
import { mergeHeaders } from '../core/wire/headers.ts';
import { randomId } from '../platform/random-id.ts';

export interface RequestIdOptions {
  /** Default: `X-Request-Id`. */
  header?: string;
  /** Default: a random UUID. */
  generate?: () => string;
}

/**
 * Gives each request on the network an id, which its retries keep. The cache and sharing never see it.
 *
 * @example
 * const client = createClient({ plugins: [requestId({ header: 'X-Trace-Id' })] });
 */
export const requestId = (options?: RequestIdOptions): Plugin => {
  const defaults = { header: 'X-Request-Id', generate: randomId };
  const { header, generate } = readOptions('requestId', { header: TEXT, generate: FUNCTION }, options, defaults);
  const ids = new WeakMap<Method, Awaitable<string>>();
  return {
    name: 'requestId',
    async middleware(request, next) {
      const id = ids.get(request.method) ?? generate();
      ids.set(request.method, id);
      return next({ ...request, headers: mergeHeaders({ [header]: await id }, request.headers) });
    },
  };
};
