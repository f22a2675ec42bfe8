import type { Matcher } from '../core/send/client-types.ts';
import type { Method } from '../core/send/method.ts';
import type { Progress } from '../core/send/reply.ts';
import type { Backoff } from '../timing/backoff.ts';
import type { States } from './controller/states-hook.ts';
import type { Failure, FailureOf } from './failure-types.ts';

export type { Failure };

/**
 * A method, or a function that makes one from the arguments of `send`. With no method, nothing is sent.
 * A hook also infers it whole, as `Given`, for the type of its failures. Inferring the errors alone would refuse a
 * choice between two methods that declare different ones.
 */
export type Source<Data, Args extends unknown[]> =
  | Method<Data>
  | ((...args: Args) => Method<Data> | null | undefined)
  | null
  | undefined;

export interface SendEvent<Data = unknown, Args = unknown[]> {
  method: Method<Data>;
  /** What `send` was called with. Empty for a send that the hook started. */
  args: Args;
}

export interface SuccessEvent<Data, Args> extends SendEvent<Data, Args> {
  status: 'success';
  data: Data;
  fromCache: boolean;
  error?: undefined;
}

export interface ErrorEvent<Data, Args, Failed = Failure> extends SendEvent<Data, Args> {
  status: 'error';
  error: Failed;
  fromCache: false;
  data?: undefined;
}

export type CompleteEvent<Data, Args, Failed = Failure> = SuccessEvent<Data, Args> | ErrorEvent<Data, Args, Failed>;

type Force<Data = unknown, Args = unknown[]> = boolean | ((event: SendEvent<Data, Args>) => boolean);

export interface StatusFields<Failed = Failure> {
  /** Whether the hook waits for data that it does not have, or for a send that the app asked for. */
  loading: boolean;
  /** Whether the data on screen is being replaced in the background. */
  refreshing: boolean;
  error: Failed | undefined;
  downloading: Progress;
  uploading: Progress;
}

export interface MiddlewareContext<Data = unknown, Args = unknown[]> extends SendEvent<Data, Args> {
  cachedResponse: Data | undefined;
  send(this: void, ...args: Args & unknown[]): Promise<unknown>;
  abort(this: void): void;
  /** The hook's states, each read and written as `.v`. */
  proxyStates: { [Name in keyof StatusFields]: { v: StatusFields[Name] } } & { data: { v: unknown } };
  /** Leaves `loading` to the middleware, starting from false. */
  controlLoading(this: void, isControlled?: boolean): void;
}

/** What it returns, unless `undefined`, becomes the data. */
export type Middleware<Data = unknown, Args = unknown[]> = (
  context: MiddlewareContext<Data, Args>,
  next: (change?: { force?: boolean; method?: Method<Data> }) => Promise<Data>,
) => unknown;

export interface SendOptions<Data = unknown, Args = unknown[]> {
  /** Goes past the cache. Default: false. */
  force?: Force<Data, Args>;
  /** Skips the send by returning false. */
  sendable?: (event: SendEvent<Data, Args>) => unknown;
  middleware?: Middleware<Data, Args>;
  /** Further states of the component, which `updateState` may change by name. */
  managedStates?: Record<string, unknown>;
  /** Whether the hook follows the read it shows. Default: the client's `live`. */
  live?: boolean;
}

export interface RequestOptions<Data = unknown, Args = unknown[], View = unknown> extends SendOptions<Data, Args> {
  /** Sends on mount. Default: true, but false for `useWatcher`. */
  immediate?: boolean;
  /** The value of `data` until there is an answer. */
  initialData?: NoInfer<View> | (() => NoInfer<View>);
  /** Derives this hook's view of the data, and leaves the cache as it is. */
  select?: (data: Data) => View;
  /** Sends again whenever the handler gives another request: by the reactive state it reads, or in React at each render. Default: false. */
  track?: boolean;
  /**
   * `true` keeps the last request's data on screen until the next has some, and `false` drops it at once.
   * Default: it stays while the next loads, and leaves if that fails. Another user never sees it.
   */
  keepPrevious?: boolean;
}

export interface WatchOptions {
  /** How long an input must rest before the send, in ms, for all inputs or for each. Default: 0. */
  debounce?: number | readonly (number | undefined)[];
  /** Aborts an automatic read when a newer send outdates it. Default: true. */
  abortLast?: boolean;
}

export interface FetcherOptions extends Pick<SendOptions, 'force' | 'middleware'> {
  /** Whether mounted hooks are shown what was fetched. Default: true. */
  updateState?: boolean;
}

export interface RetryOptions<Args extends unknown[] = unknown[], Failed = Failure> {
  /** How many times to try again, or a function that decides each time. Default: 3. */
  retry?: number | ((error: Failed, ...args: Args) => boolean);
  /** Default: `{ delay: 1000, multiplier: 1 }`. */
  backoff?: Backoff;
}

