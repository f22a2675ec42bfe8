import { addLayer, type Layer, type Verdict } from '../core/cache/layers.ts';
import { applyUpdater, type Updater } from '../core/client/edit.ts';
import { invalidateCache } from '../core/client/invalidate-cache.ts';
import { methodsOf, type Target } from '../core/client/targets.ts';
import type { Client } from '../core/send/client-types.ts';
import type { RequestError } from '../core/send/error.ts';
import type { Method } from '../core/send/method.ts';
import { openPlace } from '../core/send/place.ts';
import type { Plugin } from '../core/send/plugin.ts';
import { isHiddenOutcome } from '../core/send/transport.ts';
import { atOnce } from '../core/values/callbacks.ts';

type Settle = (verdict: Verdict) => unknown;

const verdictOn = (error: unknown): Verdict => {
  const { kind, status } = Object(error) as RequestError;
  const wasNotSent = kind === 'request' || (kind === 'validation' && !status);
  return wasNotSent || (status !== undefined && status >= 300 && !isHiddenOutcome(status)) ? 'refused' : 'uncertain';
};

const show = (read: Method, layer: Layer): Settle => {
  const { cache, entry } = openPlace(read);
  try {
    // There is nothing to change yet, and what arrives meanwhile may lack the write.
    if (entry.shown.data === undefined) return verdict => verdict !== 'refused' && invalidateCache(read);
    // Tried first, so that a faulty updater fails the write before anything is shown or sent.
    layer.apply(entry.shown.data);
    return addLayer(cache, entry, layer);
  } finally {
    entry.release();
  }
};

/** One method for each entry. */
const distinct = (methods: readonly Method[]): Method[] => {
  const keysByClient = new Map<Client, Set<string>>();
  return methods.filter(({ client, key }) => {
    const keys = keysByClient.get(client) ?? new Set();
    const isNew = !keys.has(key);
    keysByClient.set(client, keys.add(key));
    return isNew;
  });
};

/**
 * Shows a write's change to the targets' data at once, and takes it back if the write fails. The updater may run again
 * whenever another change is taken back, so it must be pure.
 *
 * @example
 * await client.Post('/todos', todo, { plugins: [optimistic(getTodos(), todos => [...todos, todo])] });
 */
export const optimistic = <Data>(target: Target<Data>, updater: Updater<NoInfer<Data>>): Plugin => {
  if (typeof updater !== 'function')
    throw new TypeError('optimistic(target, updater): the updater must be a function.');
  const settlers = new WeakMap<Method, Settle[]>();
  const apply = (data: unknown): unknown => atOnce('updater', applyUpdater(updater as Updater<unknown>, data));

  const settle = (write: Method, verdict: Verdict): Promise<unknown> => {
    const unsettled = settlers.get(write) ?? [];
    settlers.set(write, []);
    return Promise.all(unsettled.map(each => each(verdict)));
  };

  return {
    name: 'optimistic',
    repeatable: true,
    onRequest(write) {
      // It was aborted while an earlier plugin held it up.
      if (settlers.has(write)) return;
      const unsettled: Settle[] = [];
      settlers.set(write, unsettled);
      for (const read of distinct(methodsOf(target))) unsettled.push(show(read, { apply, author: write }));
    },
    // This is the tick in which `hitSource` invalidates, so one refetch serves both. But `responded` may yet refuse.
    onResponse: (response, write) => response?.ok && !write.config.responded && settle(write, 'accepted'),
    onSuccess: (_success, write) => settle(write, 'accepted'),
    onError: (error, write) => settle(write, verdictOn(error)),
  };
};
