import { render } from '@testing-library/svelte';
import * as hooks from 'reqwell/svelte';
import { fromStore, writable } from 'svelte/store';
import Probe from './Probe.svelte';

export const svelte = {
  name: 'Svelte',
  read: state => state.current,
  render(use, initial, print) {
    const stores = Object.entries(initial).map(([name, value]) => [name, writable(value)]);
    const runes = Object.fromEntries(stores.map(([name, store]) => [name, fromStore(store)]));
    const inputs = stores.map(([name, store]) => [
      name,
      {
        get value() {
          return runes[name].current;
        },
        watched: store,
        managed: store,
      },
    ]);
    const handle = { set: changes => stores.forEach(([name, store]) => name in changes && store.set(changes[name])) };
    const setup = () => {
      handle.result = use(hooks, Object.fromEntries(inputs));
      return () =>
        print(handle.result, svelte.read, Object.fromEntries(inputs.map(([name, input]) => [name, input.value])));
    };
    const { container, unmount } = render(Probe, {
      props: { setup },
      target: document.body.appendChild(document.createElement('div')),
    });
    return Object.assign(handle, { container, unmount });
  },
};
