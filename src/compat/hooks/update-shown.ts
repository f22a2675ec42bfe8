import { applyUpdater, atDesk, editEntry, type Updater } from '../../core/client/edit.ts';
import type { Method } from '../../core/send/method.ts';
import { findEntry } from '../../core/send/place.ts';
import { allOf, whenReady, type Awaitable } from '../../core/values/callbacks.ts';
import { copy } from '../../core/values/copy.ts';
import { isThenable } from '../../core/values/kinds.ts';
import type { ShownRequest } from '../../hooks/controller/shown-request.ts';
import { hostsOf, updateState, type StateUpdaters } from '../../hooks/update-state.ts';
import type { AlovaHost } from './controller.ts';

type HookState = ShownRequest['state'];

/** An updater that takes its time starts again if the data changes meanwhile. */
const editData = (state: HookState, updater: Updater<unknown>): Awaitable<void> => {
  const { data } = state.current;
  const edit = applyUpdater(updater, data);
  return whenReady(edit, edited =>
    isThenable(edit) && state.current.data !== data
      ? editData(state, updater)
      : state.set({ data: copy(edited, data) }),
  );
};

/**
 * `updateState` as in alova, where the updater gets each hook's own data, which the app may have edited. The cache
 * takes what it makes of the last.
 */
export const updateShown = async (method: Method, updaters: StateUpdaters<unknown>): Promise<boolean> => {
  const { data: updater, ...others } = updaters;
  const entry = findEntry(method);
  // What a layer adds to a hook's data must not get into the cache.
  const hosts: AlovaHost[] = entry?.shown.data !== undefined && !entry.layers ? hostsOf(entry) : [];
  const states = hosts.flatMap(host => (host.answer?.isFor(method) && host.controllerOf?.()?.request?.state) || []);
  const last = states.at(-1);
  if (!updater || !last) return updateState(method, updaters);

  const managed = updateState(method, others);
  const edited = allOf(states.map(state => editData(state, updater)));
  const stored = atDesk(method, {}, desk =>
    editEntry(desk, states.length === hosts.length ? 'set' : 'pushed', () =>
      whenReady(edited, () => ({ ...desk.place.entry.confirmed, data: last.current.data })),
    ),
  );
  await Promise.all([managed, stored]);
  return true;
};
