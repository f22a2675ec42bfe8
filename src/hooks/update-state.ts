import type { Content } from '../core/cache/content.ts';
import type { Entry } from '../core/cache/entry.ts';
import { applyUpdater, atDesk, editEntry, readCached, type Desk, type Updater } from '../core/client/edit.ts';
import { methodsOf, type Target } from '../core/client/targets.ts';
import { atOnce, whenReady, type Awaitable } from '../core/values/callbacks.ts';
import { hasOwn } from '../core/values/kinds.ts';
import type { Host } from './controller/controller.ts';
import { hooksOn } from '../core/client/on-screen.ts';
import type { SendOptions } from './types.ts';

/** An updater for the data, and for any of the hooks' `managedStates` by name. */
export interface StateUpdaters<Data> {
  data?: Updater<Data>;
  [state: string]: ((value: never) => unknown) | undefined;
}

const callSetter = (state: unknown, updater: (value: unknown) => unknown): void => {
  const [, set] = state as [value: unknown, set: (updater: unknown) => void];
  set(updater);
};

export const hostsOf = (entry: Entry): Host<SendOptions>[] => hooksOn<Host<SendOptions>>(entry).map(hook => hook.host);

/** Returns whether any hook had one of the states. */
const updateManagedStates = (entry: Entry, updaters: StateUpdaters<unknown>): boolean => {
  let hasUpdated = false;
  for (const { options, ownStates, change = callSetter } of hostsOf(entry)) {
    const { managedStates = {} } = options;
    for (const [name, updater] of Object.entries(updaters)) {
      const update = (value: unknown): unknown => atOnce(name, applyUpdater(updater as Updater<unknown>, value));
      if (hasOwn(managedStates, name)) change(managedStates[name], update);
      else if (ownStates && hasOwn(ownStates, name)) ownStates[name]?.(update);
      else continue;
      hasUpdated = true;
    }
  }
  return hasUpdated;
};

/** Resolves with whether there was any data. */
const updateData = (desk: Desk, updater: Updater<unknown>): Promise<boolean> => {
  const { entry } = desk.place;
  // What is on screen can be edited even if it has expired, or was never cached.
  const isOnScreen = (): boolean => entry.shown.data !== undefined && hostsOf(entry).length > 0;
  const edit = (content?: Content): Awaitable<Content | undefined> =>
    content && whenReady(applyUpdater(updater, content.data), data => ({ ...content, data }));

  return editEntry(desk, 'pushed', () => whenReady(isOnScreen() ? entry.confirmed : readCached(desk), edit));
};

/**
 * Edits the data of each target in the cache and in the mounted hooks. Resolves with whether there was any.
 *
 * @example
 * await updateState(getTodos(), todos => todos.filter(todo => todo.id !== 1));
 */
export const updateState = async <Data>(
  target: Target<Data>,
  updater: Updater<NoInfer<Data>> | StateUpdaters<NoInfer<Data>>,
): Promise<boolean> => {
  const { data: dataUpdater, ...updaters } = (
    typeof updater === 'function' ? { data: updater } : updater
  ) as StateUpdaters<unknown>;

  const update = async (desk: Desk): Promise<boolean> => {
    const hasManaged = updateManagedStates(desk.place.entry, updaters);
    const hasData = dataUpdater !== undefined && (await updateData(desk, dataUpdater));
    return hasData || hasManaged;
  };
  const results = await Promise.all(methodsOf(target).map(method => atDesk(method, {}, update)));
  return results.includes(true);
};
