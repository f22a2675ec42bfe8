// A namespace import, because Solid 2 lacks some of Solid 1's exports.
import * as solid from 'solid-js';
import { connect, type Cell } from '../../../hooks/connect.ts';
import { exposeResult } from '../../../hooks/controller.ts';
import type { Bind } from '../../../hooks/states-hook.ts';

declare module '../../../hooks/states-hook.ts' {
  interface StateShapes<Fields> {
    solid: { [Name in keyof Fields]: () => Fields[Name] };
  }
}

/** Each major has its own way to tell, and a bundler would warn of a plain read of the other's. */
const isHydrating = (): boolean =>
  !!(Reflect.get(solid, 'isHydrating')?.() ?? Reflect.get(solid, 'sharedConfig')?.context);

const createCell = (value: unknown): Cell => {
  // Boxed, since a function would be taken for an updater. Solid 2 asks for `ownedWrite`.
  const [box, setBox] = solid.createSignal({ value }, { ownedWrite: true } as object);
  return { exposed: () => box().value, set: next => setBox({ value: next }) };
};

export const bind: Bind = (createController, options) => {
  const hydrating = isHydrating();
  const { controller, host, states, track, syncSoon, start, dispose } = solid.untrack(() =>
    connect(
      created => createController(Object.assign(created, { hydrating })),
      options,
      {
        read: input => (typeof input === 'function' ? input() : input),
      },
      createCell,
      // Solid 2 has no `batch`, and needs none.
      Reflect.get(solid, 'batch'),
    ),
  );
  host.hydrating = false;

  // Not in an effect, which would wait behind a Suspense fallback.
  queueMicrotask(start);
  if (controller.readInputs) {
    solid.createMemo(() => {
      track();
      syncSoon();
    });
  }
  if (solid.getOwner()) solid.onCleanup(dispose);
  return exposeResult(Object.assign(states, controller.actions), controller.events, host);
};
