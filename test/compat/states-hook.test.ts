import { describe } from 'vitest';
import { createApp, onUnmounted, ref, watch, computed, onMounted } from 'vue';
import { differential } from './support/differential.ts';

const common = { create: value => ref(value), export: state => state, dehydrate: state => state.value };

const alovaForm = {
  ...common,
  name: 'custom',
  computed: getter => computed(getter),
  update: (value, state) => void (state.value = value),
  effectRequest({ handler, immediate, watchingStates = [] }) {
    if (immediate) handler();
    watchingStates.forEach((state, index) => watch(state, () => handler(index), { deep: true }));
  },
  watch: (sources, callback) => void watch(sources, callback, { deep: true }),
  onMounted: callback => onMounted(callback),
  onUnmounted: callback => onUnmounted(callback),
};

const fiveFunctions = {
  ...common,
  update: (values, states) => Object.entries(values).forEach(([name, value]) => (states[name].value = value)),
  effectRequest({ handler, removeStates, immediate, watchingStates }) {
    onUnmounted(removeStates);
    if (watchingStates) watch(watchingStates, handler, { immediate });
    else handler();
  },
};

describe.each([
  ["in alova 3's form", alovaForm],
  ['of five functions', fiveFunctions],
])('a statesHook %s', (_name, statesHook) => {
  const { same } = differential({
    isFresh: true,
    extend: (world, library) => ({
      statesHook: library === 'alova' ? alovaForm : statesHook,
      /** Takes each step in a mounted component, and logs these states after it. */
      async play(use, names, ...steps) {
        let hook;
        const app = createApp({ setup: () => ((hook = use()), () => null) });
        const states = (app.mount(document.createElement('div')), names.map(name => hook[name]));
        for (const step of [() => {}, ...steps]) {
          step(hook, app);
          await world.pass();
          world.log(states.map(state => state.value));
        }
      },
    }),
  });

  same('turns a list when its page or size is written to', ({ create, usePagination, play }) => {
    const alova = create({ cacheFor: null });
    const word = ref('a');
    const handler = (page, size) => alova.Get('/list', { params: { page, size, word: word.value } });
    return play(
      () => usePagination(handler, { data: ({ page }) => [page], total: () => 100, watchingStates: [word] }),
      ['data', 'page', 'pageSize', 'loading'],
      ({ page }) => page.value++,
      ({ page }) => page.value++,
      ({ pageSize }) => (pageSize.value = 5),
      () => (word.value = 'b'),
      ({ update }) => update({ page: 4 }),
      ({ page }) => page.value--,
    );
  });

  same('preloads for a list that waits for send', ({ create, usePagination, play }) => {
    const alova = create();
    const options = { data: ({ path }) => [path], total: () => 100, initialPageSize: 1, immediate: false };
    return play(
      () => usePagination(page => alova.Get(`/${page}`), options),
      ['data'],
      ({ send }) => send(),
    );
  });

  same('watches, sends, takes updateState and unmounts', ({ create, useWatcher, updateState, play }) => {
    const alova = create();
    const [id, step] = [ref(1), ref(0)];
    return play(
      () => ({ ...useWatcher(() => alova.Get(`/${id.value}`), [id], { managedStates: { step } }), step }),
      ['data', 'loading', 'step'],
      () => id.value++,
      ({ send }) => send(),
      () => updateState(alova.Get('/2'), { data: () => 'edited', step: value => value + 1 }),
      (_hook, app) => app.unmount(),
      () => id.value++,
    );
  });
});
