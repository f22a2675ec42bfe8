import { decode } from '../../adapters/storage/codec.ts';
import { addLabels, entryKeyOf, openEntry, release } from '../../core/cache/entries.ts';
import type { Selection } from '../../core/cache/labels.ts';
import { toCached } from '../../core/cache/policy.ts';
import { isSelected, listeningLevel } from '../../core/cache/replay.ts';
import { persist } from '../../core/cache/stored.ts';
import type { ClientState } from '../../core/client-state.ts';
import type { Client } from '../../core/client.ts';
import { onLookup } from '../../core/lookups.ts';
import type { Method } from '../../core/method.ts';
import { FORMAT_VERSION, portableIdOf, type Payload, type Sent } from './payload.ts';

/** An entry from the server. Its key is not known until a method asks for it. */
interface Arrival extends Sent {
  expiresAt: number;
  identity: unknown;
  /** If so, it only serves to repeat the server's render. */
  isOutdated?: boolean;
}

const arrivalsByState = /* @__PURE__ */ new WeakMap<ClientState, Map<string, Arrival>>();
const claiming = /* @__PURE__ */ new WeakSet<Client>();

const parse = (text: string): Payload => {
  try {
    const payload = decode(text) as Payload;
    if (payload.version === FORMAT_VERSION ? Array.isArray(payload.entries) : payload.version > 0) return payload;
  } catch {
    // Reported below.
  }
  throw new TypeError('hydrate needs the text that dehydrate gave, such as the textContent of its script element.');
};

/** Where it cannot be told whether an invalidation is meant for an arrival, it is. */
const mayHit = (selection: Selection, { labels }: Arrival): boolean => {
  const isByKeyAlone = !selection.labels.length && !selection.scan;
  return isSelected(selection, labels) || (!selection.causes && (isByKeyAlone || labels.includes('k')));
};

const moveIntoCache = (state: ClientState, method: Method, { data, tag, labels, expiresAt }: Arrival): void => {
  const known = state.entries.get(entryKeyOf(method));
  // Data that is fresh, in use or invalidated may be newer than the server's.
  if (known && !(known.cached.expiresAt! <= Date.now() && state.idle.has(known))) return;
  const entry = openEntry(method);
  addLabels(
    entry,
    labels.filter(label => label !== 'k'),
  );
  // The browser's client may cache for less long than the server's.
  entry.cached = { data, tag, expiresAt: Math.min(expiresAt, toCached(method, 'memory', {}).expiresAt!) };
  void persist(entry, method, entry.cached, Date.now(), state.levels.slice(0, 1));
  release(entry);
};

const claim = (state: ClientState, method: Method): void => {
  const arrivals = arrivalsByState.get(state);
  const arrival = arrivals?.size ? arrivals.get(portableIdOf(method)) : undefined;
  if (!arrival || arrival.identity !== method.config.identity?.()) return;
  arrivals!.delete(arrival.id);
  state.rendered?.set(entryKeyOf(method), { cached: { data: arrival.data, tag: arrival.tag, expiresAt: Infinity } });
  if (!arrival.isOutdated) moveIntoCache(state, method, arrival);
};

const keepLatest = (map: Map<string, unknown> | undefined, count: number): void => {
  for (const key of map?.keys() ?? []) if (map!.size > count) map!.delete(key);
};

const arrivalsOf = (state: ClientState): Map<string, Arrival> => {
  const known = arrivalsByState.get(state);
  if (known) return known;
  const arrivals = new Map<string, Arrival>();
  // On a server, only a request scope may say what is rendered.
  if (!state.options.ssr) state.rendered ??= new Map();
  arrivalsByState.set(state, arrivals);

  state.levels.push(
    listeningLevel((_keys, selection) => {
      for (const arrival of arrivals.values()) arrival.isOutdated ||= mayHit(selection, arrival);
      if (!selection.clears) return;
      arrivals.clear();
      state.rendered?.clear();
    }),
  );
  return arrivals;
};

/** Loads what `dehydrate` gave. Call it before the first render. */
export const hydrate = (client: Client, text: string): void => {
  const { version, entries } = parse(text);
  // A page from another release, as during a deployment: its data is fetched again.
  if (version !== FORMAT_VERSION) return;
  // Once for each client, whose state on a server differs with each request.
  if (!claiming.has(client)) onLookup(client, method => claim(client.state(), method));
  claiming.add(client);
  const state = client.state();
  const arrivals = arrivalsOf(state);
  const identity = client.options.identity?.();
  for (const sent of entries) {
    arrivals.delete(sent.id);
    arrivals.set(sent.id, { ...sent, identity, expiresAt: Date.now() + sent.lifetime });
  }
  for (const map of [arrivals, state.rendered]) keepLatest(map, Math.max(client.options.maxEntries, entries.length));
};
