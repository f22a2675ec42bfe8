import alovaHook from 'alova/react';
import { createElement, useState } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import reqwellHook from 'reqwell/react';
import { describeHooks } from './hooks/index.ts';

describeHooks({
  name: 'React',
  statesHooks: { alova: alovaHook, reqwell: reqwellHook },
  read: value => value,
  render(setUp, initial) {
    const inputs = {};
    const Probe = () => {
      for (const [name, value] of Object.entries(initial)) {
        const state = useState(value);
        inputs[name] = { value: state[0], watched: state[0], managed: state };
      }
      return setUp({ ...inputs })();
    };
    const root = createRoot(document.createElement('div'));
    flushSync(() => root.render(createElement(Probe)));
    return {
      set: changes => Object.entries(changes).forEach(([name, value]) => inputs[name].managed[1](value)),
      unmount: () => root.unmount(),
    };
  },
});
