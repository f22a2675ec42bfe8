import { proxyRefs, type ComponentOptionsMixin, type ShallowUnwrapRef } from 'vue';
import { isPlain } from '../../core/values/kinds.ts';
import type { WatchArguments } from '../../hooks/controller/inputs.ts';
import type { Arg, Unchecked } from '../types.ts';
import { naming } from './named-inputs.ts';

type Hooks = Record<string, object>;

type FlatActions<Results> = {
  [Name in keyof Results & string]: (actions: {
    [
      Action in keyof Results[Name] & string as Results[Name][Action] extends (...args: never[]) => unknown
        ? `${Name}$${Action}`
        : never
    ]: Results[Name][Action];
  }) => void;
}[keyof Results & string] extends (actions: infer All) => void
  ? All
  : never;

/** What the component gains: each hook's result by its name, and each action as `name$action`. */
type Mapped<Results> = { [Name in keyof Results]: ShallowUnwrapRef<Results[Name]> } & FlatActions<Results>;

/** Turns a path such as `filter.name` into a getter on the component. */
const toGetter = (component: Arg, input: unknown): unknown => {
  if (typeof input !== 'string') return input;
  const path = input.split('.');
  if (!(path[0]! in component))
    throw new TypeError(`mapAlovaHook: cannot watch '${input}'. The component has no such data, prop or computed.`);
  return () => path.reduce<Arg | undefined>((value, name) => value?.[name], component);
};

const withComponent = <Result>(component: Arg, makeHooks: () => Result): Result => {
  naming.resolve = options => ({
    ...options,
    watchingStates: (options as WatchArguments).watchingStates?.map(input => toGetter(component, input)),
  });
  try {
    return makeHooks();
  } finally {
    delete naming.resolve;
  }
};

const attach = (component: Arg, name: string, result: object): void => {
  component[name] = proxyRefs(result);
  // By descriptor, since reading `error` tells a hook that its failures are dealt with.
  for (const [action, { value, enumerable }] of Object.entries(Object.getOwnPropertyDescriptors(result)))
    if (enumerable && typeof value === 'function') component[`${name}$${action}`] = value;
};

/**
 * Mixins that give a component of the Options API the hooks that `makeHooks` returns by name.
 *
 * @example
 * export default defineComponent({ mixins: mapAlovaHook(() => ({ todos: useRequest(getTodos()) })) });
 */
export const mapAlovaHook = <Results extends Hooks>(
  makeHooks: (this: Unchecked, component: Unchecked) => Results,
): [ComponentOptionsMixin & { data(): Mapped<Results> }] => {
  function handler(this: Arg): void {
    const results = withComponent(this, () => makeHooks.call(this, this));
    if (!isPlain(results))
      throw new TypeError('mapAlovaHook: return the hooks by name, as in { todos: useRequest(getTodos) }.');
    for (const [name, result] of Object.entries(results)) attach(this, name, result);
  }
  // A mixin's watcher runs after `data` and `computed` are there, and before the component's own watchers look.
  return [{ watch: { $options: { immediate: true, handler } } } as never];
};
