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

export const useRequest = /* @__PURE__ */ requestHook<'svelte'>(bind);
export const useRequests = /* @__PURE__ */ requestsHook<'svelte'>(bind);
export const useWatcher = /* @__PURE__ */ watcherHook<'svelte'>(bind);
export const useFetcher = /* @__PURE__ */ fetcherHook<'svelte'>(bind);
export const usePagination = /* @__PURE__ */ paginationHook<'svelte'>(bind);
export const useCursorPagination = /* @__PURE__ */ cursorPaginationHook<'svelte'>(bind);
export const useRetriableRequest = /* @__PURE__ */ retriableHook<'svelte'>(bind);
export const useAutoRequest = /* @__PURE__ */ autoRequestHook<'svelte'>(bind);
export const useSQRequest = /* @__PURE__ */ sqRequestHook<'svelte'>(bind);
export const useForm = /* @__PURE__ */ formHook<'svelte'>(bind);
export const useStream = /* @__PURE__ */ streamHook<'svelte'>(bind);
export const useUploader = /* @__PURE__ */ uploaderHook<'svelte'>(bind);
export const useCaptcha = /* @__PURE__ */ captchaHook<'svelte'>(bind);

/**
 * Binds the hooks of `reqwell/client` to Svelte. The hooks of this entry do not need it.
 *
 * @example
 * const client = createClient({ statesHook: SvelteHook });
 */
const statesHook: NativeStatesHook = { name: 'svelte', bind };

export default statesHook;
