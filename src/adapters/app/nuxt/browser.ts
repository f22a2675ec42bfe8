import { onServerPrefetch } from 'vue';
import { ignore } from '../../../core/values/callbacks.ts';
import { HOOK_LISTENER } from '../../ui/vue/bind.ts';
import { openInbox } from '../handover/browser.ts';
import { readPage } from '../handover/page.ts';
import type { NuxtApp } from './types.ts';

/** Nuxt's build takes every call by that name out of the browser's bundle. */
const markAsPrefetching = onServerPrefetch;

export const setUp = ({ payload, vueApp }: NuxtApp): void => {
  const inbox = openInbox({ keepsRendered: true });
  const page = payload.reqwell && readPage(payload.reqwell);
  if (page) inbox.takePage(page, true);
  // `useId` counts the components that prefetch, and has to count the same here.
  vueApp.provide(HOOK_LISTENER, () => markAsPrefetching(ignore));
};
