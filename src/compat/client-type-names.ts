import type { States } from '../hooks/controller/states-hook.ts';
import type { FetcherFields, RequestFields } from '../hooks/types.ts';
import type { SilentMethod as StoredWrite } from '../offline/types.ts';
import type {
  AlovaCompleteEvent,
  AlovaErrorEvent,
  AlovaFrontMiddlewareContext,
  AlovaGuardNext,
  AlovaUseFetcher,
  AnyArgs,
  Framework,
  PaginationActionStates,
  RequestHookConfig,
  RetriableRetryEvent,
  ScopedSQEvent,
} from './hooks/types.ts';
import type {
  AlovaSilentMethod,
  GlobalSQErrorEvent,
  GlobalSQEvent,
  GlobalSQFailEvent,
  GlobalSQSuccessEvent,
} from './queue/types.ts';
import type * as token from './token/types.ts';
import type { FetchAdapter, ResponseOf, RoleHandler } from './token/types.ts';
import type { AlovaMethod, AlovaResponded as Responded, Unchecked } from './types.ts';

/* The names that `alova/client` has for types that go by others here, or by none. Each takes alova's parameters. */

export type ExportedState<Value, _States = unknown> = States<Framework, { state: Value }>['state'];
export type ExportedComputed<Value, _States = unknown> = ExportedState<Value>;
export type UseHookExportedState<Data = Unchecked> = States<Framework, RequestFields<Data>>;
export type SendHandler<Args extends AnyArgs, Data> = (...args: [...Args, ...AnyArgs]) => Promise<Data>;
export type UseHookConfig<Data = Unchecked, Args extends AnyArgs = AnyArgs> = Pick<
  RequestHookConfig<Data, Args>,
  'force'
>;
export type FrontRequestHookConfig<Data = Unchecked, Args extends AnyArgs = AnyArgs> = RequestHookConfig<Data, Args>;
export type UpdateStateCollection<Data> = Record<PropertyKey, (value: Unchecked) => unknown> & {
  data?: (data: Data) => unknown;
};

export type AlovaMiddlewareContext<Data = Unchecked> = Pick<
  AlovaFrontMiddlewareContext<Data>,
  'method' | 'cachedResponse' | 'config' | 'abort'
>;
export type MiddlewareNextGuardConfig<Data = Unchecked, _Args = AnyArgs> = NonNullable<
  Parameters<AlovaGuardNext<Data>>[0]
>;
export type Actions = Record<string, (...args: AnyArgs) => Unchecked>;

export type FetcherHookConfig<_Generics = unknown> = NonNullable<Parameters<AlovaUseFetcher>[0]>;
export type UseFetchExportedState<_States = unknown> = States<Framework, FetcherFields>;
export type UseFetchHookExposure<_States = unknown> = ReturnType<AlovaUseFetcher>;
export type {
  AlovaFrontMiddleware as AlovaFetcherMiddleware,
  AlovaFrontMiddlewareContext as AlovaFetcherMiddlewareContext,
} from './hooks/types.ts';

export type NotifyHandler = () => void;
export type UnbindHandler = () => void;
export type RestoreHandler = () => void;
export type FormHookHandler<Data, Form, Args extends AnyArgs = AnyArgs> = (
  form: Form,
  ...args: Args
) => AlovaMethod<Data>;
export type ArgGetter<Data, Part> = (data: Data) => Part | undefined;
export type PaginationActionStatus = PaginationActionStates['status'];

/** A queued request of either kind of client. */
export type SilentMethod<Review = Unchecked> = StoredWrite<Review> &
  Partial<Omit<AlovaSilentMethod, keyof StoredWrite>>;
export type SQEvent<Data = Unchecked> = Omit<ScopedSQEvent<Data>, 'args'>;
export type ScopedSQSuccessEvent<Data = Unchecked, Args extends AnyArgs = AnyArgs> = ScopedSQEvent<Data, Args> & {
  data: Data;
};
export type ScopedSQErrorEvent<Data = Unchecked, Args extends AnyArgs = AnyArgs> = ScopedSQEvent<Data, Args> &
  AlovaErrorEvent<Data, Args>;
export type ScopedSQRetryEvent<Data = Unchecked, Args extends AnyArgs = AnyArgs> = ScopedSQEvent<Data, Args> &
  RetriableRetryEvent<Data, Args>;
export type ScopedSQCompleteEvent<Data = Unchecked, Args extends AnyArgs = AnyArgs> = ScopedSQEvent<Data, Args> &
  AlovaCompleteEvent<Data, Args>;
export type FallbackHandler<Data = Unchecked, Args extends AnyArgs = AnyArgs> = (
  event: ScopedSQEvent<Data, Args>,
) => void;
export type PushedQueueHandler<Data = Unchecked, Args extends AnyArgs = AnyArgs> = FallbackHandler<Data, Args>;
export type BeforePushQueueHandler<Data = Unchecked, Args extends AnyArgs = AnyArgs> = (
  event: ScopedSQEvent<Data, Args>,
) => void | boolean | Promise<void | boolean>;
export type RetryHandler<Data = Unchecked, Args extends AnyArgs = AnyArgs> = (
  event: ScopedSQRetryEvent<Data, Args>,
) => void;
export type SilentSubmitBootHandler = () => void;
export type BeforeSilentSubmitHandler = (event: GlobalSQEvent) => void;
export type SilentSubmitSuccessHandler = (event: GlobalSQSuccessEvent) => void;
export type SilentSubmitErrorHandler = (event: GlobalSQErrorEvent) => void;
export type SilentSubmitFailHandler = (event: GlobalSQFailEvent) => void;
export type OffEventCallback = () => void;

export type TokenAuthenticationOptions<Adapter = FetchAdapter> = token.TokenAuthenticationOptions<ResponseOf<Adapter>>;
export type ClientTokenAuthenticationOptions<Adapter = FetchAdapter> = token.ClientTokenAuthenticationOptions<
  ResponseOf<Adapter>
>;
export type ServerTokenAuthenticationOptions<Adapter = FetchAdapter> = token.ServerTokenAuthenticationOptions<
  ResponseOf<Adapter>
>;
export type TokenAuthenticationResult<_StatesHook = unknown, Adapter = FetchAdapter> = token.TokenAuthenticationResult<
  ResponseOf<Adapter>
>;
export type AlovaBeforeRequest<_StatesHook = unknown, _Adapter = unknown> = RequestHandler<
  unknown,
  void | Promise<void>
>;
export type AlovaResponded<_StatesHook, Adapter> =
  | Responded<ResponseOf<Adapter>>
  | ResponseInterceptHandler<Adapter, unknown>;
export type RequestHandler<_Adapter, Result = Promise<void>> = (method: AlovaMethod) => Result;
export type ResponseInterceptHandler<Adapter, Result = Promise<void>> = (
  response: ResponseOf<Adapter>,
  method: AlovaMethod,
) => Result;
export type ResponseErrorInterceptHandler<_Adapter, Result = Promise<void>> = (
  error: Unchecked,
  method: AlovaMethod,
) => Result;
export type ResponseAuthorizationInterceptor<Adapter> = RoleHandler<ResponseOf<Adapter>>;
export type AlovaRequestAdapterUnified<Adapter = Unchecked> = Adapter extends (...args: never[]) => infer Made
  ? Made extends (...args: never[]) => unknown
    ? Made
    : Adapter
  : never;
