import { withDefaults, type ClientOptions as CoreOptions, type ClientSettings } from './core/options.ts';
import { localStore } from './adapters/storage/local-storage.ts';
import { alovaPreset } from './compat/create-alova.ts';
import { buildClient, type Client } from './core/client.ts';
import { adapterFetch } from './adapters/request/fetch.ts';
import type { RequestAdapter } from './core/request-adapter.ts';
import type { StatesHook } from './hooks/states-hook.ts';

export interface ClientOptions<Raw = Response> extends CoreOptions<Raw> {
  /** The framework that the hooks of `reqwell/client` bind to. The frameworks' own entries need none. */
  statesHook?: StatesHook;
}

export const createClient = <Raw = Response>(options: ClientOptions<Raw> = {}): Client => {
  const settings: ClientSettings = {
    baseURL: '',
    maxEntries: 1000,
    storeTimeout: 500,
    maxResponseBytes: 2 ** 27,
    vary: /authorization|cookie|token|api.?key|accept-language/,
    plugins: [],
    l2Cache: 'localStorage' in globalThis ? localStore : undefined,
    requestAdapter: adapterFetch() as RequestAdapter<never>,
    ssr: typeof window === 'undefined',
  };
  return buildClient(withDefaults(settings, options));
};

/** A client with alova's defaults, for an app that was written for it. */
export const createAlova = /* @__PURE__ */ alovaPreset(createClient);

export { adapterFetch };
export { globalConfig } from './compat/global-config.ts';
export { queryCache, setCache } from './core/cache/edit.ts';
export { hitCacheBySource, invalidateCache } from './core/cache/invalidate-cache.ts';
export { setEnvironment } from './core/environment.ts';
export { RequestError } from './core/error.ts';
export { Method } from './core/method.ts';
export { poll } from './core/poll.ts';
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
export type { CacheOptions, Updater } from './core/cache/edit.ts';
export type { Target } from './core/cache/targets.ts';
export type { Store, StoredValue } from './core/cache/store.ts';
export type { Client, RequestConfig } from './core/client.ts';
export type { Environment } from './core/environment.ts';
export type { ErrorKind } from './core/error.ts';
export type { CacheFor, CachePolicy, HitSource, Meta, MethodConfig, MethodType, ResponseType } from './core/options.ts';
export type { Plugin, PluginRequest } from './core/plugin.ts';
export type { HttpError, Issue, MethodError, Result, ValidationError } from './core/result.ts';
export type { Poller, PollOptions, PollResult } from './core/poll.ts';
export type { Progress, RequestAdapter, RequestElements, Transfer } from './core/request-adapter.ts';
export type { Backoff } from './core/retry.ts';
export type { Matcher } from './core/snapshots.ts';
export type { CustomStatesHook, StateShapes, StatesHook } from './hooks/states-hook.ts';
export type { Failure, Middleware } from './hooks/types.ts';
