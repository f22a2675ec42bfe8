import { expect, onTestFinished } from 'vitest';
import { until } from '../server.ts';
import { covered } from './covered.ts';

const FIELDS = [
  'data',
  'loading',
  'refreshing',
  'error',
  'fetching',
  'page',
  'pageSize',
  'total',
  'pageCount',
  'isLastPage',
];

/**
 * Mounts a real component that calls `use(hooks, inputs)` and prints the result's fields as JSON.
 * Each input has `value`, `watched` in the framework's form, and `managed` for `managedStates`.
 */
const mounter =
  framework =>
  (use, { inputs = {}, fields = FIELDS } = {}) => {
    const frames = [];
    const print = (result, read, values) => {
      const shown = fields.filter(name => name in result).map(name => [name, read(result[name])]);
      const text = JSON.stringify({ ...Object.fromEntries(shown), ...values }, (_name, value) =>
        value instanceof Error ? (value.kind ?? value.message) : value,
      );
      if (text !== JSON.stringify(frames.at(-1))) frames.push(JSON.parse(text));
      return text;
    };
    const component = framework.render(use, inputs, print);
    const { unmount } = component;
    component.unmount = () => {
      component.unmount = () => {};
      unmount();
    };
    onTestFinished(() => component.unmount());
    const screen = () => JSON.parse(component.container.textContent);
    return Object.assign(component, {
      /** Each different thing that it has rendered. */
      frames,
      screen,
      shows: expected => until(() => expect(screen()).toMatchObject(expected)),
      /** A field as the component's own code would get it. */
      read: name => framework.read(component.result[name]),
    });
  };

const LOADERS = {
  React: async () => (await import('./react.tsx')).react,
  Vue: async () => (await import('./vue.ts')).vue,
  Svelte: async () => (await import('./svelte.ts')).svelte,
  Solid: async () => (await import('./solid.tsx')).solid,
};

const loaded = await Promise.all(covered(LOADERS).map(([, load]) => load()));

export const frameworks = loaded.map(framework => ({ ...framework, mount: mounter(framework) }));
