import { copy } from '../copy.ts';
import { isolate } from '../isolate.ts';
import { notify, pin, type Entry } from './entries.ts';
import { invalidate } from './invalidate.ts';
import type { Cached } from './policy.ts';

/** A change that is shown before the server has made it. */
export interface Layer {
  apply(data: unknown): unknown;
  isAccepted?: boolean;
}

/** `uncertain`: the write failed, but the server may have acted on it. */
export type Verdict = 'accepted' | 'refused' | 'uncertain';

/** The layers over one entry's confirmed data. It lasts until none of their writes is pending. */
export interface Overlay {
  confirmed: Cached;
  layers: Layer[];
  /** Puts other data under the layers. */
  confirm(cached: Cached): void;
  /** For whole new data, which holds the writes that the server has accepted. */
  dropAccepted(): void;
  add(layer: Layer): void;
  /** Does nothing for a layer that is gone. */
  settle(layer: Layer, verdict: Verdict): Promise<unknown> | undefined;
}

const overlays = /* @__PURE__ */ new WeakMap<Entry, Overlay>();

export const overlayOf = (entry: Entry): Overlay | undefined => overlays.get(entry);

/** An entry's answer without its layers, which is what edits start from and stores may be given. */
export const confirmedOf = (entry: Entry): Cached => overlays.get(entry)?.confirmed ?? entry.cached;

/**
 * Stands in for the entry's `cached`, so that the rest of the cache needs no word about layers:
 * whoever reads it gets them applied, and an answer that is written to it is held back.
 */
export const createOverlay = (entry: Entry): Overlay => {
  const unpin = pin(entry);
  let shown = entry.cached;
  /** Whether the entry has to be fetched again once the writes have settled. */
  let isOutdated = shown.expiresAt === undefined;

  const render = (): void => {
    let { data } = overlay.confirmed;
    // A layer may fail once an earlier one that it built on is gone.
    for (const layer of overlay.layers) void isolate(() => (data = layer.apply(data)));
    // Always a new object, and never invalid, which tells a read under way that it has been overtaken.
    const expiresAt = isOutdated ? 0 : overlay.confirmed.expiresAt;
    shown = { ...overlay.confirmed, data: copy(data, shown.data), expiresAt };
  };

  const close = (value: Cached): void => {
    overlays.delete(entry);
    overlay.layers = [];
    Object.defineProperty(entry, 'cached', { value, writable: true });
  };

  const receive = (cached: Cached): void => {
    const isCleared = !('data' in cached);
    if (isCleared) {
      close(cached);
      return unpin();
    }
    // An answer may or may not hold the pending writes, so no layer can be put on it.
    isOutdated = true;
    overlay.confirmed = { ...overlay.confirmed, expiresAt: undefined };
    shown = { ...shown, expiresAt: 0 };
  };

  const overlay: Overlay = {
    confirmed: entry.cached,
    layers: [],
    confirm(cached) {
      overlay.confirmed = cached;
      render();
    },
    dropAccepted() {
      overlay.layers = overlay.layers.filter(layer => !layer.isAccepted);
    },
    add(layer) {
      overlay.layers.push(layer);
      render();
      notify([entry], 'pushed');
    },
    settle(layer, verdict) {
      if (!overlay.layers.includes(layer)) return undefined;
      isOutdated ||= verdict !== 'refused' || entry.flights.length > 0;
      layer.isAccepted = verdict === 'accepted';
      if (!layer.isAccepted) {
        overlay.layers = overlay.layers.filter(other => other !== layer);
        render();
        notify([entry], 'pushed');
      }
      if (overlays.get(entry) !== overlay || overlay.layers.some(each => !each.isAccepted)) return undefined;
      // Invalid data stays on screen, so the accepted changes do until the refetch replaces them.
      close(shown);
      const invalidated = isOutdated ? invalidate(entry.state, { labels: [] }, [entry]) : undefined;
      unpin();
      return invalidated;
    },
  };

  overlays.set(entry, overlay);
  Object.defineProperty(entry, 'cached', { get: () => shown, set: receive });
  return overlay;
};
