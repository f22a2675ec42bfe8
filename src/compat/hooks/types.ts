import type { Method } from '../../core/send/method.ts';
import type { AutoOptions } from '../../hooks/auto-request.ts';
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
import type { AlovaMethod, Arg, Unchecked } from '../types.ts';

/*
 * The hooks as alova types them, for the methods of `createAlova`: `data` is never `undefined`, `initialData` is
 * not checked, and `send` takes further arguments.
 */

type Framework = keyof StateShapes<unknown>;

type AnyArgs = Unchecked[];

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

export type AlovaGuardNext<Data = Unchecked, _Args = AnyArgs> = (change?: {
  force?: boolean;
  method?: Method<Data>;
}) => Promise<Data>;

export interface AlovaFrontMiddlewareContext<Data = Unchecked, Args extends AnyArgs = AnyArgs>
  extends AlovaEvent<Data, Args>, Pick<MiddlewareContext<Data>, 'cachedResponse' | 'abort' | 'controlLoading'> {
  /** The hook's options. */
  config: Unchecked;
  send(this: void, ...args: AnyArgs): Promise<Data>;
  proxyStates: Omit<MiddlewareContext['proxyStates'], 'data'> & { data: { v: Unchecked } };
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

type On<Event, Result> = (this: void, handler: (event: Event) => unknown) => Result;

interface Actions<Data, Args extends AnyArgs, Fields> {
  send(this: void, ...args: [...Args, ...AnyArgs]): Promise<Data>;
  abort(this: void): void;
  update(this: void, states: Partial<Fields>): void;
  onSuccess: On<AlovaSuccessEvent<Data, Args>, this>;
  onError: On<AlovaErrorEvent<Data, Args>, this>;
  onComplete: On<AlovaCompleteEvent<Data, Args>, this>;
}

export type UseHookExposure<Data = Unchecked, Args extends AnyArgs = AnyArgs> = States<Framework, RequestFields<Data>> &
  Actions<Data, Args, RequestFields<Data>>;

interface RetryActions<Data, Args extends AnyArgs> {
  stop(this: void): void;
  onRetry: On<AlovaEvent<Data, Args> & { retryTimes: number; retryDelay: number }, this>;
  onFail: On<AlovaErrorEvent<Data, Args> & { retryTimes: number }, this>;
}

interface ListActions<Data, Args extends AnyArgs, Row> extends Actions<Data, Args, PaginationFields<Row>> {
  insert(this: void, item: Row, position?: number | Row): Promise<void>;
  remove(this: void, ...positions: (number | Row)[]): Promise<void>;
  replace(this: void, item: Row, position: number | Row): Promise<void>;
  refresh(this: void, pageOrItem?: number | Row): Promise<void>;
  reload(this: void): Promise<void>;
  onFetchSuccess: On<AlovaSuccessEvent<Data, Args>, this>;
  onFetchError: On<AlovaErrorEvent<Data, Args>, this>;
  onFetchComplete: On<AlovaCompleteEvent<Data, Args>, this>;
}

type Source<Data, Args extends AnyArgs> = AlovaMethod<Data> | AlovaMethodHandler<Data, Args>;

export type AlovaUseRequest<Options = unknown> = <Data, Args extends AnyArgs = AnyArgs>(
  source: Source<Data, Args>,
  config?: NoInfer<RequestHookConfig<Data, Args>> & Options,
) => UseHookExposure<Data, Args>;

export type AlovaUseAutoRequest = AlovaUseRequest<AutoOptions>;

export type AlovaUseWatcher = <Data, Args extends AnyArgs = AnyArgs>(
  source: Source<Data, Args>,
  watched: readonly unknown[],
  config?: NoInfer<WatcherHookConfig<Data, Args>>,
) => UseHookExposure<Data, Args>;

export type AlovaUseRetriableRequest = <Data, Args extends AnyArgs = AnyArgs>(
  source: Source<Data, Args>,
  config?: NoInfer<RetriableHookConfig<Data, Args>>,
) => UseHookExposure<Data, Args> & RetryActions<Data, Args>;

export type AlovaUsePagination = <Data, Rows extends unknown[] = RowOf<Data>[], Args extends AnyArgs = AnyArgs>(
  handler: (page: number, pageSize: number, ...args: Args) => AlovaMethod<Data>,
  config?: PaginationHookConfig<NoInfer<Data>, Rows>,
) => States<Framework, PaginationFields<Rows[number]> & PaginationActionStates> & ListActions<Data, Args, Rows[number]>;

export type AlovaUseForm = <Data, Form = Unchecked, Args extends AnyArgs = AnyArgs>(
  handler: (form: Form, ...args: Args) => AlovaMethod<Data>,
  config?: NoInfer<RequestHookConfig<Data, Args>> & FormOptions<Form>,
) => UseHookExposure<Data, Args> & States<Framework, { form: Form }> & FormActions<Form>;

/** What alova's `useFetcher` takes as its type argument, to learn the framework. */
export type FetcherType<Client> = { client: Client };

export type AlovaUseFetcher = <_Type extends FetcherType<unknown>>(
  config?: Pick<RequestHookConfig, 'force' | 'middleware'> & { updateState?: boolean },
) => States<Framework, FetcherFields> &
  Pick<ReturnType<UseFetcher<Framework>>, 'fetch'> &
  Omit<Actions<Unchecked, AnyArgs, FetcherFields>, 'send'>;
