import type { Method } from '../../core/send/method.ts';
import type { AutoOptions } from '../../hooks/auto-request.ts';
import type { CaptchaOptions } from '../../hooks/captcha.ts';
import type { States, StateShapes } from '../../hooks/controller/states-hook.ts';
import type { FormActions, FormOptions } from '../../hooks/form/form.ts';
import type { PaginationFields, PaginationOptions, RowOf } from '../../hooks/list/types.ts';
import type {
  FetcherFields,
  MiddlewareContext,
  RequestFields,
  RetryOptions,
  UseFetcher,
  WatchOptions,
} from '../../hooks/types.ts';
import type { Backoff } from '../../timing/backoff.ts';
import type { AlovaRetryOptions } from '../queue/terms.ts';
import type { AlovaSilentMethod, SQHookBehavior } from '../queue/types.ts';
import type { Serializers } from '../serializers.ts';
import type { AlovaMethod, Arg, Unchecked } from '../types.ts';

/*
 * The hooks as alova types them, for the methods of `createAlova`: `data` is never `undefined`, `initialData` is
 * not checked, and `send` takes further arguments.
 */

export type Framework = keyof StateShapes<unknown>;

export type AnyArgs = Unchecked[];

export type BackoffPolicy = Backoff;

export type AlovaMethodHandler<Data = Unchecked, Args extends AnyArgs = AnyArgs> = (...args: Args) => AlovaMethod<Data>;

export interface AlovaEvent<Data = Unchecked, Args extends AnyArgs = AnyArgs> {
  method: AlovaMethod<Data>;
  args: [...Args, ...AnyArgs];
}

export interface AlovaSuccessEvent<Data = Unchecked, Args extends AnyArgs = AnyArgs> extends AlovaEvent<Data, Args> {
  data: Data;
  fromCache: boolean;
}

export interface AlovaErrorEvent<Data = Unchecked, Args extends AnyArgs = AnyArgs> extends AlovaEvent<Data, Args> {
  error: Unchecked;
}

export interface AlovaCompleteEvent<Data = Unchecked, Args extends AnyArgs = AnyArgs>
  extends AlovaSuccessEvent<Data, Args>, AlovaErrorEvent<Data, Args> {
  status: 'success' | 'error';
}

export type SuccessHandler<Data = Unchecked, Args extends AnyArgs = AnyArgs> = (
  event: AlovaSuccessEvent<Data, Args>,
) => void;

export type ErrorHandler<Data = Unchecked, Args extends AnyArgs = AnyArgs> = (
  event: AlovaErrorEvent<Data, Args>,
) => void;

export type CompleteHandler<Data = Unchecked, Args extends AnyArgs = AnyArgs> = (
  event: AlovaCompleteEvent<Data, Args>,
) => void;

export type AlovaGuardNext<Data = Unchecked, _Args = AnyArgs> = (change?: {
  force?: RequestHookConfig<Data>['force'];
  method?: Method<Data>;
}) => Promise<Data>;

export interface AlovaFrontMiddlewareContext<Data = Unchecked, Args extends AnyArgs = AnyArgs>
  extends AlovaEvent<Data, Args>, Pick<MiddlewareContext<Data>, 'cachedResponse' | 'controlLoading'> {
  abort(this: void): unknown;
  /** The hook's options. */
  config: Unchecked;
  send(this: void, ...args: AnyArgs): Promise<Data>;
  proxyStates: Omit<MiddlewareContext['proxyStates'], 'data'> & { data: { v: Unchecked } };
  /** What one middleware hands on to another. */
  [name: string]: Unchecked;
}

export type AlovaFrontMiddleware<Data = Unchecked, Args extends AnyArgs = AnyArgs> = (
  context: AlovaFrontMiddlewareContext<Data, Args>,
  next: AlovaGuardNext<Data>,
) => unknown;

