import { AsyncLocalStorage } from 'node:async_hooks';
import type { Content } from '../core/cache/content.ts';
import { NEVER } from '../core/cache/policy.ts';
import { createState, setScopeResolver, type ScopeResolver } from '../core/client/state.ts';
import type { ClientState } from '../core/send/client-types.ts';
import { Method } from '../core/send/method.ts';
import type { ClientSettings } from '../core/send/options.ts';
import { guardedL2 } from './guarded-level.ts';

/** For the request being handled, the state that stands in for each client's own. */
const scopes = /* @__PURE__ */ new AsyncLocalStorage<WeakMap<ClientState, ClientState>>();

const createPrivateState = (shared: ClientState, { maxEntries }: ClientSettings): ClientState => {
  // Its memory takes the place of the app's own L1 too.
  const state = createState({ l2: guardedL2(shared) }, maxEntries);
  const methods = new Map<string, Method>();
  const rendered = new Map<string, Content>();

  state.events.on('invalidated', ({ keys, selection, isLocal }) =>
    shared.cache.invalidate({ ...selection, keys }, { isLocal }),
  );
  state.events.on('lookup', ({ method, key }) => {
    const shown = state.cache.entries.get(key)?.shown;
    methods.set(key, method);
    // An answer outlasts its expiry here, or a slow render and `dehydrate` would disagree on what there is.
    if (shown?.status === 'cached') rendered.set(key, { ...shown, expiresAt: NEVER });
    else rendered.delete(key);
  });
  return Object.assign(state, { rendered, scope: { shared, methods } });
};

const stateFor: ScopeResolver = (shared, options) => {
  const states = scopes.getStore();
  if (!states) return shared;
  const state = states.get(shared) ?? createPrivateState(shared, options);
  states.set(shared, state);
  return state;
};

type Outcome<Result> = Result extends Method<infer Data> ? Promise<Data> : Result;

/** Runs `work`, and all that it starts, with a private L1, flights and snapshots for every client. */
export const withRequestScope = <Result>(work: () => Result): Outcome<Result> => {
  setScopeResolver(stateFor);
  return scopes.run(new WeakMap(), () => {
    const result = work();
    // A method is sent where it is awaited, which would be outside the scope.
    return (result instanceof Method ? result.send() : result) as Outcome<Result>;
  });
};
