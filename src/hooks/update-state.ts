import { applyUpdater, putData, withCached, withEntry, type Updater } from '../core/cache/edit.ts';
import type { Entry } from '../core/cache/entries.ts';
import { invalidate } from '../core/cache/invalidate.ts';
import { confirmedOf } from '../core/cache/overlay.ts';
import type { Cached } from '../core/cache/policy.ts';
import { methodsOf, type Target } from '../core/cache/targets.ts';
import type { Method } from '../core/method.ts';
import type { HookObserver } from './follower.ts';

/** An updater for the data, and for any of the hooks' `managedStates` by name. */
export interface StateUpdaters<Data> {
  data?: Updater<Data>;
  [state: string]: ((value: never) => unknown) | undefined;
}

const callSetter = (state: unknown, updater: (value: unknown) => unknown): void =>
  (state as [value: unknown, set: (updater: unknown) => void])[1](updater);

/** Returns whether any hook had one of the states. */
const updateManagedStates = (entry: Entry, updaters: StateUpdaters<unknown>): boolean => {
  let hasUpdated = false;
  for (const { host } of [...(entry.observers ?? [])] as HookObserver[]) {
    for (const [name, state] of Object.entries(host?.options.managedStates ?? {})) {
      if (!Object.hasOwn(updaters, name)) continue;
      (host!.change ?? callSetter)(state, value => applyUpdater(updaters[name] as Updater<unknown>, value));
      hasUpdated = true;
    }
  }
  return hasUpdated;
};

/** Returns whether there was any data. */
const updateData = async (
  entry: Entry,
  method: Method,
  updater: Updater<unknown>,
  variant?: string,
): Promise<boolean> => {
  const edit = async (cached?: Cached): Promise<boolean> => {
    if (!cached) return false;
    const stored = putData(entry, method, { ...cached, data: applyUpdater(updater, cached.data) }, 'pushed');
    // An edit of invalid data is worth showing, but is still invalid.
    await (cached.expiresAt === undefined ? invalidate(entry.state, { labels: [] }, [entry]) : stored);
    return true;
  };
  // What is on screen can be edited even if it has expired, or was never cached.
  const isOnScreen =
    entry.cached.data !== undefined && [...(entry.observers ?? [])].some((observer: HookObserver) => observer.host);
  return isOnScreen ? edit(confirmedOf(entry)) : withCached(entry, method, { variant }, edit);
};

/** Edits the data of each target in the cache and in the mounted hooks. Resolves with whether there was any. */
export const updateState = async <Data>(
  target: Target<Data>,
  updater: Updater<NoInfer<Data>> | StateUpdaters<NoInfer<Data>>,
): Promise<boolean> => {
  const { data: dataUpdater, ...updaters } = (
    typeof updater === 'function' ? { data: updater } : updater
  ) as StateUpdaters<unknown>;
  const results = await Promise.all(
    methodsOf(target).map(method =>
      withEntry(method, async (entry, variant) => {
        const hasManaged = updateManagedStates(entry, updaters);
        return (!!dataUpdater && (await updateData(entry, method, dataUpdater, variant))) || hasManaged;
      }),
    ),
  );
  return results.includes(true);
};
