import { render } from '@testing-library/react';
import { StrictMode, useState } from 'react';
import * as hooks from 'reqwell/react';

export const react = {
  name: 'React',
  read: value => value,
  render(use, initial, print) {
    const handle = {};
    const Probe = () => {
      const states = Object.entries(initial).map(([name, value]) => [name, useState(value)]);
      const inputs = states.map(([name, state]) => [name, { value: state[0], watched: state[0], managed: state }]);
      handle.set = changes => states.forEach(([name, [, set]]) => name in changes && set(changes[name]));
      handle.result = use(hooks, Object.fromEntries(inputs));
      return print(handle.result, react.read, Object.fromEntries(states.map(([name, [value]]) => [name, value])));
    };
    const { container, unmount } = render(<Probe />, { wrapper: StrictMode });
    return Object.assign(handle, { container, unmount });
  },
};
