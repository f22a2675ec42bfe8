import type { ClientState } from '../client-state.ts';
import { copy } from '../copy.ts';
import type { Flight } from '../flight.ts';
import type { Method } from '../method.ts';
import { labelsOf, type Label } from './labels.ts';
import type { Cached } from './policy.ts';

/**
 * - `fetched`, `set`: there is new data, from the network or a store, or from `setCache`.
 * - `pushed`: the same, meant for hooks that are not live too.
 */
export type Change = 'fetched' | 'set' | 'pushed' | 'invalidated' | 'cleared';

export type Observer = (change: Change, entry: Entry) => void;

/** All that a client knows about one key. */
export interface Entry {
  readonly key: string;
  readonly state: ClientState;
  labels: Label[];
  cached: Cached;
  /** The requests whose answers nothing has outdated, oldest first. */
  flights: Flight[];
  /** Missing while there are none, as an idle entry should be small. */
  observers?: Set<Observer>;
  /** The reads that led to the last invalidation, which its refetch must not invalidate in turn. */
  causes?: string[];
}

/** Shared by all entries, to keep idle ones small. So their lists are replaced, and never added to. */
const NONE: never[] = [];

/** The key of a method's entry, which is in the current identity's part of the cache. */
export const entryKeyOf = ({ config: { identity }, key }: Method): string => (identity ? `${identity()} ${key}` : key);

export const findEntry = (method: Method): Entry | undefined =>
  method.client.state(method).entries.get(entryKeyOf(method));

/** The entries of each label of one kind, which is named by its letter or by any of its labels. */
export const indexOf = (kind: string, state: ClientState): Map<Label, Set<Entry>> =>
  (state.index[kind[0]!] ??= new Map());

export const addLabels = (entry: Entry, labels: Label[]): void => {
  for (const label of labels) {
    const index = indexOf(label, entry.state);
    index.set(label, (index.get(label) ?? new Set<Entry>()).add(entry));
    if (!entry.labels.includes(label)) entry.labels = [...entry.labels, label];
  }
};

/** The method's entry, made if need be. Whoever opens one either observes it or releases it. */
export const openEntry = (method: Method): Entry => {
  const state = method.client.state(method);
  const key = entryKeyOf(method);
  const entry = state.entries.get(key) ?? { key, observers: undefined, state, labels: NONE, flights: NONE, cached: {} };
  state.entries.set(key, entry);
  addLabels(entry, labelsOf(method));
  return entry;
};

/** Once nothing uses an entry, it becomes the most recent of the idle ones, or goes if it has nothing to give. */
export const release = (entry: Entry): void => {
  const { idle, entries, options } = entry.state;
  idle.delete(entry);
  if (entry.observers || entry.flights[0] || entries.get(entry.key) !== entry) return;
  entry.flights = NONE;
  const [unwanted] = !entry.cached.expiresAt
    ? [entry]
    : idle.add((entry.state.newest = entry)).size > options.maxEntries
      ? idle
      : [];
  if (!unwanted) return;
  entries.delete(unwanted.key);
  idle.delete(unwanted);
  for (const label of unwanted.labels) {
    const index = indexOf(label, entry.state);
    index.get(label)!.delete(unwanted);
    if (!index.get(label)!.size) index.delete(label);
  }
};

/** Tells the observer of each change to the entry, and keeps the entry in memory, until the result is called. */
export const observe = (entry: Entry, observer: Observer): (() => void) => {
  (entry.observers ??= new Set()).add(observer);
  release(entry);
  return () => {
    if (entry.observers?.delete(observer) && !entry.observers.size) entry.observers = undefined;
    release(entry);
  };
};

/** Keeps the entry in memory until the result is called. Each pin is an observer of its own. */
export const pin = (entry: Entry): (() => void) => observe(entry, () => {});

/** Makes an answer the entry's own. The parts that did not change keep their identity. */
export const hold = (entry: Entry, cached: Cached): void => {
  if (entry.cached.data) cached.data = copy(cached.data, entry.cached.data);
  entry.cached = cached;
};

/** Tells those who observe the entries now, and still do when their turn comes. */
export const notify = (entries: Entry[], change: Change): void => {
  for (const [entry, ...observers] of entries.map(each => [each, ...(each.observers ?? [])] as const)) {
    for (const observer of observers) if (entry.observers?.has(observer)) observer(change, entry);
    release(entry);
  }
};
