import alovaHook from 'alova/solid';
import reqwellHook from 'reqwell/solid';
import { batch, createComponent, createEffect, createSignal } from 'solid-js';
import { render } from 'solid-js/web';
import { describeHooks } from './hooks/index.ts';
import { withComponents } from './support/components.ts';
import { differential } from './support/differential.ts';

const solid = {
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
};

describeHooks(solid);

const { sameResult } = differential({ extend: withComponents(solid) });

sameResult('keeps an effect that sends from depending on beforeRequest or middleware', async world => {
  const [token, setToken] = createSignal('a');
  const alova = world.create({ beforeRequest: () => void token() });
  const middleware = (_context, next) => (token(), next());
  world.mount(() => {
    const hook = world.useRequest(alova.Post('/hook'), { immediate: false, middleware });
    createEffect(() => void hook.send());
    createEffect(() => void alova.Post('/method').send());
    return hook;
  });
  await world.pass();
  setToken('b');
  await world.pass();
  return world.requests.toSorted();
});

sameResult('changes loading and data once for a send through middleware', async world => {
  const alova = world.create();
  const seen = { loading: [], data: [] };
  const { hook } = world.mount(() => {
    const own = world.useRequest(alova.Post('/a'), { immediate: false, middleware: (_context, next) => next() });
    for (const name in seen) createEffect(() => seen[name].push(own[name]()));
    return own;
  });
  await world.pass();
  await world.outcome(hook.send());
  return seen;
});
