import { onDestroy, onMount, untrack } from 'svelte';
import { createSubscriber } from 'svelte/reactivity';
import { get, toStore, writable, type Readable, type Unsubscriber, type Writable } from 'svelte/store';
import { copy } from '../../../core/values/copy.ts';
import { isObject } from '../../../core/values/kinds.ts';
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

/** Like any instance, one counts as another input than the last if the request that it leads to is another. */
class Revision {
  readonly isRevision = true;
}

const FIRST_REVISION = /* @__PURE__ */ new Revision();

/** A watched store gets a new one when it is set to the very instance that it held, as `bind:` does after an edit. */
const revisions = /* @__PURE__ */ new WeakMap<Readable<unknown>, Revision>();

/** Plain data is compared with a copy of it, but an instance cannot be copied. */
const isInstance = (value: unknown): boolean => isObject(value) && copy(value) === value;

const watchStore = (store: Readable<unknown>, onChange: () => void): (() => void) => {
  let held: unknown;
  const subscription = store.subscribe(value => {
    if (value === held && isInstance(value)) revisions.set(store, new Revision());
    held = value;
    onChange();
  }) as Unsubscriber | { unsubscribe(): void };
  // Svelte's contract for a store allows RxJS's form too.
  return () => (typeof subscription === 'function' ? subscription() : subscription.unsubscribe());
};

const read = (input: unknown): unknown => {
  if (!isStore(input)) return typeof input === 'function' ? input() : input;
  const value = get(input);
  return isInstance(value) ? [value, revisions.get(input) ?? FIRST_REVISION] : value;
};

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
      watchStore(store, () => connection.syncSoon()),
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
