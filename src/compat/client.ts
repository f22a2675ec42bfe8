import { bind as bindToFramework, type Framework } from '../adapters/ui/client/bind.ts';
import type { UseAutoRequest } from '../hooks/auto-request.ts';
import type { UseForm } from '../hooks/form/form.ts';
import {
  autoRequestHook,
  cursorPaginationHook,
  fetcherHook,
  formHook,
  paginationHook,
  requestHook,
  requestsHook,
  retriableHook,
  sqRequestHook,
  watcherHook,
} from '../hooks/index.ts';
import type { UsePagination } from '../hooks/list/types.ts';
import type { UseFetcher, UseRequest, UseRetriableRequest, UseWatcher } from '../hooks/types.ts';
import { withAlovaWays } from './hooks/bind.ts';
import type * as alova from './hooks/types.ts';

const bind = /* @__PURE__ */ withAlovaWays(bindToFramework);

export const useRequest = /* @__PURE__ */ requestHook<Framework>(bind) as alova.AlovaUseRequest & UseRequest<Framework>;
export const useRequests = /* @__PURE__ */ requestsHook<Framework>(bindToFramework);
export const useWatcher = /* @__PURE__ */ watcherHook<Framework>(bind) as alova.AlovaUseWatcher & UseWatcher<Framework>;
export const useFetcher = /* @__PURE__ */ fetcherHook<Framework>(bind) as alova.AlovaUseFetcher & UseFetcher<Framework>;
export const usePagination = /* @__PURE__ */ paginationHook<Framework>(bind) as alova.AlovaUsePagination &
  UsePagination<Framework>;
export const useCursorPagination = /* @__PURE__ */ cursorPaginationHook<Framework>(bind);
export const useRetriableRequest = /* @__PURE__ */ retriableHook<Framework>(bind) as alova.AlovaUseRetriableRequest &
  UseRetriableRequest<Framework>;
export const useAutoRequest = /* @__PURE__ */ autoRequestHook<Framework>(bind) as alova.AlovaUseAutoRequest &
  UseAutoRequest<Framework>;
export const useSQRequest = /* @__PURE__ */ sqRequestHook<Framework>(bind);
export const useForm = /* @__PURE__ */ formHook<Framework>(bind) as alova.AlovaUseForm & UseForm<Framework>;

export { accessAction, actionDelegationMiddleware } from '../hooks/delegation.ts';
export { updateState } from '../hooks/update-state.ts';
export { updateStateEffect } from '../hooks/update-state-effect.ts';
export { filterSilentMethods, getSilentMethod, resumeSilentQueues, type BootOptions } from '../offline/boot.ts';
export { onSilentSubmitError, onSilentSubmitFail, onSilentSubmitSuccess } from '../offline/events.ts';
export { equals } from '../offline/placeholders.ts';
export type { SilentMethod } from '../offline/types.ts';
export { bootSilentFactory, type SilentFactoryBootOptions } from './boot.ts';

export type {
  AlovaCompleteEvent,
  AlovaErrorEvent,
  AlovaEvent,
  AlovaFrontMiddleware,
  AlovaFrontMiddlewareContext,
  AlovaGuardNext,
  AlovaMethodHandler,
  AlovaSuccessEvent,
  BackoffPolicy,
  FetcherType,
  PaginationActions,
  PaginationHookConfig,
  RequestHookConfig,
  RetriableHookConfig,
  UseHookExposure,
  WatcherHookConfig,
} from './hooks/types.ts';
