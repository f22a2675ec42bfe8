/** @jsxImportSource solid-js */
import { render } from '@solidjs/testing-library';
import * as hooks from 'reqwell/solid';
import { createSignal } from 'solid-js';

export const solid = {
  name: 'Solid',
  read: state => state(),
  render(use, initial, print) {
    const signals = Object.entries(initial).map(([name, value]) => [name, createSignal(value)]);
    const inputs = signals.map(([name, signal]) => [
      name,
      {
        get value() {
          return signal[0]();
        },
        watched: signal[0],
        managed: signal,
      },
    ]);
    const handle = { set: changes => signals.forEach(([name, [, set]]) => name in changes && set(changes[name])) };
    const Probe = () => {
      handle.result = use(hooks, Object.fromEntries(inputs));
      const values = () => Object.fromEntries(signals.map(([name, [get]]) => [name, get()]));
      return <p>{print(handle.result, solid.read, values())}</p>;
    };
    const { container, unmount } = render(() => <Probe />);
    return Object.assign(handle, { container, unmount });
  },
};
