import { render } from '@testing-library/react';
import { StrictMode, useState } from 'react';
import * as hooks from 'reqwell/react';

/** Under React Compiler this prints again only for new props, so a result that changed in place would go stale. */
export const Screen = ({ print, result, valuesText }) => <p>{print(result, react.read, JSON.parse(valuesText))}</p>;

export const react = {
  name: 'React',
  read: value => value,
  render(use, initial, print) {
    const handle = {};
    const Probe = () => {
      'use no memo';
      const states = Object.entries(initial).map(([name, value]) => [name, useState(value)]);
      const inputs = states.map(([name, state]) => [name, { value: state[0], watched: state[0], managed: state }]);
      handle.set = changes => states.forEach(([name, [, set]]) => name in changes && set(changes[name]));
      handle.result = use(hooks, Object.fromEntries(inputs));
      const values = Object.fromEntries(states.map(([name, [value]]) => [name, value]));
      return <Screen print={print} result={handle.result} valuesText={JSON.stringify(values)} />;
    };
    const { container, unmount } = render(<Probe />, { wrapper: StrictMode });
    return Object.assign(handle, { container, unmount });
  },
};
