import type { CacheMode, Expiry } from '../cache/policy.ts';
import type { Store } from '../cache/store.ts';
import type { Awaitable } from '../values/callbacks.ts';
import type { HeaderNames, HeadersInput } from '../wire/headers.ts';
import type { ResponseType } from '../wire/read-body.ts';
import type { MethodType } from '../wire/request.ts';
import type { Client } from './client-types.ts';
import type { Method } from './method.ts';
import type { Plugin } from './plugin.ts';
import type { RequestAdapter } from './request-adapter.ts';

export type Params = object | string;

export interface CachePolicy {
  /** `restore` also writes to the client's L2. Default: `memory`. */
  mode?: CacheMode;
  /** A function is asked once for each level. Default: 5 minutes. */
  expire?: Expiry | ((level: { method: Method; mode: CacheMode }) => Expiry | undefined);
  /** An entry stored under another tag is a miss. */
  tag?: string | number;
  /** How long past its expiry an entry is still given while a fresh one loads, in ms. Default: 0. */
  staleFor?: number;
}

export type CacheFor = Expiry | CachePolicy;

export type HitSource = string | RegExp | Method;

/** What an app attaches to its methods. Augment this interface to type it. */
export interface Meta {
  /** `false` turns the `retry` plugin off. */
  retry?: boolean;
  /** `false` turns the `auth` plugin off. */
  auth?: boolean;
  /** `false` turns the `autoRefresh` plugin off. */
  autoRefresh?: boolean;
  [name: string]: unknown;
}

/** What a method can set for itself, and a client for all its methods. */
interface RequestDefaults extends Omit<RequestInit, 'body' | 'headers' | 'method' | 'signal'> {
  /** What a URL that is not absolute is joined to. */
  baseURL?: string;
  headers?: HeadersInput;
  /** The query. A method's params go on top of its client's, and `null` takes one away. */
  params?: Params;
  /** Writes a body that is an object or an array. What it gives as a string is sent as JSON, unless a `Content-Type` is set. */
  bodySerializer?(this: void, data: unknown, method: Method): Awaitable<NonNullable<RequestInit['body']>>;
  /** How long one attempt may take, its body included, in ms. Default: no limit. */
  timeout?: number;
  /** Whether identical requests in flight are one. `cancel` aborts the earlier one. Default: reads are. */
  shareRequest?: boolean | 'cancel';
  /** The headers whose values decide who may be given an answer. Default: credentials and language. */
  vary?: HeaderNames;
  /** `false` hands out the cached value itself, which must then not be edited. Default: true. */
  copy?: boolean;
  /** Default: chosen by the response's content type. */
  responseType?: ResponseType;
  /** Stands in for `JSON.parse`. */
  responseParser?: (text: string) => unknown;
  /** The most JSON or text that is read, in bytes. Default: 128 MB. */
  maxResponseBytes?: number;
  plugins?: readonly Plugin[];
}

export interface MethodConfig<Data = unknown, Body = unknown> extends RequestDefaults {
  /** What `hitSource` and matchers know this method by. */
  name?: string;
  meta?: Meta;
  /** Default: derived from the request. */
  key?: string;
  signal?: AbortSignal | null;
  /** Default: the client's setting for the verb. */
  cacheFor?: CacheFor;
  /** The requests whose success makes this one's answer stale. */
  hitSource?: HitSource | readonly HitSource[];
  /** Turns the decoded body into the data, before it is cached. */
  transform?(this: void, body: Body, headers: Headers, status?: number): Data | Promise<Data>;
}

export interface Responded<Raw> {
  /** Replaces the status check and the decoding. */
  onSuccess?(this: void, response: Raw, method: Method): unknown;
  /** Sees a failed request. What it returns, unless `undefined`, stands in for the body and is not cached. */
  onError?(this: void, error: Error, method: Method): unknown;
  /** Runs after every send, also one that the cache answered. */
  onComplete?(this: void, method: Method): unknown;
}

