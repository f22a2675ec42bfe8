import {
  customRef,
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
  reactive,
  ssrContextKey,
  toRaw,
  toValue,
  watch,
  type ComponentInternalInstance,
  type Ref,
} from 'vue';
import { isObject } from '../../../core/copy.ts';
import { ignore } from '../../../core/isolate.ts';
import { connect, untilLoaded, type Cell, type Connection } from '../../../hooks/connect.ts';
import { exposeResult } from '../../../hooks/controller.ts';
import type { Bind } from '../../../hooks/states-hook.ts';

type Refs<Fields> = { [Name in keyof Fields]: Ref<Fields[Name]> };

interface Awaitable {
  /** Awaiting a hook sends its request, and resolves when it has loaded or failed. */
  then(onLoaded: (result: Omit<this, 'then'>) => unknown): Promise<unknown>;
}

declare module '../../../hooks/states-hook.ts' {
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

const createCell = (value: unknown, write: (value: unknown) => void): Cell => {
  let notify: () => void;
  return {
    exposed: customRef((track, trigger) => {
      notify = trigger;
      return {
        get() {
          track();
          return isObject(value) ? reactive(value) : value;
        },
        set: next => write(toRaw(next)),
      };
    }),
    set(next) {
      value = next;
      notify();
    },
  };
};

const ROW_ACTIONS = ['insert', 'remove', 'replace', 'refresh'];

const isKeptAlive = (instance: ComponentInternalInstance | null): boolean =>
  !!instance && (instance.type.name === 'KeepAlive' || isKeptAlive(instance.parent));

/** Only a component that takes over a server's markup has an element before it is mounted. */
const isHydrating = (instance: ComponentInternalInstance | null): boolean =>
  !!instance?.vnode.el && !instance.isMounted;

const manageLifetime = ({ controller, track, start, dispose }: Connection): void => {
  const instance = getCurrentInstance();
  const { sync, readInputs } = controller;
  // Under KeepAlive a watcher fires before the component hears that it is leaving.
  if (sync && readInputs) watch(track, isKeptAlive(instance) ? () => void nextTick(sync) : () => sync());
  if (getCurrentScope()) onScopeDispose(dispose);

  // A Pinia store may be made during a component's setup, but does not live by that component.
  const isInComponent = instance && getCurrentScope() === (instance as { scope?: unknown }).scope;
  if (!isInComponent || instance.isMounted) return queueMicrotask(start);
  // Starting may change the state, which has to be the server's until the markup is taken over.
  (isHydrating(instance) ? onMounted : onBeforeMount)(start);
  onActivated(start);
  onDeactivated(controller.stop);
};

/** Mounting waits for an async `setup`, so awaiting has to start the request. */
const load = ({ controller, start }: Connection, isServer: boolean): Promise<void> => {
  if (!controller.getSnapshot().loading) return Promise.resolve();
  // A server sends only what it is asked to.
  if (isServer) (controller.actions.send!() as Promise<unknown>).catch(ignore);
  else start();
  return untilLoaded(controller);
};

export const bind: Bind = (createController, options) => {
  const instance = getCurrentInstance();
  const connection = connect(
    created => createController(Object.assign(created, { hydrating: isHydrating(instance) })),
    options,
    {
      editsState: true,
      read: input => toPlain(toValue(input)),
      change: (state, updater) => ((state as Ref).value = updater(toRaw((state as Ref).value))),
    },
    createCell,
  );
  const { controller, host, states } = connection;
  host.hydrating = false;
  // In a store, or after an `await`, there is no component to ask.
  const isServer = typeof window === 'undefined' || (!!instance && !!inject(ssrContextKey, null));
  manageLifetime(connection);

  const fields = Object.assign(states, controller.actions);
  // Rows come back as the proxies that the template was given.
  for (const name of ROW_ACTIONS)
    fields[name] &&= (...args: never[]) => controller.actions[name]!(...args.map(arg => toRaw(arg)));
  const expose = (): object => exposeResult(Object.assign({}, fields), controller.events, host);

  // Not enumerable, so that spreading the result into a store does not make the store awaitable.
  return Object.defineProperty(expose(), 'then', {
    value: (onFulfilled: (result: object) => unknown, onRejected: () => unknown) =>
      load(connection, isServer).then(expose).then(onFulfilled, onRejected),
  });
};
