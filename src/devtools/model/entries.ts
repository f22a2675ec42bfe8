import { isFresh, isValid } from '../../core/cache/content.ts';
import type { Entry } from '../../core/cache/entry.ts';
import { selectKeys } from '../../core/cache/selection.ts';
import { atDesk, editEntry } from '../../core/client/edit.ts';
import { copyMethod, type Method } from '../../core/send/method.ts';
import { entryKeyOf } from '../../core/send/place.ts';
import { send } from '../../core/send/send.ts';
import { ignore } from '../../core/values/callbacks.ts';
import { hostsOf } from '../../hooks/update-state.ts';
import { identify, type Identity } from './identify.ts';
import type { Inspector } from './inspector.ts';
import type { Watch } from './watch.ts';

export type Freshness = 'fresh' | 'stale' | 'fetching' | 'optimistic' | 'uncached' | 'empty';

/** A cache entry, with what the panel needs to show it and to act on it. */
export interface Listing extends Identity {
  id: string;
  entry: Entry;
  method: Method;
  watch: Watch;
}

const listings = /* @__PURE__ */ new WeakMap<Entry, Listing>();
const sizes = /* @__PURE__ */ new WeakMap<object, number | undefined>();

const listingOf = (watch: Watch, entry: Entry): Listing | undefined => {
  const method = watch.methods.get(entry.key);
  // A write has an entry too while it is sent, with nothing in it.
  if (!method || !(method.isRead || entry.shown.data !== undefined)) return undefined;
  if (listings.get(entry)?.method !== method)
    listings.set(entry, { ...identify(method), id: watch.idOf(entry.key), entry, method, watch });
  return listings.get(entry);
};

export const listEntries = (inspector: Inspector): Listing[] =>
  inspector
    .activeWatches()
    .flatMap(watch => [...watch.state.cache.entries.values()].flatMap(entry => listingOf(watch, entry) ?? []));

export const freshnessOf = (entry: Entry): Freshness => {
  const { shown } = entry;
  if (entry.layers) return 'optimistic';
  if (entry.flights.length > 0) return 'fetching';
  if (!isValid(shown)) return shown.data === undefined ? 'empty' : 'stale';
  if (shown.status !== 'cached') return 'uncached';
  return isFresh(shown) ? 'fresh' : 'stale';
};

export const hooksWatching = (entry: Entry): number => new Set(hostsOf(entry)).size;

const measure = (data: unknown): number | undefined => {
  if (data instanceof Blob) return data.size;
  if (data instanceof ArrayBuffer) return data.byteLength;
  try {
    return new TextEncoder().encode(typeof data === 'string' ? data : JSON.stringify(data)).length;
  } catch {
    // It is circular, or holds a BigInt.
    return undefined;
  }
};

/** In bytes, as JSON. */
export const sizeOf = ({ shown }: Entry): number | undefined => {
  if (shown.data === undefined) return undefined;
  if (!sizes.has(shown)) sizes.set(shown, measure(shown.data));
  return sizes.get(shown);
};

/** Another identity's entry would be fetched with the credentials of this one, and a write is not for repeating. */
export const canRefetch = ({ entry, method }: Listing): boolean => method.isRead && entryKeyOf(method) === entry.key;

const takeBlame = ({ entry, watch }: Listing, cause: string): void => {
  watch.causes.delete(entry.key);
  watch.blame(entry.key, cause);
};

export const invalidateEntry = async (listing: Listing, cause = 'Invalidated in the inspector'): Promise<unknown> => {
  takeBlame(listing, cause);
  return listing.watch.state.cache.invalidate(selectKeys([listing.entry.key]));
};

export const refetchEntry = async (listing: Listing): Promise<void> => {
  const { entry, method, watch } = listing;
  const cause = 'Refetched in the inspector';
  if (hooksWatching(entry)) {
    // Hooks that fetch for themselves show that they are refreshing, and how it failed, so they get a turn first.
    await invalidateEntry(listing, cause);
    await new Promise(resolve => setTimeout(resolve));
    if (watch.causes.get(entry.key)?.isSpent !== false) return;
  } else takeBlame(listing, cause);
  const again = copyMethod(method);
  // The app may have aborted its signal long ago.
  again.config.signal = undefined;
  // The timeline shows a failure.
  await send(again, { force: true }).catch(ignore);
};

/** The entry may be another identity's than the one that the method would find now. */
export const setEntryData = ({ entry, method }: Listing, data: unknown): Promise<unknown> =>
  atDesk(method, {}, desk => editEntry({ ...desk, place: { ...desk.place, entry } }, 'pushed', () => ({ data })));
