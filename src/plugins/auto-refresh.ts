import type { Cache } from '../core/cache/cache.ts';
import { isFresh, type Content } from '../core/cache/content.ts';
import type { Entry } from '../core/cache/entry.ts';
import { selectKeys } from '../core/cache/selection.ts';
import { hooksOn, isLive } from '../core/client/on-screen.ts';
import { isAbort } from '../core/send/error.ts';
import type { Method } from '../core/send/method.ts';
import { entryKeyOf } from '../core/send/place.ts';
import type { Plugin } from '../core/send/plugin.ts';
import { FLAG, readOptions, TIME } from '../core/values/options.ts';
import { weakly, type Weak } from '../core/values/weak.ts';
import { isOnline, isVisible, watchEnvironment, type EnvironmentEvent } from '../timing/environment.ts';

export interface AutoRefreshOptions {
  /** Refreshes when the page is shown or focused again. Default: true. */
  focus?: boolean;
  /** Refreshes when the network is back. Default: true. */
  network?: boolean;
  /** How old a read must be for that, in ms. Default: its own lifetime in the cache. */
  olderThan?: number;
}

const REASONS: Record<EnvironmentEvent, string> = {
  focus: 'autoRefresh: the window gained focus',
  visibility: 'autoRefresh: the page was shown again',
  network: 'autoRefresh: the network came back',
};

const entryOf = (method: Method): Entry | undefined => method.client.state().cache.entries.get(entryKeyOf(method));

/**
 * Refreshes the reads on screen that are old or have failed, when the user or the network comes back.
 * `meta: { autoRefresh: false }` leaves a method out.
 *
 * @example
 * const client = createClient({ plugins: [autoRefresh({ olderThan: 30_000 })] });
 */
export const autoRefresh = (given?: AutoRefreshOptions): Plugin => {
  const rules = { focus: FLAG, network: FLAG, olderThan: TIME };
  const { focus = true, network = true, olderThan } = readOptions<AutoRefreshOptions>('autoRefresh', rules, given, {});
  const failed = new WeakSet<Entry>();
  /** For the content of an entry that is being refreshed, the answer that it has put aside. */
  const putAside = new WeakMap<Content, Content>();

  const isOld = ({ confirmed }: Entry): boolean => {
    // Its hook was aborted, or its user has left.
    if (confirmed.status === 'empty') return false;
    if (olderThan !== undefined) return Date.now() - (confirmed.asOf ?? 0) >= olderThan;
    return confirmed.status !== 'cached' || !isFresh(confirmed);
  };

  const isDue = (entry: Entry, event: EnvironmentEvent): boolean => {
    const isWanted = hooksOn(entry).some(
      ({ method, host }) =>
        isLive(method, host.options) && method.meta?.autoRefresh !== false && method.config.plugins.includes(plugin),
    );
    // An optimistic write fetches its entry again when it ends.
    if (!isWanted || entry.layers) return false;
    // A request that left without a network may hang, or be about to fail.
    return entry.flights.length > 0 ? event === 'network' : failed.has(entry) || isOld(entry);
  };

  const refresh = (cache: Cache, event: EnvironmentEvent): void => {
    const due = [...cache.entries.values()].filter(entry => isDue(entry, event));
    const answers = new Map(due.map(entry => [entry, entry.confirmed]));
    const keys = due.map(entry => entry.key);
    // With causes, as for a read, and no stores: nothing is known to have changed, and they serve when offline.
    const selection = { ...selectKeys(keys), causes: [], reason: REASONS[event] };
    if (keys.length > 0) void cache.invalidate(selection, { levels: [], isLocal: true });
    for (const [entry, answer] of answers) if (answer.status === 'cached') putAside.set(entry.confirmed, answer);
  };

  /** The cache is held weakly, since the window outlives it. */
  const watch = (reference: Weak<Cache>): void => {
    // A network that came back while the page was hidden counts once that is shown.
    let hasMissedNetwork = false;
    const unwatch = watchEnvironment(event => {
      const cache = reference.deref();
      if (!cache) return unwatch();
      hasMissedNetwork ||= network && event === 'network';
      if (!isVisible() || !isOnline()) return;
      const trigger = hasMissedNetwork ? 'network' : focus && event !== 'network' && event;
      hasMissedNetwork = false;
      if (trigger) refresh(cache, trigger);
    });
  };

  const plugin: Plugin = {
    name: 'autoRefresh',
    setup(client) {
      if (!client.options.ssr) watch(weakly(client.state().cache));
    },
    onSuccess({ fromCache }, method) {
      const entry = fromCache ? undefined : entryOf(method);
      if (entry) failed.delete(entry);
    },
    onError(error, method) {
      const entry = isAbort(error) ? undefined : entryOf(method);
      if (!entry) return;
      failed.add(entry);
      // It is as good as it was.
      const answer = putAside.get(entry.confirmed);
      if (answer && !entry.layers) entry.replace(answer);
    },
  };
  return plugin;
};
