'use client';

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

export const useRequest = /* @__PURE__ */ requestHook<'react'>(bind);
export const useRequests = /* @__PURE__ */ requestsHook<'react'>(bind);
export const useWatcher = /* @__PURE__ */ watcherHook<'react'>(bind);
export const useFetcher = /* @__PURE__ */ fetcherHook<'react'>(bind);
export const usePagination = /* @__PURE__ */ paginationHook<'react'>(bind);
export const useCursorPagination = /* @__PURE__ */ cursorPaginationHook<'react'>(bind);
export const useRetriableRequest = /* @__PURE__ */ retriableHook<'react'>(bind);
export const useAutoRequest = /* @__PURE__ */ autoRequestHook<'react'>(bind);
export const useSQRequest = /* @__PURE__ */ sqRequestHook<'react'>(bind);
export const useForm = /* @__PURE__ */ formHook<'react'>(bind);
export const useStream = /* @__PURE__ */ streamHook<'react'>(bind);
export const useUploader = /* @__PURE__ */ uploaderHook<'react'>(bind);
export const useCaptcha = /* @__PURE__ */ captchaHook<'react'>(bind);
export { useSuspenseRequest } from './suspense.ts';

/**
 * Binds the hooks of `reqwell/client` to React. The hooks of this entry do not need it.
 *
 * @example
 * const client = createClient({ statesHook: ReactHook });
 */
const statesHook: NativeStatesHook = { name: 'react', bind };

export default statesHook;
