import { onDestroy, onMount, untrack } from 'svelte';
import { createSubscriber } from 'svelte/reactivity';
import { get, toStore, writable, type Readable, type Writable } from 'svelte/store';
import { Connection, type Cell, type Reactivity } from '../../../hooks/controller/connect.ts';
import type { Bind } from '../../../hooks/controller/states-hook.ts';

/** A store that runes can also read and write, as `current`. */
interface State<Value> extends Writable<Value> {
  current: Value;
}

declare module '../../../hooks/controller/states-hook.ts' {
  interface StateShapes<Fields> {
    svelte: { [Name in keyof Fields]: State<Fields[Name]> };
  }
}

const isStore = (input: unknown): input is Readable<unknown> => !!(input as Readable<unknown> | undefined)?.subscribe;

const read = (input: unknown): unknown => (isStore(input) ? get(input) : typeof input === 'function' ? input() : input);

const createCell = (value: unknown, name: string, connection: Connection): Cell => {
  const store = writable(value);
  let notifyRunes: (() => void) | undefined;
  const track = createSubscriber(update => {
    notifyRunes = update;
    return () => (notifyRunes = undefined);
  });

  const publish = (next: unknown): void => {
    value = next;
    store.set(next);
    notifyRunes?.();
  };

  const set = (next: unknown): void => {
    // `bind:` edits the value in place and sets it again, which the controller takes for no change.
    if (next === value) publish(next);
    connection.write(name, next);
  };

  const exposed: State<unknown> = {
    subscribe: store.subscribe,
    set,
    update: updater => set(updater(value)),
    get current() {
      track();
      return value;
    },
    set current(next) {
      set(next);
    },
  };
  return { exposed, set: publish };
};

const reactivity: Reactivity = {
  editsState: true,
  read,
  change: (state, updater) => (state as Writable<unknown>).update(updater),
  createCell,
  onScopeEnd(callback) {
    try {
      onDestroy(callback);
    } catch {
      // No component is being set up.
    }
  },
  // Untracked, or a notification raised inside `$derived` would count as a mutation of state.
  batch: untrack,
  untrack,
};

export const bind: Bind = (createController, options) => {
  const connection = untrack(() => new Connection(createController, options, reactivity));

  const mount = (): (() => void) => {
    const { watchingStates = [] } = options as { watchingStates?: unknown[] };
    const runes = connection.isTracking ? [toStore(() => connection.track())] : [];
    const unsubscribes = [...watchingStates.filter(isStore), ...runes].map(store =>
      store.subscribe(() => connection.syncSoon()),
    );
    connection.start();
    return () => {
      for (const unsubscribe of unsubscribes) unsubscribe();
      connection.dispose();
    };
  };

  try {
    onMount(mount);
  } catch {
    // Outside a component, the hook lives as long as its module.
    queueMicrotask(mount);
  }
  return connection.expose();
};
