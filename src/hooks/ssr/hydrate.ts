import { decode } from '../../adapters/storage/codec.ts';
import { isFresh, toContent } from '../../core/cache/content.ts';
import type { Entry } from '../../core/cache/entry.ts';
import { SOURCE_KEY } from '../../core/cache/labels.ts';
import { expiryOf, NEVER, type Policy } from '../../core/cache/policy.ts';
import { isByKeyAlone, isSelected, type Selection } from '../../core/cache/selection.ts';
import { persist } from '../../core/cache/stored.ts';
import type { Client, ClientState } from '../../core/send/client-types.ts';
import type { Method } from '../../core/send/method.ts';
import { hasSureKey, labelsOf, ownerOf } from '../../core/send/place.ts';
import { policyOf } from '../../core/send/settings.ts';
import { ignore } from '../../core/values/callbacks.ts';
import { isThenable } from '../../core/values/kinds.ts';
import { keepLatest } from '../../core/values/latest.ts';
import { FORMAT_VERSION, portableIdOf, type Payload, type Sent } from './payload.ts';

/** An entry from the server. Its key is not known until a method asks for it. */
interface Arrival extends Sent {
  expiresAt: number;
  owner: string | undefined;
  /** If so, it only serves to repeat the server's render. */
  isOutdated?: boolean;
}

const arrivalsByState = /* @__PURE__ */ new WeakMap<ClientState, Map<string, Arrival>>();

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
const mayHit = (selection: Selection, { labels }: Arrival): boolean =>
  isSelected(selection, labels) || (!selection.causes && (isByKeyAlone(selection) || labels.includes(SOURCE_KEY)));

/** Data that is fresh, in use or invalidated may be newer than the server's. */
const mayBeNewer = (entry: Entry): boolean =>
  entry.isInUse || entry.confirmed.status !== 'cached' || isFresh(entry.confirmed);

/** The browser's client may cache for less long than the server's. A render cannot wait to be told how long. */
const expiryFor = (policy: Policy | undefined, { expiresAt }: Arrival): number | undefined => {
  const own = expiryOf(policy, 'memory');
  if (!isThenable(own)) return own && Math.min(own, expiresAt);
  own.then(ignore, ignore);
  return expiresAt;
};

const moveIntoCache = ({ cache }: ClientState, method: Method, key: string, arrival: Arrival): void => {
  const known = cache.entries.get(key);
  if (known && mayBeNewer(known)) return;
  const policy = policyOf(method);
  const memory = expiryFor(policy, arrival);
  const entry = cache.open(key, [...labelsOf(method), ...arrival.labels.filter(label => label !== SOURCE_KEY)]);
  entry.replace(toContent({ data: arrival.data }, memory, arrival.tag));
  // Under another tag it is a miss, in the app's own L1 too.
  if (arrival.tag === policy?.tag)
    void persist({ cache, entry, policy }, { l1: cache.levels.l1 }, entry.confirmed, { memory }, Date.now());
  entry.release();
};

const claim = (state: ClientState, arrivals: Map<string, Arrival>, method: Method, key: string): void => {
  const arrival = arrivals.size > 0 && hasSureKey(method) ? arrivals.get(portableIdOf(method)) : undefined;
  if (!arrival || arrival.owner !== ownerOf(method.config)) return;
  arrivals.delete(arrival.id);
  state.rendered?.set(key, toContent({ data: arrival.data }, NEVER, arrival.tag));
  if (!arrival.isOutdated) moveIntoCache(state, method, key, arrival);
};

const arrivalsOf = (state: ClientState): Map<string, Arrival> => {
  const known = arrivalsByState.get(state);
  if (known) return known;
  const arrivals = new Map<string, Arrival>();
  arrivalsByState.set(state, arrivals);

  state.events.on('lookup', ({ method, key }) => claim(state, arrivals, method, key));
  state.events.on('invalidated', ({ selection }) => {
    for (const arrival of arrivals.values()) arrival.isOutdated ||= mayHit(selection, arrival);
  });
  state.events.on('cleared', () => {
    arrivals.clear();
    state.rendered?.clear();
  });
  return arrivals;
};

/** Loads what `dehydrate` gave. Call it before the first render. */
export const hydrate = (client: Client, text: string): void => {
  const { version, entries } = parse(text);
  // A page from another release, as during a deployment: its data is fetched again.
  if (version !== FORMAT_VERSION) return;
  const { options } = client;
  const state = client.state();
  // On a server, only a request scope may say what is rendered.
  if (!options.ssr) state.rendered ??= new Map();
  const arrivals = arrivalsOf(state);
  const owner = ownerOf(options);
  for (const sent of entries) {
    arrivals.delete(sent.id);
    arrivals.set(sent.id, { ...sent, owner, expiresAt: Date.now() + sent.lifetime });
  }
  const limit = Math.max(options.maxEntries, entries.length);
  keepLatest(arrivals, limit);
  if (state.rendered) keepLatest(state.rendered, limit);
};
