import { applyUpdater, type Updater } from '../core/cache/edit.ts';
import { openEntry, release, type Entry } from '../core/cache/entries.ts';
import { invalidateCache } from '../core/cache/invalidate-cache.ts';
import { createOverlay, overlayOf, type Layer, type Verdict } from '../core/cache/overlay.ts';
import { methodsOf, type Target } from '../core/cache/targets.ts';
import type { RequestError } from '../core/error.ts';
import type { Method } from '../core/method.ts';
import type { Plugin } from '../core/plugin.ts';

type Settle = (verdict: Verdict) => unknown;

const verdictOn = (error: unknown): Verdict => {
  const { kind, status } = Object(error) as RequestError;
  const wasNotSent = kind === 'request' || (kind === 'validation' && !status);
  return wasNotSent || status! >= 300 ? 'refused' : 'uncertain';
};

const addLayer = (entry: Entry, apply: Layer['apply']): Settle => {
  // Tried first, so that a faulty updater fails the write before anything is shown or sent.
  apply(entry.cached.data);
  const layer = { apply };
  const overlay = overlayOf(entry) ?? createOverlay(entry);
  overlay.add(layer);
  return verdict => overlay.settle(layer, verdict);
};

const show = (read: Method, apply: Layer['apply']): Settle => {
  const entry = openEntry(read);
  try {
    if (entry.cached.data !== undefined) return addLayer(entry, apply);
    // There is nothing to change yet, and what arrives meanwhile may lack the write.
    return verdict => verdict !== 'refused' && invalidateCache(read);
  } finally {
    release(entry);
  }
};

/**
 * Shows a write's change to the targets' data at once, and takes it back if the write fails.
 * The updater may run again whenever another change is taken back, so it must be pure.
 */
export const optimistic = <Data>(target: Target<Data>, updater: Updater<NoInfer<Data>>): Plugin => {
  if (typeof updater !== 'function')
    throw new TypeError('optimistic(target, updater): the updater must be a function.');
  const settlers = new WeakMap<Method, Settle[]>();
  const apply = (data: unknown): unknown => applyUpdater(updater as Updater<unknown>, data);

  const settle = (write: Method, verdict: Verdict): Promise<unknown> => {
    if (!settlers.has(write)) settlers.set(write, []);
    return Promise.all(
      settlers
        .get(write)!
        .splice(0)
        .map(each => each(verdict)),
    );
  };

  return {
    name: 'optimistic',
    repeatable: true,
    onRequest(write) {
      // It was aborted while an earlier plugin held it up.
      if (settlers.has(write)) return;
      settlers.set(write, []);
      const reads = new Map(methodsOf(target).map(read => [read.key, read]));
      for (const read of reads.values()) settlers.get(write)!.push(show(read, apply));
    },
    // This is the tick in which `hitSource` invalidates, so one refetch serves both. But `responded` may yet refuse.
    onResponse: (response, write) => response?.ok && !write.config.responded && settle(write, 'accepted'),
    onSuccess: (_success, write) => settle(write, 'accepted'),
    onError: (error, write) => settle(write, verdictOn(error)),
  };
};