export interface RequestHookConfig<Data = Unchecked, Args extends AnyArgs = AnyArgs> {
  /** Sends on mount. Default: true, but false for `useWatcher` and `useForm`. */
  immediate?: boolean;
  /** The value of `data` until there is an answer, or a function that gives it. */
  initialData?: unknown;
  /** Goes past the cache. Default: false. */
  force?: boolean | ((event: AlovaEvent<Data, Args>) => boolean);
  middleware?: AlovaFrontMiddleware<Data, Args>;
  /** Further states of the component, which `updateState` may change by name. */
  managedStates?: Arg;
}

export interface WatcherHookConfig<Data = Unchecked, Args extends AnyArgs = AnyArgs>
  extends RequestHookConfig<Data, Args>, WatchOptions {}

export interface RetriableHookConfig<Data = Unchecked, Args extends AnyArgs = AnyArgs>
  extends RequestHookConfig<Data, Args>, RetryOptions<AnyArgs> {}

/** For each edit of a list, the request that tells the server. The edit shows once that has succeeded. */
export interface PaginationActions<Row = Unchecked> {
  insert?: (item: Row, position: Unchecked) => unknown;
  remove?: (position: Unchecked) => unknown;
  replace?: (item: Row, position: Unchecked) => unknown;
}

export interface PaginationActionStates {
  /** Which of the `actions` is under way. */
  status: '' | 'loading' | 'inserting' | 'removing' | 'replacing';
  /** The indexes of the rows that the server is being asked to remove. */
  removing: number[];
  replacing: number | undefined;
}

export interface PaginationHookConfig<Data = Unchecked, Rows extends unknown[] = AnyArgs>
  extends
    WatcherHookConfig<Data>,
    Pick<
      PaginationOptions<Data>,
      | 'initialPage'
      | 'initialPageSize'
      | 'total'
      | 'append'
      | 'preloadPreviousPage'
      | 'preloadNextPage'
      | 'watchingStates'
    > {
  /** Where the rows are. Default: the response's `data`. */
  data?: (response: Data) => Rows;
  actions?: PaginationActions<NoInfer<Rows>[number]>;
}

export type On<Event, Result> = (this: void, handler: (event: Event) => unknown) => Result;

interface Actions<Data, Args extends AnyArgs, Fields> {
  send(this: void, ...args: [...Args, ...AnyArgs]): Promise<Data>;
  /** Resolves once its sends have rejected. */
  abort(this: void): Promise<void>;
  update(this: void, states: Partial<Fields>): void;
  onSuccess: On<AlovaSuccessEvent<Data, Args>, this>;
  onError: On<AlovaErrorEvent<Data, Args>, this>;
  onComplete: On<AlovaCompleteEvent<Data, Args>, this>;
}

export type UseHookExposure<Data = Unchecked, Args extends AnyArgs = AnyArgs> = States<Framework, RequestFields<Data>> &
  Actions<Data, Args, RequestFields<Data>>;

export interface RetriableRetryEvent<Data = Unchecked, Args extends AnyArgs = AnyArgs> extends AlovaEvent<Data, Args> {
  retryTimes: number;
  retryDelay: number;
}

export interface RetriableFailEvent<Data = Unchecked, Args extends AnyArgs = AnyArgs> extends AlovaErrorEvent<
  Data,
  Args
> {
  retryTimes: number;
}

interface RetryActions<Data, Args extends AnyArgs> {
  stop(this: void): void;
  onRetry: On<RetriableRetryEvent<Data, Args>, this>;
  onFail: On<RetriableFailEvent<Data, Args>, this>;
}

interface ListActions<Data, Args extends AnyArgs, Row> extends Actions<Data, Args, PaginationFields<Row>> {
  insert(this: void, item: Row, position?: number | Row): Promise<void>;
  remove(this: void, ...positions: (number | Row)[]): Promise<void>;
  replace(this: void, item: Row, position: number | Row): Promise<void>;
  refresh(this: void, pageOrItem?: number | Row): Promise<Data>;
  reload(this: void): Promise<Data>;
  onFetchSuccess: On<AlovaSuccessEvent<Data, Args>, this>;
  onFetchError: On<AlovaErrorEvent<Data, Args>, this>;
  onFetchComplete: On<AlovaCompleteEvent<Data, Args>, this>;
}

