import { isSelected, type Selection } from '../../core/cache/selection.ts';
import type { Level, StoredEntry } from '../../core/cache/store.ts';
import type { ClientState } from '../../core/send/client-types.ts';
import { setLatest } from '../../core/values/latest.ts';

interface Invalidation {
  at: number;
  keys: string[];
  selection: Selection;
}

const HISTORY_LENGTH = 1000;

const guarded = new WeakMap<ClientState, Level>();

const hits = ({ keys, selection }: Invalidation, key: string, { labels }: StoredEntry): boolean =>
  keys.includes(key) || isSelected(selection, labels);

const guard = (shared: ClientState, l2: Level): Level => {
  const history: Invalidation[] = [];
  /** For the keys stored lately, when what they hold was asked for. */
  const stored = new Map<string, number>();
  let forgottenUntil = 0;

  shared.events.on('invalidated', ({ keys, selection, isLocal }) => {
    // Every read that succeeds is an invalidation too, which seldom hits anything and would crowd out the writes.
    if (isLocal || (selection.causes && keys.length === 0)) return;
    history.push({ at: Date.now(), keys, selection });
    if (history.length > HISTORY_LENGTH) forgottenUntil = history.shift()?.at ?? forgottenUntil;
  });

  const isOutdated = (key: string, entry: StoredEntry): boolean =>
    entry.askedAt <= forgottenUntil ||
    entry.askedAt < (stored.get(key) ?? 0) ||
    history.some(each => each.at >= entry.askedAt && hits(each, key, entry));

  return {
    read: key => l2.read(key),
    async write(key, entry, keepUntil) {
      if (isOutdated(key, entry)) return;
      setLatest(stored, key, entry.askedAt, HISTORY_LENGTH);
      await l2.write(key, entry, keepUntil);
    },
    // The shared state removes it.
    remove: async () => undefined,
  };
};

/**
 * A client's L2 as request scopes use it. One scope's write cannot see another's read in flight,
 * so what such a read would store is checked against the invalidations and newer answers since it started.
 */
export const guardedL2 = (shared: ClientState): Level | undefined => {
  const { l2 } = shared.cache.levels;
  if (l2 && !guarded.has(shared)) guarded.set(shared, guard(shared, l2));
  return guarded.get(shared);
};
