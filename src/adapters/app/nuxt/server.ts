import { getCurrentInstance, onServerPrefetch } from 'vue';
import { loaderFor } from '../../../hooks/ssr/load-on-server.ts';
import { HOOK_LISTENER } from '../../ui/vue/bind.ts';
import { Visit } from '../handover/visit.ts';
import type { NuxtApp } from './types.ts';

/** Has the hooks load while the app renders, and puts what it has read into the payload. */
export const setUp = (nuxtApp: NuxtApp): void => {
  const request = nuxtApp.ssrContext?.event.context.reqwell;
  if (!request) return;
  // A scope of its own, so that what the server's middleware has read stays out of the page.
  const visit = new Visit({ ...request.options, news: request.visit.news });
  request.visit = visit;

  /** The loading of each component's latest hook. */
  const loads = new WeakMap<object, Promise<void>>();
  nuxtApp.vueApp.provide(HOOK_LISTENER, (connection, createController) => {
    const component = getCurrentInstance() ?? {};
    const load = loaderFor(connection, createController);
    onServerPrefetch(() => {
      const loading = load(loads.get(component));
      loads.set(component, loading);
      return loading;
    });
  });

  nuxtApp.hook('app:rendered', async () => {
    nuxtApp.payload.reqwell = await visit.handOver();
  });
};
