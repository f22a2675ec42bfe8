import type { Content } from '../../core/cache/content.ts';
import { NEVER } from '../../core/cache/policy.ts';
import { createState } from '../../core/client/state.ts';
import type { ClientState } from '../../core/send/client-types.ts';
import type { Method } from '../../core/send/method.ts';
import type { ClientSettings } from '../../core/send/options.ts';
import { randomId } from '../../platform/random-id.ts';
import { equip, type Forwarding } from './forwarding.ts';
import { guardedL2 } from './guarded-level.ts';

/** One request that a server handles. */
export interface Scope {
  /** The state that stands in for each client's own. */
  states: WeakMap<ClientState, ClientState>;
  forwarding?: Forwarding;
  /** Whether reads that are not cached are rendered too, since the browser will be given them. */
  rendersUncached?: boolean;
  onState?(state: ClientState, options: ClientSettings): void;
}

/** An answer outlasts its expiry here, or a slow render and `dehydrate` would disagree on what there is. */
const toRendered = (shown: Content | undefined, { rendersUncached }: Scope): Content | undefined => {
  if (shown?.status === 'cached') return { ...shown, expiresAt: NEVER };
  const isRendered = rendersUncached && shown?.status === 'uncached';
  return isRendered ? { status: 'handedOver', data: shown.data, expiresAt: NEVER } : undefined;
};

const createPrivateState = (scope: Scope, shared: ClientState, { maxEntries }: ClientSettings): ClientState => {
  // Its memory takes the place of the app's own L1 too.
  const state = createState({ l2: guardedL2(shared) }, maxEntries);
  const methods = new Map<string, Method>();
  const rendered = new Map<string, Content>();

  state.events.on('invalidated', ({ keys, selection, isLocal }) =>
    shared.cache.invalidate({ ...selection, keys }, { isLocal }),
  );
  state.events.on('lookup', ({ method, key }) => {
    const content = toRendered(state.cache.entries.get(key)?.shown, scope);
    methods.set(key, method);
    if (content) rendered.set(key, content);
    else rendered.delete(key);
  });
  if (scope.rendersUncached) state.events.on('stored', ({ entry }) => void entry.pin());

  const { forwarding } = scope;
  const id = forwarding ? randomId() : '';
  state.rendered = rendered;
  state.scope = { shared, methods, equip: forwarding && (outgoing => equip(outgoing, forwarding, id)) };
  return state;
};

export const stateIn = (scope: Scope, shared: ClientState, options: ClientSettings): ClientState => {
  const known = scope.states.get(shared);
  if (known) return known;
  const state = createPrivateState(scope, shared, options);
  scope.states.set(shared, state);
  scope.onState?.(state, options);
  return state;
};
