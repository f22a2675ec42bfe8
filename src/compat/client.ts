import type { Framework } from '../adapters/ui/client/bind.ts';
import type { UseAutoRequest } from '../hooks/auto-request.ts';
import type { UseCaptcha } from '../hooks/captcha.ts';
import type { UseForm } from '../hooks/form/form.ts';
import {
  cursorPaginationHook,
  fetcherHook,
  formHook,
  paginationHook,
  requestHook,
  requestsHook,
  retriableHook,
  streamHook,
  watcherHook,
} from '../hooks/index.ts';
import type { UsePagination } from '../hooks/list/types.ts';
import type { UseFetcher, UseRequest, UseRetriableRequest, UseWatcher } from '../hooks/types.ts';
import type { UseSQRequest } from '../hooks/sq-request.ts';
import { alovaAutoRequestHook, type AutoTriggers } from './hooks/auto-request.ts';
import { bindNatively, bindWith, takingNullForOff } from './hooks/bind.ts';
import { alovaCaptchaHook } from './hooks/captcha.ts';
import { fetcherWays } from './hooks/fetcher.ts';
import { formWays } from './hooks/form.ts';
import { cursorListWays, listWays } from './hooks/list.ts';
import { serialRequestHook, serialWatcherHook } from './hooks/serial.ts';
import { alovaSQRequestHook } from './hooks/sq-request.ts';
import type * as alova from './hooks/types.ts';
import { alovaUploaderHook } from './hooks/uploader.ts';
import type { AlovaUseUploader } from './hooks/uploader-types.ts';
import { sseHook } from './sse/hook.ts';
import type { UseSSE } from './sse/types.ts';

const bind = /* @__PURE__ */ bindWith();
const bindFetcher = /* @__PURE__ */ bindWith(fetcherWays);
const bindList = /* @__PURE__ */ bindWith(listWays);
const bindCursorList = /* @__PURE__ */ bindWith(cursorListWays);
const bindRetriable = /* @__PURE__ */ bindWith({ options: given => ({ ...given, outlivesHook: true }) });
const bindForm = /* @__PURE__ */ bindWith(formWays);

export const useRequest = /* @__PURE__ */ takingNullForOff(/* @__PURE__ */ requestHook(bind)) as alova.AlovaUseRequest &
  UseRequest<Framework>;
export const useRequests = /* @__PURE__ */ requestsHook<Framework>(bindNatively);
export const useWatcher = /* @__PURE__ */ watcherHook<Framework>(bind) as alova.AlovaUseWatcher & UseWatcher<Framework>;
export const useFetcher = /* @__PURE__ */ fetcherHook<Framework>(bindFetcher) as alova.AlovaUseFetcher &
  UseFetcher<Framework>;
export const usePagination = /* @__PURE__ */ takingNullForOff(
  /* @__PURE__ */ paginationHook(bindList),
) as alova.AlovaUsePagination & UsePagination<Framework>;
export const useCursorPagination = /* @__PURE__ */ cursorPaginationHook<Framework>(bindCursorList);
export const useRetriableRequest = /* @__PURE__ */ takingNullForOff(
  /* @__PURE__ */ retriableHook(bindRetriable),
) as alova.AlovaUseRetriableRequest & UseRetriableRequest<Framework>;
export const useAutoRequest = /* @__PURE__ */ alovaAutoRequestHook() as AutoTriggers &
  alova.AlovaUseAutoRequest &
  UseAutoRequest<Framework>;
export const useSQRequest = /* @__PURE__ */ takingNullForOff(
  /* @__PURE__ */ alovaSQRequestHook(),
) as alova.AlovaUseSQRequest & UseSQRequest<Framework>;
export const useForm = /* @__PURE__ */ formHook<Framework>(bindForm) as alova.AlovaUseForm & UseForm<Framework>;

/**
 * `useRequest` for requests that go one after another. Each later handler gets the data of the step before, then the
 * arguments of `send`. The hook's data is that of the last step.
 *
 * @example
 * const { data: orders } = useSerialRequest([getUser(), user => getOrders(user.id)]);
 */
export const useSerialRequest = /* @__PURE__ */ takingNullForOff(
  /* @__PURE__ */ serialRequestHook(bind),
) as alova.AlovaUseSerialRequest;

/**
 * `useWatcher` for requests that go one after another, as in `useSerialRequest`.
 *
 * @example
 * const { data: orders } = useSerialWatcher([() => findUser(name.value), user => getOrders(user.id)], [name]);
 */
