import { AsyncLocalStorage } from 'node:async_hooks';
import { entryKeyOf } from '../core/cache/entries.ts';
import { createLevel } from '../core/cache/level.ts';
import { listeningLevel, replayInvalidation } from '../core/cache/replay.ts';
import { createState, scope, type ClientState } from '../core/client-state.ts';
import type { Method } from '../core/method.ts';
import { guardedL2 } from './guarded-level.ts';

/** For the request being handled, the state that stands in for each client's own. */
const scopes = /* @__PURE__ */ new AsyncLocalStorage<WeakMap<ClientState, ClientState>>();

const createPrivateState = (shared: ClientState): ClientState => {
  const { options, levels } = shared;
  const state = createState(options, [
    // With an L1 of the app's own the core asks a store and not its memory, so the scope needs a store too.
    levels[0] && createLevel(new Map(), '', options),
    guardedL2(shared),
    listeningLevel((keys, selection) => replayInvalidation(shared, keys, selection)),
  ]);
  state.rendered = state.entries;
  state.methods = new Map();
  return state;
};

const stateFor = (shared: ClientState, method?: Method): ClientState => {
  const states = scopes.getStore();
  if (states && !states.has(shared)) states.set(shared, createPrivateState(shared));
  const state = states?.get(shared) ?? shared;
  if (method) state.methods?.set(entryKeyOf(method), method);
  return state;
};

/** Runs `work`, and all that it starts, with a private L1, flights and snapshots for every client. */
export const withRequestScope = <Result>(work: () => Result): Result => {
  scope.stateFor = stateFor;
  return scopes.run(new WeakMap(), work);
};
