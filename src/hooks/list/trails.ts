import type { ClientState } from '../../core/send/client-types.ts';
import type { Method } from '../../core/send/method.ts';
import { entryKeyOf } from '../../core/send/place.ts';
import { setLatest } from '../../core/values/latest.ts';

/* For `restorePages`: the cursors of the pages that each list held last. The pages themselves are in the cache. */

const MOST_TRAILS = 100;

const trailsByState = /* @__PURE__ */ new WeakMap<ClientState, Map<string, unknown[]>>();

/** A list is known by the method of the page that it starts with. */
export const trailOf = (first: Method): unknown[] | undefined =>
  trailsByState.get(first.client.state())?.get(entryKeyOf(first));

export const leaveTrail = (first: Method, cursors: unknown[]): void => {
  const state = first.client.state();
  const trails = trailsByState.get(state) ?? new Map<string, unknown[]>();
  trailsByState.set(state, trails);
  setLatest(trails, entryKeyOf(first), cursors, MOST_TRAILS);
};
