import type { ClientState } from '../client-state.ts';
import type { Method } from '../method.ts';
import { addLabels, hold, notify, type Entry } from './entries.ts';
import { labelsOf } from './labels.ts';
import { ifUsable, policyOf, toCached, type Cached } from './policy.ts';

/** The stores that this method is cached in: the app's own L1, then L2. Either may be missing. */
export const levelsOf = (entry: Entry, method: Method): ClientState['levels'] => {
  const { expire, mode } = policyOf(method);
  return entry.state.levels.slice(0, mode === 'restore' ? 2 : expire ? 1 : 0);
};

/** Writes an answer to the stores, with each level's own lifetime. */
export const persist = (
  entry: Entry,
  method: Method,
  answer: Cached,
  askedAt: number,
  levels = levelsOf(entry, method),
): Promise<unknown> =>
  Promise.all(
    levels.map(async (level, index) => {
      if (!level) return;
      const cached = index ? toCached(method, 'restore', answer) : answer;
      const keepUntil = Math.min(cached.expiresAt! + policyOf(method).staleFor!, 8.64e15);
      await level.write(entry.key, { ...cached, labels: entry.labels, askedAt }, keepUntil);
    }),
  );

/** Looks for an answer in the stores, and brings it into memory. */
export const restore = async (entry: Entry, method: Method, variant?: string): Promise<Cached | undefined> => {
  const before = entry.cached;
  const [ownL1] = entry.state.levels;
  for (const level of levelsOf(entry, method)) {
    const stored = level && (await level.read(entry.key));
    // Whatever happened to the entry meanwhile is newer than what the store gave.
    if (entry.cached !== before) return ifUsable(entry.cached, method, variant);
    // A write could have passed by an entry that was stored without this method's `hitSource`.
    if (stored && ifUsable(stored, method, variant) && labelsOf(method).every(label => stored.labels.includes(label))) {
      const cached = toCached(method, 'memory', stored);
      cached.expiresAt = Math.min(cached.expiresAt!, stored.expiresAt!);
      addLabels(entry, stored.labels);
      hold(entry, cached);
      if (level !== ownL1) void persist(entry, method, cached, stored.askedAt, [ownL1]);
      notify([entry], 'fetched');
      return { ...stored, data: entry.cached.data };
    }
  }
  return undefined;
};
