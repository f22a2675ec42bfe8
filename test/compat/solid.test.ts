import alovaHook from 'alova/solid';
import reqwellHook from 'reqwell/solid';
import { batch, createComponent, createSignal } from 'solid-js';
import { render } from 'solid-js/web';
import { describeHooks } from './hooks/index.ts';

describeHooks({
  name: 'Solid',
  statesHooks: { alova: alovaHook, reqwell: reqwellHook },
  read: state => state(),
  rendersEachWrite: true,
  render(setUp, initial) {
    const inputs = {};
    for (const [name, value] of Object.entries(structuredClone(initial))) {
      const signal = createSignal(value);
      inputs[name] = Object.defineProperty({ watched: signal[0], managed: signal }, 'value', { get: signal[0] });
    }
    return {
      set: changes => batch(() => Object.entries(changes).forEach(([name, value]) => inputs[name].managed[1](value))),
      unmount: render(() => createComponent(() => setUp(inputs), {}), document.createElement('div')),
    };
  },
});
