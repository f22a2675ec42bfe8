import type { ControllerFactory } from './controller.ts';

/** The form that a hook's fields take in each framework. Each framework's entry adds its own. */
// oxlint-disable-next-line typescript/no-empty-object-type, no-unused-vars -- filled in by augmentation
export interface StateShapes<Fields> {}

export type States<Framework, Fields> = [Framework] extends [never]
  ? Record<keyof Fields, unknown>
  : StateShapes<Fields>[Framework & keyof StateShapes<Fields>];

/**
 * Builds a controller for the current component, and gives the hook's result.
 * Where a hook runs for each render, it starts afresh when its subject changes.
 */
export type Bind = <Options>(
  createController: ControllerFactory<Options>,
  options: Options,
  subject?: unknown,
) => unknown;

/** Translates a controller into one framework's reactivity and lifetime. */
export interface NativeStatesHook {
  name: string;
  bind: Bind;
}

interface EffectRequest<State> {
  /** Call it on mount if there is nothing to watch or `immediate` is set, and whenever a watched state changes. */
  handler(this: void, ...ignored: unknown[]): void;
  /** Call it on unmount. */
  removeStates(this: void): void;
  /** Where the hook runs again for each render, call it with `frontStates` each time. */
  saveStates(this: void, states: Record<string, State>): void;
  immediate: boolean;
  frontStates: Record<string, State>;
  watchingStates: State[] | undefined;
}

/** The five functions that are enough to bring a framework. */
export interface CustomStatesHook<State = unknown> {
  create(value: unknown, name: string): State;
  export(state: State): unknown;
  dehydrate(state: State): unknown;
  update(values: Record<string, unknown>, states: Record<string, State>): void;
  effectRequest(request: EffectRequest<State>): void;
}

export type StatesHook = NativeStatesHook | CustomStatesHook;