export const useSerialWatcher = /* @__PURE__ */ serialWatcherHook(bind) as alova.AlovaUseSerialWatcher;

/**
 * Shows a method's response a message at a time, be it server-sent events or NDJSON.
 *
 * @example
 * const { data: price, status } = useStream(client.Get('/prices'), { parse: JSON.parse });
 */
export const useStream = /* @__PURE__ */ streamHook<Framework>(bindNatively);

/**
 * alova's hook for server-sent events. It connects when `send` is called, and its data is the latest message's.
 *
 * @example
 * const { data, send } = useSSE(room => alova.Get(`/rooms/${room}`), { interceptByGlobalResponded: false });
 */
export const useSSE = /* @__PURE__ */ sseHook() as UseSSE;

/**
 * Keeps a list of files, and uploads them with the method that the handler makes for each.
 *
 * @example
 * const { fileList, appendFiles, upload } = useUploader(({ file, name }) => alova.Put(`/files/${name}`, file));
 */
export const useUploader = /* @__PURE__ */ alovaUploaderHook() as AlovaUseUploader;

/**
 * `useRequest` for sending a one-time code. After a success it refuses to send until `countdown` has reached 0.
 *
 * @example
 * const { send, countdown } = useCaptcha(phone => alova.Post('/codes', { phone }));
 */
export const useCaptcha = /* @__PURE__ */ alovaCaptchaHook() as alova.AlovaUseCaptcha & UseCaptcha<Framework>;

export { accessAction } from '../hooks/delegation.ts';
export { actionDelegationMiddleware, useActionDelegationMiddleware } from './hooks/delegation.ts';
export { updateState, updateStateEffect } from './hooks/update-state.ts';
export { filterSilentMethods, getSilentMethod } from './queue/look-up.ts';
export { dehydrateVData, isVData, stringifyVData } from './queue/virtual-data.ts';
export { createClientTokenAuthentication, createServerTokenAuthentication } from './token/authentication.ts';
export { resumeSilentQueues, type BootOptions } from '../offline/boot.ts';
export {
  onBeforeSilentSubmit,
  onSilentSubmitBoot,
  onSilentSubmitError,
  onSilentSubmitFail,
  onSilentSubmitSuccess,
} from './queue/events.ts';
export { equals } from '../offline/placeholders.ts';
export { bootSilentFactory, type SilentFactoryBootOptions } from './queue/boot.ts';

export type {
  AlovaCompleteEvent,
  AlovaErrorEvent,
  AlovaEvent,
  AlovaFrontMiddleware,
  AlovaFrontMiddlewareContext,
  AlovaGuardNext,
  AlovaMethodHandler,
  AlovaSuccessEvent,
  AutoRequestHookConfig,
  BackoffPolicy,
  CaptchaExposure,
  CaptchaHookConfig,
  CompleteHandler,
  ErrorHandler,
  FetcherType,
  FormExposure,
  FormHookConfig,
  PaginationActions,
  PaginationHookConfig,
  RequestHookConfig,
  RetriableExposure,
  RetriableFailEvent,
  RetriableHookConfig,
  RetriableRetryEvent,
  ScopedSQEvent,
  SQHookConfig,
  SQHookExposure,
  SQRequestHookConfig,
  StoreDetailConfig,
  SuccessHandler,
  UseHookExposure,
  UsePaginationExposure,
  WatcherHookConfig,
} from './hooks/types.ts';
export type {
  AlovaSilentMethod,
  GlobalSQErrorEvent,
  GlobalSQEvent,
  GlobalSQFailEvent,
  GlobalSQSuccessEvent,
  QueueRequestWaitSetting,
  RetryErrorDetailed,
  SQHookBehavior,
} from './queue/types.ts';
export type {
  AlovaRawFile,
  AlovaUploaderFileType,
  FileConverter,
  Mode,
  UploadExposure,
  UploadHookConfig,
} from './hooks/uploader-types.ts';
export type {
  AlovaSSEErrorEvent,
  AlovaSSEEvent,
  AlovaSSEMessageEvent,
  EventSourceFetchInit,
  SSEExposure,
  SSEHookConfig,
  SSEOnErrorTrigger,
  SSEOnMessageTrigger,
  SSEOnOpenTrigger,
} from './sse/types.ts';
export type * from './client-type-names.ts';
export type { DataSerializer } from './serializers.ts';
export type { MetaMatches } from './token/types.ts';
