import type { Updater } from '../core/client/edit.ts';
import { storedIdOf } from '../core/client/state.ts';
import { methodsOf, type Target } from '../core/client/targets.ts';
import type { Method } from '../core/send/method.ts';
import { entryKeyOf, findEntry } from '../core/send/place.ts';
import { isolate, whenReady } from '../core/values/callbacks.ts';
import { copy } from '../core/values/copy.ts';
import { fill, onLearned, writesAwaitedBy } from '../offline/placeholders.ts';
import { updateState, type StateUpdaters } from './update-state.ts';

/** A method whose states hold placeholders, with the names of those states. */
interface Effect {
  method: Method;
  names: Set<string>;
}

const effects = /* @__PURE__ */ new Map<string, Effect>();
let stopLearning: (() => void) | undefined;

/** Fills a state, and keeps its name on the effect only while it has placeholders left. */
const fillerOf =
  ({ names }: Effect, name: string) =>
  (value: unknown): unknown => {
    const filled = fill(value);
    if (writesAwaitedBy(filled).length) names.add(name);
    return filled;
  };

const apply = async (effect: Effect): Promise<void> => {
  const { method, names } = effect;
  const due = [...names];
  const data = findEntry(method)?.shown.data;
  names.clear();
  // An edit outdates the read in flight, so data with nothing to fill is left alone.
  const isUnchanged = (name: string): boolean => name === 'data' && copy(fillerOf(effect, name)(data), data) === data;
  await updateState(
    method,
    Object.fromEntries(due.filter(name => !isUnchanged(name)).map(name => [name, fillerOf(effect, name)])),
  );
};

const dropFinished = (): void => {
  for (const [key, { names }] of effects) if (!names.size) effects.delete(key);
  if (effects.size > 0) return;
  stopLearning?.();
  stopLearning = undefined;
};

const applyAll = (): void => void isolate(() => Promise.all([...effects.values()].map(apply)).finally(dropFinished));

/**
 * `updateState`, after which the placeholders in the changed states are replaced as their real values come.
 *
 * @example
 * onSuccess(({ data }) => updateStateEffect(getNotes(), notes => [...notes, { id: data.id, text }]));
 */
export const updateStateEffect = async <Data>(
  target: Target<Data>,
  updater: Updater<NoInfer<Data>> | StateUpdaters<NoInfer<Data>>,
): Promise<boolean> => {
  const updaters = Object.entries(typeof updater === 'function' ? { data: updater } : updater) as [
    string,
    Updater<unknown>,
  ][];

  const update = (method: Method): Promise<boolean> => {
    const key = `${storedIdOf(method.client.options)} ${entryKeyOf(method)}`;
    const withEffect = (name: string, edit: Updater<unknown>) => (value: unknown) =>
      whenReady(edit(value), edited => {
        const effect = effects.get(key) ?? { method, names: new Set() };
        const filled = fillerOf(effect, name)(edited === undefined ? value : edited);
        if (effect.names.size > 0) {
          effects.set(key, effect);
          stopLearning ??= onLearned(applyAll);
        }
        return filled;
      });
    return updateState(method, Object.fromEntries(updaters.map(([name, edit]) => [name, withEffect(name, edit)])));
  };

  return (await Promise.all(methodsOf(target).map(update))).includes(true);
};