export type Source<Data, Args extends AnyArgs> = AlovaMethod<Data> | AlovaMethodHandler<Data, Args>;

export type AlovaUseRequest<Options = unknown> = <Data, Args extends AnyArgs = AnyArgs>(
  source: Source<Data, Args>,
  config?: NoInfer<RequestHookConfig<Data, Args>> & Options,
) => UseHookExposure<Data, Args>;

export type AutoRequestHookConfig<Data = Unchecked, Args extends AnyArgs = AnyArgs> = RequestHookConfig<Data, Args> &
  AutoOptions;

export type AlovaUseAutoRequest = AlovaUseRequest<AutoOptions>;

export type AlovaUseWatcher = <Data, Args extends AnyArgs = AnyArgs>(
  source: Source<Data, Args>,
  watched: readonly unknown[],
  config?: NoInfer<WatcherHookConfig<Data, Args>>,
) => UseHookExposure<Data, Args>;

export type RetriableExposure<Data = Unchecked, Args extends AnyArgs = AnyArgs> = UseHookExposure<Data, Args> &
  RetryActions<Data, Args>;

export type AlovaUseRetriableRequest = <Data, Args extends AnyArgs = AnyArgs>(
  source: Source<Data, Args>,
  config?: NoInfer<RetriableHookConfig<Data, Args>>,
) => RetriableExposure<Data, Args>;

export type CaptchaHookConfig<Data = Unchecked, Args extends AnyArgs = AnyArgs> = RequestHookConfig<Data, Args> &
  CaptchaOptions;

type CaptchaFields<Data> = RequestFields<Data> & { countdown: number };

export type CaptchaExposure<Data = Unchecked, Args extends AnyArgs = AnyArgs> = States<Framework, CaptchaFields<Data>> &
  Actions<Data, Args, CaptchaFields<Data>>;

export type AlovaUseCaptcha = <Data, Args extends AnyArgs = AnyArgs>(
  source: Source<Data, Args>,
  config?: NoInfer<CaptchaHookConfig<Data, Args>>,
) => CaptchaExposure<Data, Args>;

export type UsePaginationExposure<
  Data = Unchecked,
  Rows extends unknown[] = AnyArgs,
  Args extends AnyArgs = AnyArgs,
> = States<Framework, PaginationFields<Rows[number]> & PaginationActionStates> & ListActions<Data, Args, Rows[number]>;

export type AlovaUsePagination = <Data, Rows extends unknown[] = RowOf<Data>[], Args extends AnyArgs = AnyArgs>(
  handler: (page: number, pageSize: number, ...args: Args) => AlovaMethod<Data>,
  config?: PaginationHookConfig<NoInfer<Data>, Rows>,
) => UsePaginationExposure<Data, Rows, Args>;

export interface StoreDetailConfig {
  enable: boolean;
  /** For the fields that are not plain data. */
  serializers?: Serializers;
}

export interface AlovaFormOptions<Form> extends Omit<FormOptions<Form>, 'store'> {
  /** Keeps a draft in the client's L2 until the form is reset. Default: false. */
  store?: boolean | StoreDetailConfig;
}

export type FormHookConfig<Data = Unchecked, Form = Unchecked, Args extends AnyArgs = AnyArgs> = RequestHookConfig<
  Data,
  Args
> &
  AlovaFormOptions<Form>;

export type FormExposure<Data = Unchecked, Form = Unchecked, Args extends AnyArgs = AnyArgs> = UseHookExposure<
  Data,
  Args
> &
  States<Framework, { form: Form }> &
  FormActions<Form>;

export type AlovaUseForm = <Data, Form = Unchecked, Args extends AnyArgs = AnyArgs>(
  handler: (form: Form, ...args: Args) => AlovaMethod<Data>,
  config?: NoInfer<RequestHookConfig<Data, Args>> & AlovaFormOptions<Form>,
) => FormExposure<Data, Form, Args>;

