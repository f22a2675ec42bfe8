import type { NativeStatesHook } from '../../../hooks/controller/states-hook.ts';
import {
  autoRequestHook,
  captchaHook,
  cursorPaginationHook,
  fetcherHook,
  formHook,
  paginationHook,
  requestHook,
  requestsHook,
  retriableHook,
  sqRequestHook,
  streamHook,
  uploaderHook,
  watcherHook,
} from '../../../hooks/index.ts';
import { bind } from './bind.ts';

// Keeps the file that says what this framework's states are in the emitted types.
export type {} from './bind.ts';

export const useRequest = /* @__PURE__ */ requestHook<'solid'>(bind);
export const useRequests = /* @__PURE__ */ requestsHook<'solid'>(bind);
export const useWatcher = /* @__PURE__ */ watcherHook<'solid'>(bind);
export const useFetcher = /* @__PURE__ */ fetcherHook<'solid'>(bind);
export const usePagination = /* @__PURE__ */ paginationHook<'solid'>(bind);
export const useCursorPagination = /* @__PURE__ */ cursorPaginationHook<'solid'>(bind);
export const useRetriableRequest = /* @__PURE__ */ retriableHook<'solid'>(bind);
export const useAutoRequest = /* @__PURE__ */ autoRequestHook<'solid'>(bind);
export const useSQRequest = /* @__PURE__ */ sqRequestHook<'solid'>(bind);
export const useForm = /* @__PURE__ */ formHook<'solid'>(bind);
export const useStream = /* @__PURE__ */ streamHook<'solid'>(bind);
export const useUploader = /* @__PURE__ */ uploaderHook<'solid'>(bind);
export const useCaptcha = /* @__PURE__ */ captchaHook<'solid'>(bind);
export { useSuspenseRequest } from './suspense.ts';

/**
 * Binds the hooks of `reqwell/client` to Solid. The hooks of this entry do not need it.
 *
 * @example
 * const client = createClient({ statesHook: SolidHook });
 */
const statesHook: NativeStatesHook = { name: 'solid', bind };

export default statesHook;
