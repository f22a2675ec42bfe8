import type { CacheMode } from '../core/cache/policy.ts';
import type { Client, Matcher } from '../core/send/client-types.ts';
import type { Method } from '../core/send/method.ts';
import type { CacheFor, ClientOptions, MethodConfig } from '../core/send/options.ts';
import type { RequestAdapter, Transfer } from '../core/send/request-adapter.ts';
import type { ReportProgress } from '../core/wire/read-body.ts';
import type { MethodType, RequestElements } from '../core/wire/request.ts';
import type { StatesHook } from '../hooks/controller/states-hook.ts';

/** What alova leaves unchecked. Code written for it would not compile against `unknown`. */
// oxlint-disable-next-line typescript/no-explicit-any
export type Unchecked = any;

export type Arg = Record<string, Unchecked>;

export type RequestBody = Arg | string | FormData | Blob | ArrayBuffer | URLSearchParams | ReadableStream;

export type ProgressUpdater = ReportProgress;

/**
 * alova's bundle of type parameters, of which a method here needs only the first:
 * `Method<AlovaGenerics<Todo>>` is `Method<Todo>`.
 */
export type AlovaGenerics<
  Data = Unchecked,
  _Body = unknown,
  _Config = unknown,
  _Raw = unknown,
  _RawHeaders = unknown,
  _L1 = unknown,
  _L2 = unknown,
  _States = unknown,
> = Data;

/** Augment this interface with a `meta` field to type the `meta` of methods. */
// oxlint-disable-next-line typescript/no-empty-object-type -- filled in by augmentation
export interface AlovaCustomTypes {}

type AlovaMeta<Also = unknown> = AlovaCustomTypes extends { meta: infer Meta } ? Meta & Also : Unchecked;

export interface AlovaGlobalCacheAdapter {
  get<Value>(key: string): Value | undefined | Promise<Value | undefined>;
  set(key: string, value: Unchecked): unknown;
  remove(key: string): unknown;
  clear(): unknown;
}

interface ExposedStore extends AlovaGlobalCacheAdapter {
  /** A promise only if the app's own store gives one. */
  get<Value = Unchecked>(key: string): Value | undefined;
}

/** Gives the data that a send is answered with, or `undefined` to let the request go out. */
export type CacheController<Data> = () => Data | undefined | Promise<Data | undefined>;

export type CacheLoggerHandler = (
  data: Unchecked,
  method: AlovaMethod,
  mode: CacheMode,
  tag: string | number | undefined,
) => unknown;

/** A method of a client made by `createAlova`. */
export interface AlovaMethod<Data = Unchecked> extends Method<Data> {
  readonly context: Alova;
  config: Method['config'] & Arg & { headers: Arg; params: Arg };
  data: Unchecked;
  meta: AlovaMeta<Method['meta']>;
  /** The outcome of its latest send. In `beforeRequest` and `responded`, that of the send under way. */
  readonly promise?: Promise<Data>;
  /** Its `hitSource` as a list, with a key for each method. */
  hitSource?: (string | RegExp)[];
  /** Resolves once its sends have rejected. */
  abort(this: void): Promise<void>;
  setName(name: string | number): void;
  /** The key of the request as it is now, whatever `key` was set to. */
  generateKey(): string;
  then<Fulfilled = Data, Rejected = never>(
    onFulfilled?: ((data: Data) => Fulfilled | PromiseLike<Fulfilled>) | null,
    onRejected?: ((error: Unchecked) => Rejected | PromiseLike<Rejected>) | null,
  ): Promise<Fulfilled | Rejected>;
  catch<Rejected = never>(
    onRejected?: ((error: Unchecked) => Rejected | PromiseLike<Rejected>) | null,
  ): Promise<Data | Rejected>;
  readonly [Symbol.toStringTag]: string;
}

/** A request as an adapter written for alova expects it, with the body not yet serialized. */
export interface AlovaElements extends RequestElements {
  headers: Arg;
  data?: Unchecked;
}

export interface AlovaRequestAdapter<Config = Unchecked, Raw = Unchecked, RawHeaders = Unchecked> {
  (
    elements: AlovaElements,
    method: AlovaMethod,
  ): Omit<Transfer<Raw>, 'headers'> & { headers(): RawHeaders | Promise<RawHeaders> };
  /** For the type checker alone: the options that the adapter adds to a method's config. */
  readonly '~config'?: Config;
}

type LoosenedOption = 'params' | 'headers' | 'name' | 'meta' | 'cacheFor' | 'transform' | 'responseType';

export interface AlovaConfig<Data = unknown, Body = unknown, RawHeaders = Headers> extends Omit<
  MethodConfig,
  LoosenedOption
> {
  params?: Arg | string;
  headers?: Arg;
  name?: string | number;
  meta?: AlovaMeta;
  /** Default: the client's setting for the verb. */
  cacheFor?: CacheFor | CacheController<NoInfer<Data>>;
  /** Turns what `responded` gave into the data, before it is cached. */
  transform?: (body: Body, headers: RawHeaders) => Data | Promise<Data>;
}

/** The config of a method, under the name and with the parameters that it has in alova. */
export type AlovaMethodCreateConfig<_Generics, Data, Body> = AlovaConfig<Data, Body, Unchecked> & Arg;

export interface AlovaResponded<Raw> {
  onSuccess?: (response: Raw, method: AlovaMethod) => unknown;
  /** Gets the adapter's own error. Unless it throws, the send succeeds with what it returns. */
  onError?: (error: Unchecked, method: AlovaMethod) => unknown;
  onComplete?: (method: AlovaMethod) => unknown;
}

