import { Cache } from '../cache/cache.ts';
import { createPlainLevel } from '../cache/plain-level.ts';
import type { Level, Levels, Store } from '../cache/store.ts';
import type { ClientEvent, ClientState } from '../send/client-types.ts';
import type { ClientSettings } from '../send/options.ts';
import { Events } from '../values/events.ts';

/** What sets a client's stored records apart from those of others. */
export const storedIdOf = ({ id, baseURL }: ClientSettings): string => encodeURIComponent(id ?? baseURL);

const levelIn = (store: Store | null | undefined, number: number, options: ClientSettings): Level | undefined =>
  store
    ? (store.createLevel ?? createPlainLevel)(store, `reqwell:${storedIdOf(options)}:${number}:`, options)
    : undefined;

export const levelsFor = (options: ClientSettings): Levels => ({
  l1: levelIn(options.l1Cache, 1, options),
  l2: levelIn(options.l2Cache, 2, options),
});

export const createState = (levels: Levels, maxEntries: number): ClientState => {
  const events = new Events<ClientEvent>();
  const state: ClientState = {
    cache: new Cache(levels, events, maxEntries),
    events,
    snapshots: new Map(),
    clearCount: 0,
    withdrawalCount: 0,
  };
  events.on('cleared', () => {
    state.snapshots.clear();
    state.clearCount++;
  });
  return state;
};

/** Gives the state that stands in for a client's own during the request that a server is handling. */
export type ScopeResolver = (shared: ClientState, options: ClientSettings) => ClientState;

let resolveScope: ScopeResolver = shared => shared;

export const setScopeResolver = (resolver: ScopeResolver): void => {
  resolveScope = resolver;
};

export const currentState: ScopeResolver = (shared, options) => resolveScope(shared, options);
