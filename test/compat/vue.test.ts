import alovaHook from 'alova/vue';
import reqwellHook from 'reqwell/vue';
import { createApp, h, KeepAlive, ref } from 'vue';
import { describeHooks } from './hooks/index.ts';
import { withComponents } from './support/components.ts';
import { differential } from './support/differential.ts';

const vue = {
  name: 'Vue',
  statesHooks: { alova: alovaHook, reqwell: reqwellHook },
  read: state => state.value,
  render(setUp, initial) {
    const inputs = {};
    for (const [name, value] of Object.entries(structuredClone(initial))) {
      const state = ref(value);
      inputs[name] = Object.defineProperty({ watched: state, managed: state }, 'value', { get: () => state.value });
    }
    const app = createApp({ setup: () => setUp(inputs) });
    app.mount(document.createElement('div'));
    return {
      set: changes => Object.entries(changes).forEach(([name, value]) => (inputs[name].watched.value = value)),
      unmount: () => app.unmount(),
    };
  },
};

describeHooks(vue);

const { intended, sameResult } = differential({ extend: withComponents(vue) });

intended(
  'Middleware on mount',
  async ({ create, mount, useRequest, pass }) => {
    const alova = create();
    const middleware = ({ controlLoading }, next) => (controlLoading(), next());
    const view = mount(() => useRequest(alova.Get('/a'), { middleware }));
    await pass();
    return view.frames[0].loading;
  },
  { alova: true, reqwell: false },
);

intended(
  "Vue's `KeepAlive`",
  async ({ create, useWatcher, pass, requests, onEnd }) => {
    const alova = create();
    const [id, isShown] = [ref(1), ref(true)];
    const Page = { setup: () => (useWatcher(() => alova.Get(`/${id.value}`), [id]), () => null) };
    const app = createApp(() => h(KeepAlive, () => isShown.value && h(Page)));
    app.mount(document.createElement('div'));
    onEnd(() => app.unmount());
    const counts = [];
    for (const step of [() => (isShown.value = false), () => id.value++, () => (isShown.value = true)]) {
      step();
      await pass();
      counts.push(requests.length);
    }
    return counts;
  },
  { alova: [0, 1, 1], reqwell: [0, 0, 1] },
);

for (const name of ['useRequest', 'usePagination']) {
  sameResult(`rejects an awaited ${name} that fails`, async world => {
    const alova = world.create();
    const outcomes = [];
    for (const url of ['/down', '/a']) {
      const { hook } = world.mount(() => world[name](() => alova.Get(url), { data: () => [] }));
      outcomes.push(await world.outcome(Promise.resolve(hook).then(({ loading }) => loading.value)));
    }
    return outcomes;
  });
}

intended(
  '`loading` after `send()`',
  async ({ create, mount, useRequest, pass }) => {
    const alova = create();
    const { hook } = mount(() => useRequest(alova.Post('/a'), { immediate: false }));
    void hook.send();
    const isLoading = hook.loading.value;
    await pass();
    return isLoading;
  },
  { alova: false, reqwell: true },
);
