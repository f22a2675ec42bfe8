import { hasFunction, type Fields } from '../../core/values/kinds.ts';
import { bindCustom } from '../../hooks/controller/bind-custom.ts';
import { Connection } from '../../hooks/controller/connect.ts';
import type { Controller } from '../../hooks/controller/controller.ts';
import { exposeResult } from '../../hooks/controller/result.ts';
import type { WatchArguments } from '../../hooks/controller/inputs.ts';
import type { Bind, CustomStatesHook } from '../../hooks/controller/states-hook.ts';
import type { AlovaStatesHook, ReferingObject } from '../types.ts';

/** The states that an app turns a list with, by writing to them. */
const TURNING = ['page', 'pageSize'];

interface Kept {
  connection?: Connection;
  /** Those of the latest render. */
  states: Fields;
  /** How often each watched input has changed. Only the `statesHook` knows how to read one. */
  changeCounts: number[];
  refering: ReferingObject;
}

export const isAlovaForm = (statesHook: object): statesHook is AlovaStatesHook => hasFunction(statesHook, 'watch');

/** Binds controllers through a `statesHook` that was written for alova 3. */
export const bindAlovaForm =
  (statesHook: AlovaStatesHook): Bind =>
  (createController, given) => {
    const refering = { trackedKeys: {}, bindError: false, initialRequest: false };
    const fresh: Kept = { states: {}, changeCounts: [], refering };
    const kept = statesHook.ref?.(fresh).current ?? fresh;
    const read = (name: string, state = kept.states[name]): unknown => statesHook.dehydrate(state, name, kept.refering);
    const write = (value: unknown, name: string, state = kept.states[name]): void =>
      statesHook.update(value, state, name, kept.refering);

    const { watchingStates: inputs } = given as WatchArguments;
    const watchingStates = inputs?.map((_input, index) => () => kept.changeCounts[index] ?? 0);
    const options = { ...given, watchingStates };
    kept.connection ??= new Connection(createController, options, {
      editsState: true,
      read: input => (input as () => number)(),
      change: (state, updater) => write(updater(read('managed', state)), 'managed', state),
      createCell: (_value, name) => ({ exposed: undefined, set: value => write(value, name) }),
    });
    const { connection } = kept;
    const { controller, host } = connection;
    host.options = options;
    host.handlers = [];

    const exported: Fields = {};
    for (const [name, value] of Object.entries(controller.getSnapshot())) {
      kept.refering.trackedKeys[name] = true;
      kept.states[name] = statesHook.create(value, name, kept.refering);
      exported[name] = statesHook.export ? statesHook.export(kept.states[name], kept.refering) : kept.states[name];
    }

    // The inputs come first, so that a list sees new filters and a new page as one step.
    for (const [index, input] of inputs?.entries() ?? []) {
      const countChange = (): void => {
        kept.changeCounts[index] = (kept.changeCounts[index] ?? 0) + 1;
        connection.syncSoon();
      };
      statesHook.watch([input], countChange, kept.refering);
    }
    for (const name of TURNING.filter(each => each in exported)) {
      const turn = (): unknown => read(name) !== controller.getSnapshot()[name] && connection.write(name, read(name));
      statesHook.watch([exported[name]], turn, kept.refering);
    }
    // Put off until the hook has returned, and its events are bound.
    const handler = (): void => queueMicrotask(() => connection.start());
    statesHook.effectRequest({ handler, frontStates: {}, watchingStates: [], immediate: true }, kept.refering);
    statesHook.onUnmounted(() => connection.dispose(), kept.refering);
    return exposeResult({ ...exported, ...controller.actions }, controller.events, host);
  };

/** Has a `statesHook` of five functions watch a list's page and size too, and turns the list when the app sets one. */
const withPageWrites = (statesHook: CustomStatesHook, turn: (patch: Fields) => void): CustomStatesHook => {
  /** What the list itself has last put into its states. */
  const published: Fields = {};
  return {
    create: (value, name) => statesHook.create(value, name),
    export: state => statesHook.export(state),
    dehydrate: state => statesHook.dehydrate(state),
    update(values, states) {
      Object.assign(published, values);
      statesHook.update(values, states);
    },
    effectRequest(request) {
      const { frontStates, watchingStates = [], handler } = request;
      if (!('page' in frontStates)) return statesHook.effectRequest(request);
      const read = (name: string): [string, unknown] => [name, statesHook.dehydrate(frontStates[name])];
      Object.assign(published, Object.fromEntries(TURNING.map(read)));
      statesHook.effectRequest({
        ...request,
        // With nothing to watch, the handler was due on mount.
        immediate: request.immediate || !request.watchingStates,
        watchingStates: [...watchingStates, ...TURNING.map(name => frontStates[name])],
        handler() {
          const written = TURNING.map(read).filter(([name, value]) => value !== published[name]);
          if (written.length > 0) turn(Object.fromEntries(written));
          handler();
        },
      });
    },
  };
};

/** Binds controllers through a `statesHook` of five functions. */
export const bindFiveFunctions =
  (statesHook: CustomStatesHook): Bind =>
  (createController, options) => {
    const turn = (patch: Fields): unknown => result.update(patch);
    const result = bindCustom(withPageWrites(statesHook, turn))(createController, options) as Controller['actions'];
    return result;
  };
