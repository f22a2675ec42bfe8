import { render } from '@testing-library/vue';
import * as hooks from 'reqwell/vue';
import { h, ref } from 'vue';

export const vue = {
  name: 'Vue',
  read: state => state.value,
  render(use, initial, print) {
    const refs = Object.entries(initial).map(([name, value]) => [name, ref(value)]);
    const inputs = refs.map(([name, state]) => [
      name,
      {
        get value() {
          return state.value;
        },
        watched: state,
        managed: state,
      },
    ]);
    const handle = {
      set: changes => refs.forEach(([name, state]) => name in changes && (state.value = changes[name])),
    };
    const { container, unmount } = render({
      setup() {
        handle.result = use(hooks, Object.fromEntries(inputs));
        const values = () => Object.fromEntries(refs.map(([name, state]) => [name, state.value]));
        return () => h('p', print(handle.result, vue.read, values()));
      },
    });
    return Object.assign(handle, { container, unmount });
  },
};
