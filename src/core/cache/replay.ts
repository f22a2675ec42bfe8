import type { ClientState } from '../client-state.ts';
import { invalidate, select } from './invalidate.ts';
import type { Level } from './level.ts';
import type { Label, Selection } from './labels.ts';

/** A level that holds nothing, and is only there to hear of each invalidation. */
export const listeningLevel = (remove: (keys: string[], selection: Selection) => unknown): Level => ({
  read: async () => undefined,
  write: async () => undefined,
  remove: async (keys, selection) => remove(keys, selection),
});

export const isForAll = ({ labels }: Selection): boolean => labels.includes('*');

/** Whether an invalidation is for what has these labels. */
export const isSelected = (selection: Selection, labels: Label[]): boolean =>
  isForAll(selection) ||
  labels.some(label => selection.labels.includes(label) || (label[0] === selection.scan && selection.matches!(label)));

/** Repeats in one state an invalidation that was made in another, whose memory holds other keys. */
export const replayInvalidation = (
  state: ClientState,
  keys: string[],
  selection: Selection,
  levels = state.levels,
): Promise<unknown> => {
  const hit = isForAll(selection)
    ? state.entries.values()
    : new Set([...keys.flatMap(key => state.entries.get(key) ?? []), ...select(state, selection)]);
  const stores = listeningLevel(own =>
    Promise.all(levels.map(async level => level?.remove([...new Set([...keys, ...own])], selection))),
  );
  return invalidate({ ...state, levels: [stores] }, selection, hit);
};
