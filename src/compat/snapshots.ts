import { withClient } from '../core/client/matchers.ts';
import type { Client, ClientState, Matcher } from '../core/send/client-types.ts';
import type { Method } from '../core/send/method.ts';
import { openPlace, recordSnapshot } from '../core/send/place.ts';
import { atOnce } from '../core/values/callbacks.ts';
import { keepLatest } from '../core/values/latest.ts';
import type { AlovaMethod, AlovaSnapshots } from './types.ts';

/*
 * The core holds a named method from the start of its send, the latest used last. alova holds none that has only
 * failed, and gives them name by name, in the order of their first answers.
 */

/** For each client's state, the named requests that were answered or saved, each with its place in that order. */
const ranks = /* @__PURE__ */ new WeakMap<ClientState, Map<string, number>>();

const failed = /* @__PURE__ */ new WeakSet<Method>();

let lastRank = 0;

const idOf = ({ config, key }: Method): string => `${config.name} ${key}`;

const rankOf = (method: Method): number | undefined => ranks.get(method.client.state())?.get(idOf(method));

const capacityOf = ({ options }: Client): number => options.snapshots ?? options.maxEntries;

export const noteAnswer = (method: Method): void => {
  if (!method.config.name) return;
  failed.delete(method);
  if (rankOf(method) !== undefined) return;
  const state = method.client.state();
  const known = ranks.get(state) ?? new Map<string, number>();
  ranks.set(state, known.set(idOf(method), ++lastRank));
  keepLatest(known, capacityOf(method.client));
};

export const noteFailure = (method: Method): void => {
  if (method.config.name) failed.add(method);
};

const arrange = (methods: Iterable<Method>): Map<string, Set<AlovaMethod>> => {
  const ranked = [...methods]
    .map(method => ({ method, rank: rankOf(method) }))
    .filter(({ method, rank }) => rank !== undefined || !failed.has(method))
    .sort(({ rank: one = lastRank + 1 }, { rank: other = lastRank + 1 }) => one - other);
  const byName = new Map<string, Set<AlovaMethod>>();
  for (const { method } of ranked) {
    const name = `${method.config.name}`;
    byName.set(name, (byName.get(name) ?? new Set()).add(method as AlovaMethod));
  }
  return byName;
};

const flatten = (byName: Map<string, Set<AlovaMethod>>): AlovaMethod[] => [...byName.values()].flatMap(set => [...set]);

/** A client's named methods, with the members that alova has for them. */
export const snapshotsOf = (client: Client): AlovaSnapshots => {
  const own = client.snapshots;
  const held = (): Map<string, Set<AlovaMethod>> => arrange(client.state().snapshots.values());

  const match = (matcher: Matcher, all = true): AlovaMethod[] | AlovaMethod | undefined => {
    const { name, filter } = withClient(matcher);
    const named = flatten(arrange(own.match({ name })));
    const methods = filter ? named.filter((method, index) => atOnce('filter', filter(method, index, named))) : named;
    return all ? methods : methods[0];
  };

  return {
    match: match as AlovaSnapshots['match'],
    save(method) {
      const place = openPlace(method);
      recordSnapshot(method, place);
      place.entry.release();
      noteAnswer(method);
    },
    get records() {
      return Object.fromEntries(held());
    },
    get capacity() {
      return capacityOf(client);
    },
    get occupy() {
      return flatten(held()).length;
    },
  };
};
