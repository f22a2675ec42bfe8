import type { Cache } from './cache.ts';
import { claim, isFor, isUsable, toContent, type Cached, type Content, type Data } from './content.ts';
import { notify, type Entry } from './entry.ts';
import { isRecordLabel, type Label } from './labels.ts';
import { expiryOf, NEVER, type Expiries, type Policy } from './policy.ts';
import { selectKeys } from './selection.ts';
import type { Level, Levels, StoredEntry } from './store.ts';

/** Where one request's answer is kept, and for how long. */
export interface Slot {
  cache: Cache;
  entry: Entry;
  /** Missing if the request is not cached. */
  policy: Policy | undefined;
}

/** The stores that a request is cached in. */
export const levelsOf = ({ cache, policy }: Slot): Levels => ({
  l1: policy?.usesOwnL1 ? cache.levels.l1 : undefined,
  l2: policy?.mode === 'restore' ? cache.levels.l2 : undefined,
});

/** Writes data to the stores, with each level's own lifetime. Gives nothing if there is nothing to wait for. */
export const persist = (
  { entry, policy }: Slot,
  { l1, l2 }: Levels,
  { data, variant, isPrivate, httpStatus }: Data,
  expiries: Expiries,
  askedAt: number,
): Promise<unknown> | undefined => {
  if (!policy || !(l1 || l2)) return undefined;
  // What the stores have is older.
  if (isPrivate)
    return Promise.all([l1, l2].flatMap(level => level?.remove([entry.key], selectKeys([entry.key])) ?? []));
  // Data that a level is not to keep is written as expired, since it has to replace what is there.
  const write = (level: Level | undefined, expiresAt = 0): Promise<unknown> | undefined => {
    const stored: StoredEntry = {
      data,
      variant,
      expiresAt,
      tag: policy.tag,
      labels: [...new Set([...entry.labels, ...(entry.storedLabels ?? [])])],
      askedAt,
    };
    if (httpStatus) stored.httpStatus = httpStatus;
    return level?.write(entry.key, stored, Math.min(expiresAt + policy.staleFor, NEVER));
  };
  if (l2) entry.storedUntil = expiries.restore;
  return Promise.all([write(l1, expiries.memory), write(l2, expiries.restore)]);
};

/** What a request is known by in stored records. */
export interface Variants {
  variant: string;
  /** The same by the weak digest, which older records of a server have. */
  weak(): string;
}

export const readStored = async (
  level: Level,
  key: string,
  asked?: Variants,
): Promise<(Cached & { labels: Label[]; askedAt: number }) | undefined> => {
  const stored = await level.read(key);
  if (!stored) return undefined;
  const isWeak = asked && !isFor(stored, asked.variant) && stored.variant === asked.weak();
  return { ...stored, status: 'cached', variant: isWeak ? asked.variant : stored.variant };
};

/** The content, if this request may be given it. */
export const take = (content: Content | undefined, policy?: Policy, variant?: string): Cached | undefined => {
  if (!isUsable(content, policy, variant)) return undefined;
  claim(content, variant);
  return content;
};

/** Looks for an answer in the stores, and brings it into memory. `labels` are those that the request needs it to have. */
export const restore = async (slot: Slot, labels: Label[], asked: Variants): Promise<Cached | undefined> => {
  const { cache, entry, policy } = slot;
  const { variant } = asked;
  const levels = levelsOf(slot);
  const before = entry.shown;
  if (before.status === 'invalid' && before.skipsStores) return undefined;
  for (const source of ['l1', 'l2'] as const) {
    const level = levels[source];
    if (!level) continue;
    const stored = await readStored(level, entry.key, asked);
    // A write could have passed by an entry that was stored without this request's `hitSource`.
    const isFound = stored && take(stored, policy, variant) && labels.every(label => stored.labels.includes(label));
    const ownExpiry = isFound ? await expiryOf(policy, 'memory') : undefined;
    // Whatever happened to the entry meanwhile is newer than what the store gave.
    if (entry.shown !== before) return take(entry.shown, policy, variant);
    if (!isFound) continue;

    const memory = ownExpiry && Math.min(ownExpiry, stored.expiresAt);
    cache.open(
      entry.key,
      stored.labels.filter(label => !isRecordLabel(label)),
    );
    entry.hold(toContent({ ...stored, asOf: stored.askedAt }, memory, policy?.tag));
    if (source === 'l2') entry.storedUntil = stored.expiresAt;
    if (source === 'l2') void persist(slot, { l1: levels.l1 }, stored, { memory }, stored.askedAt);
    void cache.events.emit({ type: 'stored', entry, source });
    notify([entry], 'fetched');
    return { ...stored, data: entry.shown.data };
  }
  return undefined;
};
