import alovaHook from 'alova/vue';
import reqwellHook from 'reqwell/vue';
import { createSSRApp } from 'vue';
import { renderToString } from 'vue/server-renderer';
import { differential } from './support/differential.ts';

const { intended } = differential({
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