interface Events<Data, Args, Failed = Failure> {
  onSuccess(this: void, handler: (event: SuccessEvent<Data, Args>) => unknown): this;
  onError(this: void, handler: (event: ErrorEvent<Data, Args, Failed>) => unknown): this;
  onComplete(this: void, handler: (event: CompleteEvent<Data, Args, Failed>) => unknown): this;
}

export interface Actions<Data, Args extends unknown[], Fields, Failed = Failure> extends Events<Data, Args, Failed> {
  /** Resolves with this send's own answer, or with `undefined` if it was skipped. */
  send(this: void, ...args: Args): Promise<Data>;
  /** Aborts all that this hook has under way. */
  abort(this: void): void;
  /** Sets this hook's states, and leaves the cache as it is. */
  update(this: void, states: Partial<Fields>): void;
}

export interface RequestFields<View, Failed = Failure> extends StatusFields<Failed> {
  data: View;
}

export type RequestResult<Framework, Data, Args extends unknown[], View, Failed = Failure> = States<
  Framework,
  RequestFields<View, Failed>
> &
  Actions<Data, Args, RequestFields<View>, Failed>;

interface RetryEvents<Data, Args, Failed> {
  /** Fires as each retry is sent. */
  onRetry(
    this: void,
    handler: (event: SendEvent<Data, Args> & { retryTimes: number; retryDelay: number }) => unknown,
  ): this;
  /** Fires once, when there will be no further try. */
  onFail(this: void, handler: (event: SendEvent<Data, Args> & { retryTimes: number; error: Failed }) => unknown): this;
  /** Ends the round, in flight or between two tries. */
  stop(this: void): void;
}

/** Makes `data` lose its `undefined`. */
export type WithInitialData = { initialData: {} | null };

export interface UseRequest<Framework> {
  <Data, Args extends unknown[] = unknown[], View = Data, Given extends Source<Data, Args> = never>(
    source: Source<Data, Args> | Given,
    options: RequestOptions<NoInfer<Data>, NoInfer<Args>, View> & WithInitialData,
  ): RequestResult<Framework, Data, Args, View, FailureOf<Given>>;
  <Data, Args extends unknown[] = unknown[], View = Data, Given extends Source<Data, Args> = never>(
    source: Source<Data, Args> | Given,
    options?: RequestOptions<NoInfer<Data>, NoInfer<Args>, View>,
  ): RequestResult<Framework, Data, Args, View | undefined, FailureOf<Given>>;
}

export interface UseWatcher<Framework> {
  <Data, Args extends unknown[] = unknown[], View = Data, Given extends Source<Data, Args> = never>(
    source: Source<Data, Args> | Given,
    watched: readonly unknown[],
    options: RequestOptions<NoInfer<Data>, NoInfer<Args>, View> & WatchOptions & WithInitialData,
  ): RequestResult<Framework, Data, Args, View, FailureOf<Given>>;
  <Data, Args extends unknown[] = unknown[], View = Data, Given extends Source<Data, Args> = never>(
    source: Source<Data, Args> | Given,
    watched: readonly unknown[],
    options?: RequestOptions<NoInfer<Data>, NoInfer<Args>, View> & WatchOptions,
  ): RequestResult<Framework, Data, Args, View | undefined, FailureOf<Given>>;
}

export interface UseRetriableRequest<Framework> {
  <Data, Args extends unknown[] = unknown[], View = Data, Given extends Source<Data, Args> = never>(
    source: Source<Data, Args> | Given,
    options: RequestOptions<NoInfer<Data>, NoInfer<Args>, View> &
      NoInfer<RetryOptions<Args, FailureOf<Given>>> &
      WithInitialData,
  ): RequestResult<Framework, Data, Args, View, FailureOf<Given>> & RetryEvents<Data, Args, FailureOf<Given>>;
  <Data, Args extends unknown[] = unknown[], View = Data, Given extends Source<Data, Args> = never>(
    source: Source<Data, Args> | Given,
    options?: RequestOptions<NoInfer<Data>, NoInfer<Args>, View> & NoInfer<RetryOptions<Args, FailureOf<Given>>>,
  ): RequestResult<Framework, Data, Args, View | undefined, FailureOf<Given>> &
    RetryEvents<Data, Args, FailureOf<Given>>;
}

export interface FetcherFields<Failed = Failure> extends StatusFields<Failed> {
  /** The same as `loading`. */
  fetching: boolean;
}

interface FetcherActions extends Omit<Actions<unknown, unknown[], FetcherFields>, 'send' | keyof Events<0, 0>> {
  /** A matcher fetches its first match, past the cache. */
  fetch: (<Data>(method: Method<Data>, ...args: unknown[]) => Promise<Data>) &
    ((matcher: Matcher, ...args: unknown[]) => Promise<unknown>);
}

/** A fetcher is given its methods later. Their type, or that of a function that makes them, types its failures. */
export type UseFetcher<Framework> = <Given extends Source<unknown, never> = never>(
  options?: FetcherOptions,
) => States<Framework, FetcherFields<FailureOf<Given>>> & FetcherActions & Events<unknown, unknown[], FailureOf<Given>>;
