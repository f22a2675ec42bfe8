import { decode } from '../../adapters/storage/codec.ts';
import { addLabels, entryKeyOf, openEntry, release } from '../../core/cache/entries.ts';
import type { Selection } from '../../core/cache/labels.ts';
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
  /** Set once it is in the cache, or outdated. It then only serves to repeat the server's render. */
  isSpent?: boolean;
}

const arrivalsByState = /* @__PURE__ */ new WeakMap<ClientState, Map<string, Arrival>>();

const parse = (text: string): Payload => {
  try {
    const payload = decode(text) as Payload;
    if (typeof payload.version === 'number') return payload;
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
  entry.cached = { data, tag, expiresAt };
  void persist(entry, method, entry.cached, Date.now(), state.levels.slice(0, 1));
  release(entry);
};

const arrivalsOf = (client: Client): Map<string, Arrival> => {
  const state = client.state();
  const known = arrivalsByState.get(state);
  if (known) return known;
  const arrivals = new Map<string, Arrival>();
  const rendered = (state.rendered = new Map());
  arrivalsByState.set(state, arrivals);

  onLookup(client, method => {
    const arrival = arrivals.get(portableIdOf(method));
    if (!arrival || arrival.identity !== method.config.identity?.()) return;
    rendered.set(entryKeyOf(method), { cached: { data: arrival.data, tag: arrival.tag, expiresAt: Infinity } });
    if (arrival.isSpent) return;
    arrival.isSpent = true;
    moveIntoCache(state, method, arrival);
  });

  state.levels.push(
    listeningLevel((_keys, selection) => {
      for (const arrival of arrivals.values()) arrival.isSpent ||= mayHit(selection, arrival);
      if (!selection.clears) return;
      arrivals.clear();
      rendered.clear();
    }),
  );
  return arrivals;
};

/** Loads what `dehydrate` gave. Call it before the first render. */
export const hydrate = (client: Client, text: string): void => {
  const { version, entries } = parse(text);
  // A page from another release, as during a deployment: its data is fetched again.
  if (version !== FORMAT_VERSION) return;
  const arrivals = arrivalsOf(client);
  const identity = client.options.identity?.();
  for (const sent of entries) {
    arrivals.delete(sent.id);
    arrivals.set(sent.id, { ...sent, identity, expiresAt: Date.now() + sent.lifetime });
  }
  for (const id of arrivals.keys()) {
    if (arrivals.size > Math.max(client.options.maxEntries, entries.length)) arrivals.delete(id);
  }
};
