import {
  autoRequestHook,
  cursorPaginationHook,
  fetcherHook,
  formHook,
  paginationHook,
  requestHook,
  retriableHook,
  sqRequestHook,
  watcherHook,
} from '../../../hooks/index.ts';
import { bind, type Framework } from './bind.ts';

export const useRequest = /* @__PURE__ */ requestHook<Framework>(bind);
export const useWatcher = /* @__PURE__ */ watcherHook<Framework>(bind);
export const useFetcher = /* @__PURE__ */ fetcherHook<Framework>(bind);
export const usePagination = /* @__PURE__ */ paginationHook<Framework>(bind);
export const useCursorPagination = /* @__PURE__ */ cursorPaginationHook<Framework>(bind);
export const useRetriableRequest = /* @__PURE__ */ retriableHook<Framework>(bind);
export const useAutoRequest = /* @__PURE__ */ autoRequestHook<Framework>(bind);
export const useSQRequest = /* @__PURE__ */ sqRequestHook<Framework>(bind);
export const useForm = /* @__PURE__ */ formHook<Framework>(bind);

export { accessAction, actionDelegationMiddleware } from '../../../hooks/delegation.ts';
