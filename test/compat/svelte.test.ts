import alovaHook from 'alova/svelte';
import reqwellHook from 'reqwell/svelte';
import { flushSync, mount, unmount } from 'svelte';
import { fromStore, writable } from 'svelte/store';
import Probe from '../support/frameworks/Probe.svelte';
import { describeHooks } from './hooks/index.ts';

const runes = new WeakMap();

/** Reads a store as `$store` does, with one subscription for all renders. */
const read = store => (runes.get(store) ?? runes.set(store, fromStore(store)).get(store)).current;

describeHooks({
  name: 'Svelte',
  statesHooks: { alova: alovaHook, reqwell: reqwellHook },
  read,
  render(setUp, initial) {
    const inputs = {};
    for (const [name, value] of Object.entries(structuredClone(initial))) {
      const store = writable(value);
      inputs[name] = Object.defineProperty({ watched: store, managed: store }, 'value', { get: () => read(store) });
    }
    const app = mount(Probe, { target: document.createElement('div'), props: { setup: () => setUp(inputs) } });
    flushSync();
    return {
      set: changes => Object.entries(changes).forEach(([name, value]) => inputs[name].watched.set(value)),
      unmount: () => unmount(app),
    };
  },
});
