import { defineNuxtPlugin } from 'nuxt/app';
import { getCurrentInstance, onServerPrefetch } from 'vue';
import { loaderFor } from '../../../hooks/ssr/load-on-server.ts';
import { setAmbientScope } from '../../../server/scope/request-scope.ts';
import { HOOK_LISTENER } from '../../ui/vue/bind.ts';
import { Visit } from '../handover/visit.ts';

export default defineNuxtPlugin({
  name: 'reqwell',
  // Before the router's, which runs the route middleware.
  order: -25,
  setup(nuxtApp) {
    const bridge = nuxtApp.ssrContext?.event.context.reqwell;
    if (!bridge) return;
    // A scope of its own, so that what the server's middleware has read stays out of the page.
    const visit = new Visit({ ...bridge.options, news: bridge.visit.news });
    bridge.visit = visit;
    setAmbientScope(bridge.findScope);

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
  },
});
