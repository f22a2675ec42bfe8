import { toContent, type Content, type Data } from '../../core/cache/content.ts';
import { notify } from '../../core/cache/entry.ts';
import { SOURCE_KEY } from '../../core/cache/labels.ts';
import { expiryOf, type Policy } from '../../core/cache/policy.ts';
import { selectKeys } from '../../core/cache/selection.ts';
import { levelsOf, persist } from '../../core/cache/stored.ts';
import { hooksOn } from '../../core/client/on-screen.ts';
import type { Client, ClientState } from '../../core/send/client-types.ts';
import type { Method } from '../../core/send/method.ts';
import { hasSureKey, labelsOf, lookUpKey, ownerOf } from '../../core/send/place.ts';
import { policyOf } from '../../core/send/settings.ts';
import { ignore } from '../../core/values/callbacks.ts';
import { isThenable } from '../../core/values/kinds.ts';
import { keepLatest } from '../../core/values/latest.ts';
import { asRendered, choose, mayHit, type Arrival } from './arrival.ts';
import { portableIdOf, type Sent } from './payload.ts';
import type { ServerClock } from './server-clock.ts';

/** How long what may not be cached waits for its hook, in ms. */
const WAITING_TIME = 10_000;

/** The browser's client may cache for less long than the server's. A render cannot wait to be told how long. */
const expiryFor = (policy: Policy | undefined, { expiresAt }: Arrival): number | undefined => {
  const own = expiryOf(policy, 'memory');
  if (!isThenable(own)) return own && Math.min(own, expiresAt);
  own.then(ignore, ignore);
  return expiresAt;
};

const contentOf = (arrival: Arrival, policy: Policy | undefined): Content => {
  const { data, httpStatus, asked, isShared, lifetime, expiresAt } = arrival;
  const receivedAt = expiresAt - lifetime;
  const askedAt = asked?.earliest ?? Math.min(arrival.askedAt ?? receivedAt, receivedAt);
  // Any other render is newer than a shared one.
  const given: Data = { data, httpStatus, asOf: isShared ? 0 : askedAt, origin: 'render' };
  const isHandedOver = asked && (isShared || lifetime === 0 || !policy);
  return isHandedOver
    ? { ...given, status: 'handedOver', expiresAt: receivedAt + WAITING_TIME, isStale: isShared }
    : toContent(given, expiryFor(policy, arrival), arrival.tag);
};

/** A look-up may be part of a render, so whoever has to hear of the outcome does so afterwards. */
const moveIntoCache = ({ cache, events }: ClientState, method: Method, key: string, arrival: Arrival): void => {
  const choice = choose(arrival, cache.entries.get(key));
  const ownKey = selectKeys([key]);
  // With causes, as for a read: nothing has changed on the server.
  if (choice === 'doubt') queueMicrotask(() => void cache.invalidate({ ...ownKey, causes: [] }, { isLocal: true }));
  if (choice !== 'arrival') return;

  const policy = policyOf(method);
  const content = contentOf(arrival, policy);
  const entry = cache.open(key, [...labelsOf(method), ...arrival.labels.filter(label => label !== SOURCE_KEY)]);
  const slot = { cache, entry, policy };
  entry.outdateFlights();
  entry.hold(content);
  // Under another tag it is a miss, in the app's own L1 too.
  if (content.status === 'cached' && arrival.tag === policy?.tag)
    void persist(slot, { l1: cache.levels.l1 }, content, { memory: content.expiresAt }, Date.now());
  if (arrival.asked) {
    // The copies there are older.
    void levelsOf(slot).l2?.remove([key], ownKey);
    cache.http?.outdate([key], ownKey);
  }
  const isWatched = entry.isInUse;
  entry.release();
  queueMicrotask(() => {
    if (entry.confirmed !== content) return;
    void events.emit({ type: 'stored', entry, source: 'render' });
    if (isWatched) notify([entry], 'fetched');
  });
};

const claim = (state: ClientState, arrivals: Map<string, Arrival>, method: Method, key: string): void => {
  const arrival = arrivals.size > 0 && hasSureKey(method) ? arrivals.get(portableIdOf(method)) : undefined;
  if (!arrival || arrival.owner !== ownerOf(method.config)) return;
  arrivals.delete(arrival.id);
  state.rendered?.set(key, asRendered(arrival));
  if (!arrival.isOutdated) moveIntoCache(state, method, key, arrival);
};

const arrivalsByState = /* @__PURE__ */ new WeakMap<ClientState, Map<string, Arrival>>();

const arrivalsOf = (state: ClientState): Map<string, Arrival> => {
  const known = arrivalsByState.get(state);
  if (known) return known;
  const arrivals = new Map<string, Arrival>();
  arrivalsByState.set(state, arrivals);

  state.events.on('lookup', ({ method, key }) => claim(state, arrivals, method, key));
  state.events.on('invalidated', ({ selection, at }) => {
    for (const arrival of arrivals.values())
      arrival.isOutdated ||= (arrival.asked?.earliest ?? at) <= at && mayHit(selection, arrival);
  });
  state.events.on('cleared', () => {
    arrivals.clear();
    state.rendered?.clear();
  });
  return arrivals;
};

/** What is known of the render that entries come from, if they are to replace older data. */
export interface Render {
  clock: ServerClock;
  sentAt: number;
  isShared?: boolean;
  /** Whether its data serves only to repeat it. */
  isOutdated?: boolean;
}

const timingOf = (sent: Sent, { cache }: ClientState, render: Render): Partial<Arrival> => {
  const { clock, sentAt, isShared, isOutdated } = render;
  const { askedAt = sentAt, lifetime } = sent;
  const asked = isShared
    ? { earliest: 0, latest: 0 }
    : { earliest: clock.earliest(askedAt), latest: clock.latest(askedAt) };
  const expiresAt = (isShared ? Date.now() : clock.latest(sentAt)) + lifetime;
  const mayBeOutdated = cache.outdatedAt > 0 && cache.outdatedAt >= asked.earliest;
  return { asked, expiresAt, isShared, isOutdated, mayBeOutdated };
};

/** Keeps a server's entries until their methods ask for them. */
export const receive = (client: Client, entries: Sent[], render?: Render): void => {
  const state = client.state();
  const arrivals = arrivalsOf(state);
  const owner = ownerOf(client.options);
  for (const sent of entries) {
    const timing = render && timingOf(sent, state, render);
    const arrival: Arrival = { ...sent, owner, expiresAt: Date.now() + sent.lifetime, ...timing };
    const waiting = arrivals.get(sent.id);
    if (arrival.asked && waiting?.asked && waiting.asked.earliest > arrival.asked.earliest) continue;
    arrivals.delete(sent.id);
    arrivals.set(sent.id, arrival);
  }
  const limit = Math.max(client.options.maxEntries, entries.length);
  keepLatest(arrivals, limit);
  if (state.rendered) keepLatest(state.rendered, limit);
  if (!render) return;
  // The methods on screen have asked already.
  const shown = [...state.cache.entries.values()].flatMap(hooksOn);
  for (const { method } of shown) lookUpKey(method);
};
