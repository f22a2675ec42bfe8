import { flushSync } from 'react-dom';
import * as vueHooks from 'reqwell/vue';
import { fromStore } from 'svelte/store';
import { effectScope, ref } from 'vue';

/* Where a hook lives. Each host gives its latest `result`, `shown()`, `set(inputs)`, `render()` and `unmount()`. */

const FIELDS =
  'data error errors loading refreshing fetching loadingMore page pageSize total pageCount isLastPage hasNext hasPrevious form'.split(
    ' ',
  );

const print = (result, read) =>
  JSON.stringify(
    Object.fromEntries(FIELDS.filter(name => name in result).map(name => [name, read(result[name])])),
    (_name, value) => (value instanceof Error ? (value.status ?? value.kind ?? value.message) : value),
  );

const mapValues = (object, convert) =>
  Object.fromEntries(Object.entries(object).map(([name, value]) => [name, convert(value)]));

export const inScope = (use, initial) => {
  const refs = mapValues(initial, value => ref(value));
  const inputs = mapValues(refs, state => ({ get: () => state.value, watched: state }));
  const scope = effectScope();
  const result = scope.run(() => use(vueHooks, inputs));
  const shown = () => JSON.parse(print(result, state => state.value));
  // A hook leaves a failure unhandled unless its `error` has been read.
  shown();
  return {
    result,
    shown,
    set(changes, alongside) {
      for (const name in changes) refs[name].value = changes[name];
      alongside?.();
    },
    render() {},
    unmount: () => scope.stop(),
  };
};

export const inComponent = framework => (use, initial) => {
  const readerOf = input => {
    const rune = framework.name === 'Svelte' && fromStore(input.watched);
    return { get: () => (rune ? rune.current : input.value), watched: input.watched };
  };
  const component = framework.render(
    (hooks, inputs) => use(hooks, mapValues(inputs, readerOf)),
    { ...initial, renders: 0 },
    print,
  );
  // As in an event handler, after which React renders before the next event.
  const inEvent = framework.name === 'React' ? flushSync : work => work();
  let renders = 0;
  return {
    get result() {
      return component.result;
    },
    shown: () => JSON.parse(component.container.textContent),
    set: (changes, alongside) =>
      inEvent(() => {
        component.set(changes);
        alongside?.();
      }),
    render: () => inEvent(() => component.set({ renders: ++renders })),
    unmount() {
      component.unmount();
      component.container.remove();
    },
  };
};
