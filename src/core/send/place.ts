import type { Entry } from '../cache/entry.ts';
import { nameLabel, sourceLabel, type Label } from '../cache/labels.ts';
import type { Slot } from '../cache/stored.ts';
import { atOnce } from '../values/callbacks.ts';
import { setLatest } from '../values/latest.ts';
import { isOpaque } from '../wire/body.ts';
import { isUnsure } from '../wire/key.ts';
import type { ClientState } from './client-types.ts';
import type { Method } from './method.ts';
import type { ClientSettings } from './options.ts';
import { policyOf } from './settings.ts';

/** A method's place in its client's cache. It is worked out once for each send, since deriving a key takes time. */
export interface Place extends Slot {
  state: ClientState;
  /** The method's own key, which is part of the entry's. */
  methodKey: string;
  /** The client's `identity` at that moment. */
  owner: string | undefined;
  /** Whether the key tells this request from every other. If not, the entry is this method's alone. */
  hasSureKey: boolean;
}

let lastSerial = 0;

/** Who is signed in, or `undefined` for nobody. */
export const ownerOf = ({ identity }: Pick<ClientSettings, 'identity'>): string | undefined =>
  nameOf(identity?.()) ?? undefined;

/** An app may well write `user?.id ?? ''`. */
export const isSomebody = (owner: unknown): boolean => Boolean(owner) || owner === 0;

/** Every object would be written alike, and all users would share one name. */
const nameOf = <Owner>(owner: Owner): Owner => {
  if (`${atOnce('identity', owner)}`.startsWith('[object ')) throw new TypeError('`identity` must give a string.');
  return owner;
};

export const hasSureKey = (method: Method, key = method.key): boolean => {
  const { serial, config, data } = method;
  return serial === undefined && !isUnsure(key) && !config.hasOwnShape && (Boolean(config.key) || !isOpaque(data));
};

/** The key of a method's entry, in the current identity's part of the cache. A method with no sure key is numbered for it. */
export const entryKeyOf = (method: Method, key = method.key): string => {
  const { identity } = method.config;
  if (!hasSureKey(method, key)) method.serial ??= ++lastSerial;
  const own = method.serial === undefined ? key : `${key} #${method.serial}`;
  return identity ? `${nameOf(identity())} ${own}` : own;
};

export const labelsOf = (method: Method): Label[] => {
  const { hitSource, name, plugins } = method.config;
  const labels = hitSource ? [hitSource].flat().map(sourceLabel) : [];
  if (method.isRead) for (const plugin of plugins) labels.push(...(plugin.labelsOf?.(method) ?? []));
  return name ? [...labels, nameLabel(name)] : labels;
};

/** Gives the state and the key under which a method's entry is found, once those who listen have had their say. */
export const lookUpKey = (method: Method, methodKey = method.key): { state: ClientState; key: string } => {
  const state = method.client.state();
  const key = entryKeyOf(method, methodKey);
  if (state.events.isHeard('lookup')) void state.events.emit({ type: 'lookup', method, key });
  return { state, key };
};

export const findEntry = (method: Method): Entry | undefined => {
  const { state, key } = lookUpKey(method);
  return state.cache.entries.get(key);
};

/** Opens the method's entry. Whoever does so either observes it or releases it. */
export const openPlace = (method: Method): Place => {
  const methodKey = method.key;
  const { state, key } = lookUpKey(method, methodKey);
  const { cache } = state;
  const isSure = method.serial === undefined;
  const policy = isSure ? policyOf(method) : undefined;
  return {
    state,
    cache,
    methodKey,
    hasSureKey: isSure,
    policy,
    owner: ownerOf(method.config),
    entry: cache.open(key, labelsOf(method)),
  };
};

export const openEntry = (method: Method): Entry => openPlace(method).entry;

/** Whether two methods are for one entry. */
export const isSameRequest = (one: Method, other: Method): boolean =>
  one === other || (one.client === other.client && entryKeyOf(one) === entryKeyOf(other));

/** Lets matchers find a method that has a name. */
export const recordSnapshot = (method: Method, { state: { snapshots }, entry }: Place): void => {
  const { name } = method.config;
  if (!name) return;
  const { maxEntries, snapshots: limit } = method.client.options;
  // By name too, because one entry answers to the names of all its methods.
  setLatest(snapshots, `${name} ${entry.key}`, method, limit ?? maxEntries);
};