/** What the functions of a `statesHook` share for one use of a hook. */
export interface ReferingObject extends Arg {
  trackedKeys: Record<string, boolean>;
  bindError: boolean;
  initialRequest: boolean;
}

export interface EffectRequestParams<Watched = Unchecked> {
  handler(this: void, ...args: Unchecked[]): void;
  frontStates: Arg;
  watchingStates?: Watched[];
  immediate: boolean;
}

/** A `statesHook` in the form of alova 3. */
export interface AlovaStatesHook extends Arg {
  create(value: Unchecked, key: string, refering: ReferingObject): unknown;
  export?(state: Unchecked, refering: ReferingObject): unknown;
  dehydrate(state: Unchecked, key: string, refering: ReferingObject): unknown;
  update(value: Unchecked, state: Unchecked, key: string, refering: ReferingObject): void;
  effectRequest(request: EffectRequestParams, refering: ReferingObject): void;
  /** For a framework whose components run for each render: gives the same box each time. */
  ref?<Value>(value: Value): { current: Value };
  watch(sources: Unchecked[], callback: () => void, refering: ReferingObject): void;
  onUnmounted(callback: () => void, refering: ReferingObject): void;
}

type ReplacedOption = 'requestAdapter' | 'beforeRequest' | 'responded' | 'paramsSerializer';

export interface AlovaOptions<Config = Unchecked, Raw = Unchecked, RawHeaders = Unchecked> extends Omit<
  ClientOptions,
  ReplacedOption | 'responseType' | 'responseParser'
> {
  /** Sets this client's stored entries apart from those of others. Default: 1, 2 and so on, in order of creation. */
  id?: string | number;
  /** Whether hooks follow the reads they show. Default: false. */
  live?: boolean;
  /** Whether identical requests in flight are one, writes too. Default: true. */
  shareRequest?: boolean | 'cancel';
  statesHook?: StatesHook | AlovaStatesHook;
  /** Default: `adapterFetch()`. */
  requestAdapter?: AlovaRequestAdapter<Config, Raw, RawHeaders>;
  /** Edits a copy of the method before each send. */
  beforeRequest?: (method: AlovaMethod) => unknown;
  /** Default: the adapter's response is the data, whatever its status. */
  responded?: AlovaResponded<NoInfer<Raw>>['onSuccess'] | AlovaResponded<NoInfer<Raw>>;
  /** Hears of each send that the cache answers. `true` prints it. Default: false. */
  cacheLogger?: boolean | CacheLoggerHandler | null;
}

type ConfigWith<Config, Data, Body, RawHeaders> = AlovaConfig<Data, Body, RawHeaders> &
  (0 extends 1 & Config ? Arg : Omit<Config, keyof AlovaConfig>);

type WithoutBody<Config, RawHeaders> = <Data = unknown, Body = unknown>(
  url: string,
  config?: ConfigWith<Config, Data, Body, RawHeaders>,
) => AlovaMethod<Data>;

type WithBody<Config, RawHeaders> = <Data = unknown, Body = unknown>(
  url: string,
  data?: RequestBody,
  config?: ConfigWith<Config, Data, Body, RawHeaders>,
) => AlovaMethod<Data>;

export interface AlovaSnapshots {
  match(matcher: Matcher, all?: true): AlovaMethod[];
  match(matcher: Matcher, all: false): AlovaMethod | undefined;
  /** Lets matchers find a named method that has not been sent. */
  save(method: Method): void;
  /** The methods by name. */
  readonly records: Record<string, Set<AlovaMethod>>;
  /** How many it can hold. */
  readonly capacity: number;
  /** How many it holds. */
  readonly occupy: number;
}

interface AlovaMembers<Config, RawHeaders> {
  readonly id: string;
  /** A store for the app's own keys. Its `clear` also empties the client's memory. */
  readonly l1Cache: ExposedStore;
  readonly l2Cache: ExposedStore;
  readonly Get: WithoutBody<Config, RawHeaders>;
  readonly Head: WithoutBody<Config, RawHeaders>;
  readonly Options: WithoutBody<Config, RawHeaders>;
  readonly Post: WithBody<Config, RawHeaders>;
  readonly Put: WithBody<Config, RawHeaders>;
  readonly Patch: WithBody<Config, RawHeaders>;
  readonly Delete: WithBody<Config, RawHeaders>;
  readonly Request: <Data = unknown, Body = unknown>(
    config: ConfigWith<Config, Data, Body, RawHeaders> & {
      url: string;
      method?: MethodType | Lowercase<MethodType> | (string & {});
      data?: RequestBody;
    },
  ) => AlovaMethod<Data>;
  readonly snapshots: AlovaSnapshots;
  /** @internal Lets the fetch adapter write requests as alova's does, with no code of its own for that. */
  sendByFetch?(adapter: RequestAdapter<Response>, elements: AlovaElements, method: Method): Transfer<Response>;
}

/** What `createAlova` gives: a client, with the members that alova's instances have. */
export type Alova<Config = Unchecked, RawHeaders = Unchecked> = AlovaMembers<Config, RawHeaders> & Client;

export interface AlovaGlobalConfig {
  /** Whose entries a request invalidates by `hitSource`: every client's, its own client's, or none. Default: `global`. */
  autoHitCache?: 'global' | 'self' | 'close';
  /** Whether this is a server, where hooks send nothing by themselves. Default: true without a `window`. */
  ssr?: boolean;
}
