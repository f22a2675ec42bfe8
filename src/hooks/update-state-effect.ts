import type { Updater } from '../core/client/edit.ts';
import { storedIdOf } from '../core/client/state.ts';
import { methodsOf, type Target } from '../core/client/targets.ts';
import type { Method } from '../core/send/method.ts';
import { entryKeyOf, findEntry } from '../core/send/place.ts';
import { isolate, whenReady } from '../core/values/callbacks.ts';
import { isEqual } from '../core/values/copy.ts';
import { fill, onLearned, writesAwaitedBy } from '../offline/placeholders.ts';
import { updateState, type StateUpdaters } from './update-state.ts';

type Update = (method: Method, updaters: StateUpdaters<unknown>) => Promise<boolean>;

/** A method whose states hold placeholders, with the names of those states. */
interface Effect {
  method: Method;
  names: Set<string>;
  update: Update;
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
  const { method, names, update } = effect;
  const due = [...names];
  const data = findEntry(method)?.shown.data;
  names.clear();
  // An edit outdates the read in flight, so data with nothing to fill is left alone.
  const isUnchanged = (name: string): boolean => name === 'data' && isEqual(fillerOf(effect, name)(data), data);
  await update(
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

/** Updates a method's states, and does so again each time that a real value comes for a placeholder in them. */
export const updateWithEffect = (
  update: Update,
  method: Method,
  updaters: StateUpdaters<unknown>,
): Promise<boolean> => {
  const key = `${storedIdOf(method.client.options)} ${entryKeyOf(method)}`;
  const withEffect = (name: string, edit: Updater<unknown>) => (value: unknown) =>
    whenReady(edit(value), edited => {
      const effect = effects.get(key) ?? { method, names: new Set(), update };
      const filled = fillerOf(effect, name)(edited === undefined ? value : edited);
      if (effect.names.size > 0) {
        effects.set(key, effect);
        stopLearning ??= onLearned(applyAll);
      }
      return filled;
    });
  const edits = Object.entries(updaters) as [string, Updater<unknown>][];
  return update(method, Object.fromEntries(edits.map(([name, edit]) => [name, withEffect(name, edit)])));
};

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
  const updaters = (typeof updater === 'function' ? { data: updater } : updater) as StateUpdaters<unknown>;
  const results = await Promise.all(methodsOf(target).map(method => updateWithEffect(updateState, method, updaters)));
  return results.includes(true);
};
