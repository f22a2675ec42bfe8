import { AsyncLocalStorage } from 'node:async_hooks';
import { entryKeyOf } from '../core/cache/entries.ts';
import { createLevel } from '../core/cache/level.ts';
import { listeningLevel, replayInvalidation } from '../core/cache/replay.ts';
import { createState, scope, type ClientState } from '../core/client-state.ts';
import { Method } from '../core/method.ts';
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
  return Object.assign(state, { shared, rendered: new Map(), methods: new Map() });
};

const noteLookup = ({ entries, methods, rendered }: ClientState, method: Method): void => {
  const key = entryKeyOf(method);
  const cached = entries.get(key)?.cached;
  methods!.set(key, method);
  // An answer outlasts its expiry here, or a slow render and `dehydrate` would disagree on what there is.
  if (cached?.expiresAt) rendered!.set(key, { cached: { ...cached, expiresAt: Infinity } });
  else rendered!.delete(key);
};

const stateFor = (shared: ClientState, method?: Method): ClientState => {
  const states = scopes.getStore();
  if (!states) return shared;
  const state = states.get(shared) ?? createPrivateState(shared);
  states.set(shared, state);
  if (method) noteLookup(state, method);
  return state;
};

type Outcome<Result> = Result extends Method<infer Data> ? Promise<Data> : Result;

/** Runs `work`, and all that it starts, with a private L1, flights and snapshots for every client. */
export const withRequestScope = <Result>(work: () => Result): Outcome<Result> => {
  scope.stateFor = stateFor;
  return scopes.run(new WeakMap(), () => {
    const result = work();
    // A method is sent where it is awaited, which would be outside the scope.
    return (result instanceof Method ? result.send() : result) as Outcome<Result>;
  });
};