/** The data of the last step. */
type LastData<First, Later extends unknown[]> = Later extends [...unknown[], (...args: never[]) => Method<infer Data>]
  ? Data
  : Later extends []
    ? First
    : Unchecked;

export type AlovaUseSerialRequest = <First, Later extends AlovaMethodHandler[], Args extends AnyArgs = AnyArgs>(
  handlers: readonly [Source<First, Args>, ...Later],
  config?: NoInfer<RequestHookConfig<Unchecked, Args>>,
) => UseHookExposure<LastData<First, Later>, Args>;

export type AlovaUseSerialWatcher = <First, Later extends AlovaMethodHandler[], Args extends AnyArgs = AnyArgs>(
  handlers: readonly [Source<First, Args>, ...Later],
  watched: readonly unknown[],
  config?: NoInfer<WatcherHookConfig<Unchecked, Args>>,
) => UseHookExposure<LastData<First, Later>, Args>;

export interface SQHookConfig<Data = Unchecked> extends AlovaRetryOptions {
  /** `static` sends at once, `queue` waits its turn, `silent` is stored and succeeds at once. Default: `queue`. */
  behavior?: SQHookBehavior | ((event: AlovaEvent<Data>) => SQHookBehavior);
  /** Default: `default`. */
  queue?: string | ((event: AlovaEvent<Data>) => string);
  /** The fields that the server will make up, each of which becomes a placeholder. */
  silentDefaultResponse?: (...args: AnyArgs) => unknown;
  /** Is asked about a request that holds a placeholder. What it returns is the answer, and nothing is sent. */
  vDataCaptured?: (method: AlovaMethod<Data>) => Data | undefined | void;
}

export type SQRequestHookConfig<Data = Unchecked, Args extends AnyArgs = AnyArgs> = RequestHookConfig<Data, Args> &
  SQHookConfig<Data>;

export interface ScopedSQEvent<Data = Unchecked, Args extends AnyArgs = AnyArgs> extends AlovaEvent<Data, Args> {
  behavior: SQHookBehavior;
  /** Missing for a request that is not queued. */
  silentMethod?: AlovaSilentMethod;
}

interface SQEvents<Data, Args extends AnyArgs> {
  onSuccess: On<AlovaSuccessEvent<Data, Args> & ScopedSQEvent<Data, Args>, this>;
  onError: On<AlovaErrorEvent<Data, Args> & ScopedSQEvent<Data, Args>, this>;
  onComplete: On<AlovaCompleteEvent<Data, Args> & ScopedSQEvent<Data, Args>, this>;
  /** Returning false skips the send. */
  onBeforePushQueue: On<ScopedSQEvent<Data, Args> & { data?: Data }, this>;
  onPushedQueue: On<ScopedSQEvent<Data, Args>, this>;
  onRetry: On<ScopedSQEvent<Data, Args> & { retryTimes: number; retryDelay: number; error: Unchecked }, this>;
  /** Fires when a silent write is given up. */
  onFallback: On<ScopedSQEvent<Data, Args> & { error: Unchecked }, this>;
}

export type SQHookExposure<Data = Unchecked, Args extends AnyArgs = AnyArgs> = SQEvents<Data, Args> &
  UseHookExposure<Data, Args>;

export type AlovaUseSQRequest = <Data, Args extends AnyArgs = AnyArgs>(
  source: Source<Data, Args>,
  config?: NoInfer<SQRequestHookConfig<Data, Args>>,
) => SQHookExposure<Data, Args>;

/** What alova's `useFetcher` takes as its type argument, to learn the framework. */
export type FetcherType<Client> = { client: Client };

export type AlovaUseFetcher = <_Type extends FetcherType<unknown>>(
  config?: Pick<RequestHookConfig, 'force' | 'middleware'> & { updateState?: boolean },
) => States<Framework, FetcherFields> &
  Pick<ReturnType<UseFetcher<Framework>>, 'fetch'> &
  Omit<Actions<Unchecked, AnyArgs, FetcherFields>, 'send'>;