/** A client's options with their defaults filled in. */
export interface ClientSettings extends ClientOptions<never> {
  baseURL: string;
  maxEntries: number;
  maxResponseBytes: number;
  vary: HeaderNames;
  plugins: readonly Plugin[];
  storeTimeout: number;
  requestAdapter: RequestAdapter<never>;
  /** @internal Leaves a method's options unchecked, for an adapter that has rules of its own for them. */
  trustsOptions?: boolean;
  /** @internal Gives an answer to every request with its key and `vary` headers, whatever address and body it went out with. */
  ignoresEdits?: boolean;
  /** @internal Its adapters write a body by themselves, so the offline queue keeps one as the app gave it. */
  hasOwnEncoding?: boolean;
  /** @internal Whether the offline queue's store can keep this instance of a class in such a body. */
  isStorable?(this: void, value: unknown): boolean;
  /** @internal Sees each method of the client as it is made, be it by `new Method()`. */
  onMethod?(method: Method): void;
  /** @internal Whether its requests invalidate a client's entries by `hitSource`. Default: every client's. */
  mayHit?(client: Client): boolean;
}

/** A method's config on top of its client's defaults. */
export interface MethodSettings
  extends Omit<MethodConfig, 'baseURL' | 'vary' | 'maxResponseBytes'>, Omit<ClientSettings, 'cacheFor'> {
  headers: Record<string, string>;
  /** An object unless a string or `URLSearchParams` was given. */
  params: Record<string, unknown>;
  plugins: readonly Plugin[];
  /** @internal Those that the method itself was given. */
  ownHeaders?: HeadersInput;
  /** @internal A header in `vary` that does not count, since the client's `identity` stands for it. */
  unvaried?: string;
  /** @internal The body is read as it arrives and may never end, so an adapter that waits for all of it must refuse. */
  needsLiveBody?: boolean;
  /** @internal Those of `params` that a `null` can take away. */
  clientParams?: unknown;
  /** @internal Set for a call with a response schema of its own, which no key describes. */
  hasOwnShape?: boolean;
  /** @internal Applies an endpoint's schemas to a send's copy. The offline queue does so before it stores a write. */
  checkRequest?(outgoing: Method, isExempt?: (value: unknown) => boolean): Promise<void>;
}

export interface ClientOptions<Raw = Response> extends RequestDefaults {
  /** Sets this client's stored entries apart from those of others. Default: `baseURL`. */
  id?: string | number;
  /** A setting for each verb, or `null` to cache nothing. Default: `{ GET: 300_000 }`. */
  cacheFor?: Partial<Record<MethodType, CacheFor>> | null;
  /** Names the current user or tenant, who gets a part of the cache to themselves. */
  identity?: () => string | null | undefined;
  /** The origins that may get the credentials in `vary`'s headers, besides the base URL's. Default: all. */
  origins?: readonly string[];
  /** The params that do not decide who may be given an answer, such as nonces and timestamps. Default: none. */
  ignoreParams?: readonly string[];
  /** Whether hooks follow the reads they show. Default: true. */
  live?: boolean;
  /** How many entries memory holds besides those in use. Default: 1,000. */
  maxEntries?: number;
  /** How many named methods `client.snapshots` holds. Default: `maxEntries`. */
  snapshots?: number;
  /** Default: the client's own memory. */
  l1Cache?: Store;
  /** Default: `localStorage`, where there is one. */
  l2Cache?: Store | null;
  /** How long a request waits for the stores, in ms. Default: 500. */
  storeTimeout?: number;
  /** Hears of a store that failed or hung. The request goes on as a miss. */
  onCacheError?: (error: unknown) => void;
  /** Default: `adapterFetch()`. */
  requestAdapter?: RequestAdapter<Raw>;
  /** Edits a copy of the method before each send. */
  beforeRequest?: (method: Method) => unknown;
  responded?: Responded<Raw>['onSuccess'] | Responded<Raw>;
  /** Writes an object of params as a query string. */
  paramsSerializer?: (params: Record<string, unknown>) => string;
  /** Whether this is a server, where hooks send nothing by themselves. Default: true without a `window`. */
  ssr?: boolean;
}

/** The long form of `responded`, as a copy. */
export const toResponded = <Raw>(given?: Responded<Raw> | Responded<Raw>['onSuccess']): Responded<Raw> =>
  typeof given === 'function' ? { onSuccess: given } : { ...given };
