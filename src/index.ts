import { adapterFetch } from './adapters/request/fetch.ts';
import { localStore } from './adapters/storage/local-storage.ts';
import { alovaPreset } from './compat/create-alova.ts';
import { buildClient } from './core/client/client.ts';
import { readClientOptions } from './core/client/options.ts';
import type { Client } from './core/send/client-types.ts';
import type { ClientOptions as CoreOptions } from './core/send/options.ts';
import type { RequestAdapter } from './core/send/request-adapter.ts';
import type { StatesHook } from './hooks/controller/states-hook.ts';

export interface ClientOptions<Raw = Response> extends CoreOptions<Raw> {
  /** The framework that the hooks of `reqwell/client` bind to. The frameworks' own entries need none. */
  statesHook?: StatesHook;
}

/**
 * Makes a client, which holds defaults and a cache. Its verbs make methods, to await or to give to a hook.
 *
 * @example
 * const client = createClient({ baseURL: '/api' });
 * const todos = await client.Get<Todo[]>('/todos');
 */
export const createClient = <Raw = Response>(options?: ClientOptions<Raw>): Client =>
  buildClient(
    readClientOptions(options, {
      requestAdapter: adapterFetch() as RequestAdapter<never>,
      l2Cache: 'localStorage' in globalThis ? localStore : undefined,
    }),
  );

/**
 * A client with alova's defaults, for an app that was written for it.
 *
 * @example
 * const alova = createAlova({ statesHook: VueHook, responded: response => response.json() });
 */
export const createAlova = /* @__PURE__ */ alovaPreset(createClient);

export { adapterFetch };
export { globalConfig } from './compat/global-config.ts';
export { queryCache, setCache } from './core/client/edit.ts';
export { hitCacheBySource, invalidateCache } from './core/client/invalidate-cache.ts';
export { setEnvironment } from './timing/environment.ts';
export { RequestError } from './core/send/error.ts';
export { Method } from './core/send/method.ts';
export { poll } from './timing/poll.ts';
export { dehydrate } from './hooks/ssr/dehydrate.ts';
export { hydrate } from './hooks/ssr/hydrate.ts';
export { updateState } from './hooks/update-state.ts';

export type {
  Alova,
  AlovaCustomTypes,
  AlovaGenerics,
  AlovaGlobalCacheAdapter,
  AlovaGlobalConfig,
  AlovaMethod,
  AlovaMethodCreateConfig,
  AlovaOptions,
  AlovaRequestAdapter,
  Arg,
  CacheController,
  CacheLoggerHandler,
  ProgressUpdater,
  RequestBody,
} from './compat/types.ts';
export type { HydrateOptions } from './hooks/ssr/hydrate.ts';
export type * from './compat/type-names.ts';
export type { CacheOptions, Updater } from './core/client/edit.ts';
export type { Target } from './core/client/targets.ts';
export type { Store, StoredValue } from './core/cache/store.ts';
export type { Client, RequestConfig } from './core/send/client-types.ts';
export type { Environment } from './timing/environment.ts';
export type { ErrorKind } from './core/wire/fault.ts';
export type { CacheFor, CachePolicy, HitSource, Meta, MethodConfig } from './core/send/options.ts';
export type { MethodType } from './core/wire/request.ts';
export type { ResponseType } from './core/wire/read-body.ts';
export type { Plugin, PluginRequest } from './core/send/plugin.ts';
export type { HttpError, Issue, MethodError, Result, ValidationError } from './core/send/result.ts';
export type { Poller, PollOptions, PollResult } from './timing/poll.ts';
export type { Progress } from './core/send/reply.ts';
export type { RequestAdapter, Transfer } from './core/send/request-adapter.ts';
export type { RequestElements } from './core/wire/request.ts';
export type { Backoff } from './timing/backoff.ts';
export type { Matcher } from './core/send/client-types.ts';
export type { CustomStatesHook, StateShapes, StatesHook } from './hooks/controller/states-hook.ts';
export type { FileConverter, RawFile, UploadItem } from './hooks/upload/types.ts';
export type { Failure, Middleware } from './hooks/types.ts';
