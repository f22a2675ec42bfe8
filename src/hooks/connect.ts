import { copy } from '../core/copy.ts';
import { isolate } from '../core/isolate.ts';
import type { Controller, ControllerFactory, Host, MountAwareOptions } from './controller.ts';

/** One field of a hook's state, in a framework's reactive form. */
export interface Cell {
  exposed: unknown;
  set(value: unknown): void;
}

export interface Connection {
  controller: Controller<Record<string, unknown>, never>;
  host: Host;
  states: Record<string, unknown>;
  /** Reads the watched inputs in depth, so that a reactive scope depends on all of them. */
  track(this: void): unknown;
  /** Syncs once for all the inputs that change in this tick. */
  syncSoon(this: void): void;
  /** Does nothing after `dispose`. */
  start(this: void): void;
  dispose(this: void): void;
}

/** What every framework whose components run once has in common: one reactive cell for each field. */
export const connect = <Options>(
  createController: ControllerFactory<Options>,
  options: Options,
  reactivity: Pick<Host, 'read' | 'change' | 'editsState'>,
  createCell: (value: unknown, write: (value: unknown) => void, name: string) => Cell,
  batch: (updates: () => void) => void = updates => updates(),
): Connection => {
  const { watchingStates = [] } = options as { watchingStates?: unknown };
  if (!Array.isArray(watchingStates)) throw new TypeError('The watched inputs must be an array, such as [page].');
  const host: Host<Options> = { options, handlers: [], used: new Set(), ...reactivity };
  const controller = createController(host) as Connection['controller'];
  const update = controller.actions.update as (patch: object) => void;
  const published = Object.assign({}, controller.getSnapshot());
  const cells: Record<string, Cell> = {};
  const states: Connection['states'] = {};
  for (const name in published) {
    cells[name] = createCell(published[name], value => update({ [name]: value }), name);
    states[name] = cells[name].exposed;
  }
  let isDisposed = false;
  let isSyncQueued = false;
  let onUnmount: (() => void) | undefined;

  controller.subscribe(() =>
    batch(() => {
      for (const name in cells) {
        // Read for each cell, since a subscriber of the one before may have changed the state again.
        const value = controller.getSnapshot()[name];
        // Svelte calls the app's subscribers from here.
        if (!Object.is(value, published[name])) void isolate(() => cells[name]!.set((published[name] = value)));
      }
    }),
  );

  return {
    controller,
    host,
    states,
    track: () => copy(controller.readInputs?.()),
    syncSoon() {
      if (isSyncQueued) return;
      isSyncQueued = true;
      queueMicrotask(() => {
        isSyncQueued = false;
        if (!isDisposed) controller.sync?.();
      });
    },
    start() {
      if (isDisposed) return;
      onUnmount ??= (options as MountAwareOptions).middleware?.onMount?.(controller.actions);
      controller.start();
    },
    dispose() {
      isDisposed = true;
      host.handlers = [];
      onUnmount?.();
      controller.stop();
    },
  };
};

export const untilLoaded = ({ getSnapshot, subscribe }: Controller<{ loading?: unknown }, never>): Promise<void> =>
  new Promise(resolve => {
    const check = (): void => {
      if (getSnapshot().loading) return;
      unsubscribe();
      resolve();
    };
    const unsubscribe = subscribe(check);
    check();
  });
