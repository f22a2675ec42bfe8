import { isListLabel } from '../../core/cache/labels.ts';
import { applyUpdater, type Updater } from '../../core/client/edit.ts';
import { invalidateMethods } from '../../core/client/invalidate-cache.ts';
import { methodsOf, type Target } from '../../core/client/targets.ts';
import type { Method } from '../../core/send/method.ts';
import { findEntry } from '../../core/send/place.ts';
import { whenReady } from '../../core/values/callbacks.ts';
import { copy } from '../../core/values/copy.ts';
import type { Fields } from '../../core/values/kinds.ts';
import { updateWithEffect } from '../../hooks/update-state-effect.ts';
import { hostsOf, type updateState as updateNatively, type StateUpdaters } from '../../hooks/update-state.ts';
import { fill } from '../../offline/placeholders.ts';
import { isAlova } from '../global-config.ts';
import type { AlovaMethod, Arg, Unchecked } from '../types.ts';
import { isForAlova } from './bind.ts';
import type { AlovaHost, AnyController } from './controller.ts';
import { listsOf } from './list.ts';
import { chainsOf } from './serial.ts';
import { updateShown } from './update-shown.ts';

type Updaters = [name: string, updater: Updater<unknown>][];

/** How the two functions of this file differ. */
interface Manner {
  /** For the cached data and the managed states. */
  updateCached: typeof updateShown;
  /** What becomes of an updater's value for any other state. */
  finish(value: unknown): unknown;
  /** Whether the server has the change already, so that a list's cached pages would bring old rows back. */
  dropsPages: boolean;
}

/** For the page of a list, the updater gets rows, which the method's type does not tell. */
type AlovaUpdateState = <Data>(
  target: AlovaMethod<Data>,
  updater: ((data: Unchecked) => unknown) | Record<string, (value: Unchecked) => unknown>,
) => Promise<boolean>;

const statesOf = (controller: AnyController): Fields => controller.getSnapshot() as Arg;

const setState = (controller: AnyController, name: string, value: unknown): unknown =>
  controller.actions.update({ [name]: copy(value, statesOf(controller)[name]) });

/** Edits those of a hook's own states that have an updater, and resolves with whether there were any. */
const editStates = async (controller: AnyController, updaters: Updaters, manner: Manner): Promise<boolean> => {
  const own = updaters.filter(([name]) => name in statesOf(controller));
  const edits = own.map(async ([name, updater]) =>
    whenReady(applyUpdater(updater, statesOf(controller)[name]), value =>
      setState(controller, name, manner.finish(value)),
    ),
  );
  await Promise.all(edits);
  return own.length > 0;
};

const updateOne = (method: Method, updaters: Updaters, manner: Manner): Promise<unknown>[] => {
  const inCache = (target: Method, some: Updaters): Promise<boolean> =>
    manner.updateCached(target, Object.fromEntries(some));
  if (!isAlova(method.client)) return [inCache(method, updaters)];

  const besidesData = updaters.filter(([name]) => name !== 'data');
  const lists = listsOf(method);
  if (lists.length > 0) {
    return lists.flatMap(controller => {
      const { list } = controller;
      const shown = list.follower.methodAt(0) ?? method;
      if (manner.dropsPages && besidesData.length < updaters.length) list.source.drop();
      return [editStates(controller, updaters, manner), inCache(shown, besidesData)];
    });
  }

  const entry = findEntry(method);
  const hosts: AlovaHost[] = entry ? hostsOf(entry) : [];
  const chainEdits = chainsOf(method).flatMap(controller => [
    editStates(controller, updaters, manner),
    inCache(controller.request?.follower.methodAt(0) ?? method, besidesData),
  ]);
  // The updater is for the data of the last step, and the cache holds that of the first.
  if (hosts.length === 0 && chainEdits.length > 0) return chainEdits;
  // An updater for rows cannot edit the response that the cache holds for a list that is gone.
  if (hosts.length === 0 && entry?.labels.some(isListLabel))
    return manner.dropsPages ? [invalidateMethods([method]).then(() => false)] : [];
  const controllers = hosts.flatMap(host => host.controllerOf?.() ?? []);
  // Until there is an answer, a hook's `initialData` is all that there is to edit.
  const updatersFor = (controller: AnyController): Updaters =>
    entry?.shown.data === undefined && statesOf(controller).data !== undefined ? updaters : besidesData;
  const hookEdits = controllers.map(controller => editStates(controller, updatersFor(controller), manner));
  return [...chainEdits, inCache(method, updaters), ...hookEdits];
};

const update = async (
  target: Target,
  updater: Updater<unknown> | StateUpdaters<unknown>,
  manner: Manner,
): Promise<boolean> => {
  const given = Object.entries(typeof updater === 'function' ? { data: updater } : updater);
  const updaters = given.filter(([, each]) => each !== undefined) as Updaters;
  // As from `snapshots.match(name, false)`, when it finds nothing.
  const methods = !target && isForAlova(target) ? [] : methodsOf(target);
  // Several pages stand for one list, whose rows are edited once.
  const listsDone = new Set<unknown>();
  const isNew = (method: Method): boolean => {
    const lists = listsOf(method);
    const isRepeat = lists.length > 0 && lists.every(list => listsDone.has(list));
    for (const list of lists) listsDone.add(list);
    return !isRepeat;
  };
  return (await Promise.all(methods.filter(isNew).flatMap(method => updateOne(method, updaters, manner)))).includes(
    true,
  );
};

/**
 * Edits the data of each target in the cache and in the mounted hooks, and resolves with whether there was any.
 * In an alova app it also edits a hook's other states by name, and the data of a list is its rows.
 *
 * @example
 * await updateState(getTodos(), todos => [...todos, todo]);
 */
export const updateState = ((target: Target, updater: Updater<unknown>) =>
  update(target, updater, {
    updateCached: updateShown,
    finish: value => value,
    dropsPages: true,
  })) as AlovaUpdateState & typeof updateNatively;

/**
 * `updateState`, after which the placeholders in the changed states are replaced as their real values come.
 *
 * @example
 * onSuccess(({ data }) => updateStateEffect(getTodos(), todos => [...todos, { id: data.id, title }]));
 */
export const updateStateEffect = ((target: Target, updater: Updater<unknown>) =>
  update(target, updater, {
    updateCached: (method, updaters) => updateWithEffect(updateShown, method, updaters),
    finish: fill,
    dropsPages: false,
  })) as AlovaUpdateState & typeof updateNatively;
