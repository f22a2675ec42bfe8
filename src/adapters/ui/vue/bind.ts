import {
  effect,
  getCurrentInstance,
  getCurrentScope,
  inject,
  isReactive,
  nextTick,
  onActivated,
  onBeforeMount,
  onDeactivated,
  onMounted,
  onScopeDispose,
  ssrContextKey,
  stop,
  toRaw,
  toValue,
  watch,
  type ComponentInternalInstance,
  type InjectionKey,
  type Ref,
} from 'vue';
import { ignore } from '../../../core/values/callbacks.ts';
import { Connection, untilLoaded, type Reactivity } from '../../../hooks/controller/connect.ts';
import type { Controller, ControllerFactory } from '../../../hooks/controller/controller.ts';
import type { Bind } from '../../../hooks/controller/states-hook.ts';
import { VueCell } from './cell.ts';

type Refs<Fields> = { [Name in keyof Fields]: Ref<Fields[Name]> };

interface Awaitable {
  /** Awaiting a hook sends its request, and resolves when it has loaded or failed. */
  then(onLoaded: (result: Omit<this, 'then'>) => unknown): Promise<unknown>;
}

declare module '../../../hooks/controller/states-hook.ts' {
  interface StateShapes<Fields> {
    vue: Refs<Fields> & Awaitable;
  }
}

/** Reactive class instances as plain objects, so that they too are watched in depth and compared by value. */
const toPlain = (value: unknown, ancestors: unknown[] = []): unknown => {
  if (!isReactive(value) || value instanceof Map || value instanceof Set) return value;
  if (ancestors.includes(value)) return undefined;
  const convert = (part: unknown): unknown => toPlain(part, [...ancestors, value]);
  return Array.isArray(value)
    ? value.map(convert)
    : Object.fromEntries(Object.entries(value as object).map(([name, part]) => [name, convert(part)]));
};

/** What an app provides to hear of each hook as its component is set up. */
export const HOOK_LISTENER: InjectionKey<
  (connection: Connection, createController: ControllerFactory<unknown>) => void
> = /* @__PURE__ */ Symbol('reqwell');

const ROW_ACTIONS = ['insert', 'remove', 'replace', 'refresh'];

const isKeptAlive = (instance: ComponentInternalInstance | null): boolean =>
  !!instance && ('__isKeepAlive' in instance.type || isKeptAlive(instance.parent));

/** Only a component that takes over a server's markup has an element before it is mounted. */
const isHydrating = (instance: ComponentInternalInstance | null): boolean =>
  !!instance?.vnode.el && !instance.isMounted;

/** Vue exports no such function. An effect that ends at once takes the dependencies instead. */
const untrack = <Result>(work: () => Result): Result => {
  let result: Result | undefined;
  stop(effect(() => (result = work()), { scheduler: ignore }));
  return result as Result;
};

const reactivity: Reactivity = {
  editsState: true,
  read: input => toPlain(toValue(input)),
  change: (state, updater) => ((state as Ref).value = updater(toRaw((state as Ref).value))),
  createCell: (value, name, connection) => new VueCell(value, name, connection),
  onScopeEnd: callback => getCurrentScope() && onScopeDispose(callback),
  untrack,
  isHydrating: () => isHydrating(getCurrentInstance()),
};

/** Rows come back as the proxies that the template was given. */
const unwrapRows = (actions: Controller['actions']): void => {
  for (const name of ROW_ACTIONS) {
    const action = actions[name];
    if (action) actions[name] = (...args) => action(...args.map(arg => toRaw(arg)));
  }
};

const manageLifetime = (connection: Connection, instance: ComponentInternalInstance | null): void => {
  const { controller } = connection;
  const start = (): void => connection.start();
  if (connection.isTracking) {
    const sync = (): void => controller.sync?.();
    // Under KeepAlive a watcher fires before the component hears that it is leaving.
    watch(() => connection.track(), isKeptAlive(instance) ? () => void nextTick(sync) : sync);
  }
  if (getCurrentScope()) onScopeDispose(() => connection.dispose());

  // A Pinia store may be made during a component's setup, but does not live by that component.
  const isInComponent = instance && getCurrentScope() === (instance as { scope?: unknown }).scope;
  if (!isInComponent || instance.isMounted) return queueMicrotask(start);
  // Starting may change the state, which has to be the server's until the markup is taken over.
  (isHydrating(instance) ? onMounted : onBeforeMount)(start);
  if (!isKeptAlive(instance)) return;
  onActivated(start);
  onDeactivated(() => controller.stop());
};

/** Mounting waits for an async `setup`, so awaiting has to start the request. */
const load = (connection: Connection, isServer: boolean): Promise<void> => {
  const { controller } = connection;
  if (!controller.getSnapshot().loading) return Promise.resolve();
  // Whoever awaits the hook can look at its `error` only afterwards.
  connection.host.used.add('error');
  // A server sends only what it is asked to.
  if (isServer) Promise.resolve((controller.load ?? controller.actions.send)?.()).catch(ignore);
  else connection.start();
  return untilLoaded(controller);
};

export const bind: Bind = (createController, options) => {
  const instance = getCurrentInstance();
  const connection = new Connection(createController, options, reactivity);
  // In a store, or after an `await`, there is no component to ask.
  const isServer = typeof window === 'undefined' || (!!instance && !!inject(ssrContextKey, null));
  manageLifetime(connection, instance);
  if (instance) inject(HOOK_LISTENER, null)?.(connection, createController as ControllerFactory<unknown>);
  unwrapRows(connection.controller.actions);

  // Not enumerable, so that spreading the result into a store does not make the store awaitable.
  return Object.defineProperty(connection.expose(), 'then', {
    value: (onFulfilled: (result: object) => unknown, onRejected: () => unknown) =>
      load(connection, isServer)
        .then(connection.controller.checkLoaded)
        .then(() => connection.expose())
        .then(onFulfilled, onRejected),
  });
};
