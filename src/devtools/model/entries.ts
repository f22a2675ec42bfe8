import { putData } from '../../core/cache/edit.ts';
import { entryKeyOf, type Entry } from '../../core/cache/entries.ts';
import { invalidate } from '../../core/cache/invalidate.ts';
import { overlayOf } from '../../core/cache/overlay.ts';
import { ignore } from '../../core/isolate.ts';
import type { Method } from '../../core/method.ts';
import { copyForSending, send } from '../../core/send.ts';
import type { HookObserver } from '../../hooks/follower.ts';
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
  if (!method || !(method.isRead || entry.cached.data !== undefined)) return undefined;
  if (listings.get(entry)?.method !== method)
    listings.set(entry, { ...identify(method), id: watch.idOf(entry.key), entry, method, watch });
  return listings.get(entry);
};

export const listEntries = (inspector: Inspector): Listing[] =>
  inspector
    .activeWatches()
    .flatMap(watch => [...watch.state.entries.values()].flatMap(entry => listingOf(watch, entry) ?? []));

export const freshnessOf = (entry: Entry): Freshness => {
  const { data, expiresAt } = entry.cached;
  if (overlayOf(entry)) return 'optimistic';
  if (entry.flights?.length) return 'fetching';
  if (expiresAt === undefined) return data === undefined ? 'empty' : 'stale';
  if (expiresAt === 0) return 'uncached';
  return Date.now() < expiresAt ? 'fresh' : 'stale';
};

export const hooksWatching = ({ observers }: Entry): number =>
  new Set([...(observers ?? [])].flatMap((observer: HookObserver) => observer.host ?? [])).size;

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
export const sizeOf = ({ cached }: Entry): number | undefined => {
  if (cached.data === undefined) return undefined;
  if (!sizes.has(cached)) sizes.set(cached, measure(cached.data));
  return sizes.get(cached);
};

/** Another identity's entry would be fetched with the credentials of this one, and a write is not for repeating. */
export const canRefetch = ({ entry, method }: Listing): boolean => method.isRead && entryKeyOf(method) === entry.key;

const takeBlame = ({ entry, watch }: Listing, cause: string): void => {
  watch.causes.delete(entry.key);
  watch.blame(entry.key, cause);
};

export const invalidateEntry = (listing: Listing, cause = 'Invalidated in the inspector'): Promise<unknown> => {
  takeBlame(listing, cause);
  return invalidate(listing.entry.state, { labels: [] }, [listing.entry]);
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
  const again = copyForSending(method);
  // The app may have aborted its signal long ago.
  again.config.signal = undefined;
  // The timeline shows a failure.
  await send(again, { force: true }).catch(ignore);
};

export const editEntry = ({ entry, method }: Listing, data: unknown): Promise<unknown> =>
  putData(entry, method, { data }, 'pushed');
