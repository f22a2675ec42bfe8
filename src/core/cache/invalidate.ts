import type { ClientState } from '../client-state.ts';
import { indexOf, notify, type Entry } from './entries.ts';
import { ALL_KINDS, type Selection } from './labels.ts';

export const select = (state: ClientState, selection: Selection): Entry[] =>
  [
    ...selection.labels,
    ...(selection.scan ? [...indexOf(selection.scan, state).keys()].filter(selection.matches!) : []),
  ]
    .flatMap(label => [...(indexOf(label, state).get(label) ?? [])])
    .filter(entry => !selection.causes?.some(cause => cause === entry.key || entry.labels.includes(cause)));

/** Invalidates entries in memory at once, and in the stores by the time it resolves. */
export const invalidate = (
  state: ClientState,
  selection: Selection,
  entries: Iterable<Entry> = select(state, selection),
): Promise<unknown> => {
  const hit = [...entries];
  const keys = hit.map(entry => {
    // The data stays for the sake of the parts that the next answer will not change.
    entry.cached = selection.clears ? {} : { data: entry.cached.data };
    entry.flights = [];
    entry.causes = selection.causes;
    return entry.key;
  });
  // The removal is queued first, so that a refetch cannot read the stores ahead of it.
  const removed = Promise.all(state.levels.map(level => level?.remove(keys, selection) as Promise<unknown>));
  notify(hit, selection.clears ? 'cleared' : 'invalidated');
  return removed;
};

export const invalidateAll = (state: ClientState, clears?: boolean): Promise<unknown> =>
  invalidate(state, { clears, labels: ALL_KINDS }, state.entries.values());
