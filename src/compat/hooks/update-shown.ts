import type { Entry } from '../../core/cache/entry.ts';
import { applyUpdater, atDesk, editEntry, type Updater } from '../../core/client/edit.ts';
import type { Method } from '../../core/send/method.ts';
import { findEntry } from '../../core/send/place.ts';
import { copy } from '../../core/values/copy.ts';
import { isThenable } from '../../core/values/kinds.ts';
import type { ShownRequest } from '../../hooks/controller/shown-request.ts';
import { hostsOf, updateState, type StateUpdaters } from '../../hooks/update-state.ts';
import type { AlovaHost } from './controller.ts';

type HookState = ShownRequest['state'];

/** The states of an entry's hooks, if the data of each one stems from that entry. Else none may go into the cache. */
const statesOn = (entry: Entry | undefined): HookState[] => {
  // A layer adds to a hook's data what the server has not confirmed.
  if (entry?.shown.data === undefined || entry.layers) return [];
  const states = hostsOf(entry).map((host: AlovaHost) => host.answer?.stateFor(entry));
  return states.every(state => state !== undefined) ? states : [];
};

/** Gives an edit that is under way when it is first called, and is the updater for any later try. */
const startingWith = (edit: unknown, updater: Updater<unknown>): Updater<unknown> => {
  const unused = [edit];
  return data => unused.pop() ?? updater(data);
};

/**
 * `updateState` as in alova, where the updater gets each hook's own data, which the app may have edited. The cache
 * takes what it makes of the last.
 */
export const updateShown = async (method: Method, updaters: StateUpdaters<unknown>): Promise<boolean> => {
  const { data: updater, ...others } = updaters;
  const entry = findEntry(method);
  const states = statesOn(entry);
  const last = states.at(-1);
  if (!updater || !last) return updateState(method, updaters);

  const edit = applyUpdater(updater, last.current.data);
  // Meanwhile a hook may turn to another key or user, so this goes by the cache.
  if (isThenable(edit)) return updateState(method, { ...others, data: startingWith(edit, updater) });

  for (const state of states) {
    const { data } = state.current;
    state.set({ data: copy(state === last ? edit : applyUpdater(updater, data), data) });
  }
  const stored = atDesk(method, {}, desk =>
    editEntry(desk, 'set', () =>
      statesOn(entry).includes(last) ? { ...desk.place.entry.confirmed, data: last.current.data } : undefined,
    ),
  );
  await Promise.all([updateState(method, others), stored]);
  return true;
};
