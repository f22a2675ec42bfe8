import { bind } from './adapters/ui/vue/bind.ts';
import { withNamedInputs } from './compat/hooks/named-inputs.ts';
import type { NativeStatesHook } from './hooks/controller/states-hook.ts';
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
} from './hooks/index.ts';

// Keeps the file that says what this framework's states are in the emitted types.
export type {} from './adapters/ui/vue/bind.ts';

const watchingBind = /* @__PURE__ */ withNamedInputs(bind);

export const useRequest = /* @__PURE__ */ requestHook<'vue'>(bind);
export const useRequests = /* @__PURE__ */ requestsHook<'vue'>(bind);
export const useWatcher = /* @__PURE__ */ watcherHook<'vue'>(watchingBind);
export const useFetcher = /* @__PURE__ */ fetcherHook<'vue'>(bind);
export const usePagination = /* @__PURE__ */ paginationHook<'vue'>(watchingBind);
export const useCursorPagination = /* @__PURE__ */ cursorPaginationHook<'vue'>(watchingBind);
export const useRetriableRequest = /* @__PURE__ */ retriableHook<'vue'>(bind);
export const useAutoRequest = /* @__PURE__ */ autoRequestHook<'vue'>(bind);
export const useSQRequest = /* @__PURE__ */ sqRequestHook<'vue'>(bind);
export const useForm = /* @__PURE__ */ formHook<'vue'>(bind);
export const useStream = /* @__PURE__ */ streamHook<'vue'>(bind);
export const useUploader = /* @__PURE__ */ uploaderHook<'vue'>(bind);
export const useCaptcha = /* @__PURE__ */ captchaHook<'vue'>(bind);
export { mapAlovaHook } from './compat/hooks/map-alova-hook.ts';

/**
 * Binds the hooks of `reqwell/client` to Vue. The hooks of this entry do not need it.
 *
 * @example
 * const client = createClient({ statesHook: VueHook });
 */
const statesHook: NativeStatesHook = { name: 'vue', bind };

export default statesHook;
