import { Connection } from './connect.ts';
import { exposeResult } from './result.ts';
import type { Bind, CustomStatesHook } from './states-hook.ts';

interface Kept {
  connection?: Connection;
  states: Record<string, unknown>;
}

/** Binds controllers through the five functions of a custom `statesHook`. */
export const bindCustom =
  (statesHook: CustomStatesHook): Bind =>
  (createController, options) => {
    // Where the hook runs for each render, `create` gives back the first value, and with it the first controller.
    // Frozen, so that no framework makes it reactive.
    const fresh: Kept = { states: {} };
    const box = statesHook.dehydrate(statesHook.create(Object.freeze({ open: () => fresh }), 'controller'));
    const kept = (box as { open(): Kept }).open();

    const read = (input: unknown): unknown => (typeof input === 'function' ? input() : statesHook.dehydrate(input));
    kept.connection ??= new Connection(createController, options, {
      editsState: true,
      read,
      change: (state, updater) => statesHook.update({ state: updater(statesHook.dehydrate(state)) }, { state }),
      createCell: (_value, name) => ({
        exposed: undefined,
        set: value => statesHook.update({ [name]: value }, kept.states),
      }),
    });
    const { connection } = kept;
    const { controller, host } = connection;
    host.options = options;
    host.handlers = [];

    const fields = Object.entries(controller.getSnapshot());
    const frontStates = Object.fromEntries(fields.map(([name, value]) => [name, statesHook.create(value, name)]));
    const { immediate = true, watchingStates } = options as { immediate?: boolean; watchingStates?: unknown[] };
    kept.states = frontStates;

    const waitsForMount = immediate || !watchingStates;
    if (!waitsForMount && kept === fresh) connection.start();
    statesHook.effectRequest({
      handler() {
        // Put off until the hook has returned, and its events are bound.
        queueMicrotask(() => connection.start());
        connection.syncSoon();
      },
      removeStates: () => connection.dispose(),
      saveStates(states) {
        kept.states = states;
      },
      immediate,
      frontStates,
      watchingStates,
    });

    const exported = Object.entries(frontStates).map(([name, state]) => [name, statesHook.export(state)]);
    return exposeResult({ ...Object.fromEntries(exported), ...controller.actions }, controller.events, host);
  };
