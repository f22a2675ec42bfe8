import { allClients } from '../../core/client/clients.ts';
import type { Client } from '../../core/send/client-types.ts';
import { isolate } from '../../core/values/callbacks.ts';
import { copy } from '../../core/values/copy.ts';
import type { Fields } from '../../core/values/kinds.ts';
import type { Controller, ControllerFactory, Host, MountAwareOptions } from './controller.ts';
import { exposeResult } from './result.ts';

/** One field of a hook's state, in a framework's reactive form. */
export interface Cell {
  exposed: unknown;
  set(value: unknown): void;
}

/** How a framework holds state. */
export interface Reactivity extends Pick<Host, 'read' | 'change' | 'editsState' | 'onScopeEnd' | 'untrack'> {
  /** What the component writes to the cell goes to the connection's `write`. */
  createCell(value: unknown, name: string, connection: Connection): Cell;
  /** Whether the component being set up takes over a server's markup. */
  isHydrating?(): boolean;
  batch?(this: void, updates: () => void): void;
}

/** These ask the handler what the hook is about. An effect that came to depend on that would repeat its edit on the next record. */
const EDITS = ['update', 'reset', 'updateForm', 'insert', 'remove', 'replace'];

const untrackEdits = (actions: Controller['actions'], untrack: NonNullable<Reactivity['untrack']>): void => {
  for (const name of EDITS) {
    const edit = actions[name];
    if (edit) actions[name] = (...args) => untrack(() => edit(...args));
  }
};

/** A server's renders end before its users could change, and it may have many clients. */
const clientsWithUsers = (): Client[] =>
  typeof window === 'undefined' ? [] : allClients().filter(client => client.options.identity);

/** What every framework whose components run once has in common: one reactive cell for each field. */
export class Connection<Options = unknown> {
  readonly controller: Controller<Fields, Options>;
  readonly host: Host<Options>;
  readonly #cells = new Map<string, Cell>();
  readonly #published: Fields;
  #isDisposed = false;
  #isSyncQueued = false;
  #onUnmount: (() => void) | undefined;

  constructor(createController: ControllerFactory<Options>, options: Options, reactivity: Reactivity) {
    const { read, change, editsState, onScopeEnd, batch, untrack } = reactivity;
    const hydrating = reactivity.isHydrating?.();
    this.host = { options, handlers: [], used: new Set(), read, change, editsState, onScopeEnd, untrack, hydrating };
    this.controller = createController(this.host) as Controller<Fields, Options>;
    this.host.hydrating = false;
    if (untrack) untrackEdits(this.controller.actions, untrack);
    this.#published = Object.assign({}, this.controller.getSnapshot());
    for (const name in this.#published) this.#cells.set(name, reactivity.createCell(this.#published[name], name, this));
    const publish = (): void => this.#publish();
    this.controller.subscribe(batch ? () => batch(publish) : publish);
  }

  /** The hook's result. */
  expose(): Fields {
    const fields: Fields = {};
    for (const [name, cell] of this.#cells) fields[name] = cell.exposed;
    return exposeResult(Object.assign(fields, this.controller.actions), this.controller.events, this.host);
  }

  write(name: string, value: unknown): void {
    this.controller.actions.update({ [name]: value });
  }

  /** Whether there is anything that `track` would read. */
  get isTracking(): boolean {
    const { readInputs, track } = this.controller;
    return Boolean(readInputs ?? track) || clientsWithUsers().length > 0;
  }

  /** Reads the watched inputs in depth, and who is signed in, so that a reactive scope depends on all of that. */
  track(): unknown {
    // A handler does not say which client it is for.
    for (const { options } of clientsWithUsers()) {
      try {
        options.identity?.();
      } catch {
        // A send reports it.
      }
    }
    return [copy(this.controller.readInputs?.()), this.controller.track?.()];
  }

  /** Syncs once for all the inputs that change in this tick. */
  syncSoon(): void {
    if (this.#isSyncQueued) return;
    this.#isSyncQueued = true;
    queueMicrotask(() => {
      this.#isSyncQueued = false;
      if (!this.#isDisposed) this.controller.sync?.();
    });
  }

  /** Does nothing after `dispose`. */
  start(): void {
    if (this.#isDisposed) return;
    this.#onUnmount ??= (this.host.options as MountAwareOptions).middleware?.onMount?.(this.controller.actions);
    this.controller.start();
  }

  dispose(): void {
    this.#isDisposed = true;
    this.host.handlers = [];
    this.#onUnmount?.();
    this.controller.stop();
  }

  #publish(): void {
    for (const [name, cell] of this.#cells) {
      // Read for each cell, since a subscriber of the one before may have changed the state again.
      const value = this.controller.getSnapshot()[name];
      if (Object.is(value, this.#published[name])) continue;
      this.#published[name] = value;
      // Svelte calls the app's subscribers from here.
      void isolate(() => cell.set(value));
    }
  }
}

export const untilLoaded = (
  controller: Pick<Controller<{ loading?: unknown }>, 'getSnapshot' | 'subscribe'>,
): Promise<void> =>
  new Promise(resolve => {
    const check = (): void => {
      if (controller.getSnapshot().loading) return;
      unsubscribe();
      resolve();
    };
    const unsubscribe = controller.subscribe(check);
    check();
  });
