import alovaHook from 'alova/vue';
import reqwellHook from 'reqwell/vue';
import { createApp, createSSRApp } from 'vue';
import { renderToString } from 'vue/server-renderer';
import { differential } from './support/differential.ts';

const { intended, sameResult } = differential({
  extend: (_world, name) => ({ statesHook: name === 'alova' ? alovaHook : reqwellHook }),
});

intended(
  'Rendering on a server',
  async ({ create, globalConfig, useRequest, outcome }) => {
    globalConfig({ ssr: true });
    const method = create().Get('/me', { transform: () => 'Ann' });
    await outcome(method);
    const setup = () => {
      const { data } = useRequest(method, { initialData: 'nobody' });
      return () => data.value;
    };
    return outcome(renderToString(createSSRApp({ setup })));
  },
  { alova: 'Ann', reqwell: 'nobody' },
);

sameResult('is a browser again after an ssr of undefined', async world => {
  world.globalConfig({ ssr: true });
  const alova = world.create();
  world.globalConfig({ ssr: undefined });
  const app = createApp({ setup: () => (world.useRequest(alova.Get('/a')), () => null) });
  app.mount(document.createElement('div'));
  world.onEnd(() => app.unmount());
  await world.pass();
  return world.requests;
});
