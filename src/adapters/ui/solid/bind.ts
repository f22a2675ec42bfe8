// A namespace import, because Solid 2 lacks some of Solid 1's exports.
import * as solid from 'solid-js';
import { Connection, type Cell } from '../../../hooks/controller/connect.ts';
import type { Bind } from '../../../hooks/controller/states-hook.ts';

declare module '../../../hooks/controller/states-hook.ts' {
  interface StateShapes<Fields> {
    solid: { [Name in keyof Fields]: () => Fields[Name] };
  }
}

/** Each major has its own way to tell, and a bundler would warn of a plain read of the other's. */
const isHydrating = (): boolean =>
  !!(Reflect.get(solid, 'isHydrating')?.() ?? Reflect.get(solid, 'sharedConfig')?.context);

const read = (input: unknown): unknown => (typeof input === 'function' ? input() : input);

const onScopeEnd = (callback: () => void): void => {
  if (solid.getOwner()) solid.onCleanup(callback);
};

const createCell = (value: unknown): Cell => {
  // Boxed, since a function would be taken for an updater. Solid 2 asks for `ownedWrite`.
  const [box, setBox] = solid.createSignal({ value }, { ownedWrite: true } as object);
  return { exposed: () => box().value, set: next => setBox({ value: next }) };
};

export const bind: Bind = (createController, options) => {
  const connection = solid.untrack(
    () =>
      new Connection(createController, options, {
        read,
        createCell,
        isHydrating,
        onScopeEnd,
        untrack: solid.untrack,
        // Solid 2 has no `batch`, and needs none.
        batch: Reflect.get(solid, 'batch'),
      }),
  );

  // Not in an effect, which would wait behind a Suspense fallback.
  queueMicrotask(() => connection.start());
  if (connection.isTracking) {
    solid.createMemo(() => {
      connection.track();
      connection.syncSoon();
    });
  }
  onScopeEnd(() => connection.dispose());
  return connection.expose();
};
