import { allOf } from '../values/callbacks.ts';
import { isHandedOver } from './content.ts';
import { Entry, notify } from './entry.ts';
import { HttpCacheLog } from './http-cache.ts';
import { LabelIndex } from './label-index.ts';
import { SOURCE_KEY, type Label } from './labels.ts';
import { isForAll, type Selection } from './selection.ts';
import type { Level, Levels } from './store.ts';

export type CacheEvent =
  /** `keys` are those of the entries hit in memory, and any that it named. The invalidation waits for its listeners. */
  | { type: 'invalidated'; keys: string[]; selection: Selection; isLocal: boolean; at: number }
  /** Follows the invalidation of `client.clear()`, which waits for these listeners too. */
  | { type: 'cleared' }
  | { type: 'evicted'; entry: Entry }
  /** An entry has taken new data. */
  | { type: 'stored'; entry: Entry; source: 'network' | 'edit' | 'render' | keyof Levels };

interface CacheEvents {
  emit(event: CacheEvent): Promise<unknown>[];
  isHeard(type: CacheEvent['type']): boolean;
}

export interface Reach {
  /** Default: both. */
  levels?: (Level | undefined)[];
  /** Whether it is no news to other tabs and processes. Default: false. */
  isLocal?: boolean;
  /** When the data changed, for news that comes late. Default: now. */
  at?: number;
  /** Tells the entries in memory that are known to be newer than that. */
  spares?: (entry: Entry) => boolean;
  /** Whether the data may be another user's, and so leaves the screen. Unlike a clear, it ends nothing else. */
  withdraws?: boolean;
}

const isSpared = ({ key, labels }: Entry, causes: string[]): boolean =>
  causes.some(cause => cause === key || labels.includes(cause));

/** One client's entries in memory, and the levels behind them. */
export class Cache {
  readonly entries = new Map<string, Entry>();
  readonly levels: Levels;
  readonly events: CacheEvents;
  /** Only a browser has an HTTP cache, and only a browser has a `location`. */
  readonly http = typeof location === 'undefined' ? undefined : new HttpCacheLog();
  /** When anything but a read last invalidated something, be it in memory or not. */
  outdatedAt = 0;
  readonly #index = new LabelIndex<Entry>();
  /** The entries that nothing uses, which are the ones to evict, least recently used first. */
  readonly #idle = new Set<Entry>();
  readonly #maxIdle: number;
  #lastIdle: Entry | undefined;

  constructor(levels: Levels, events: CacheEvents, maxIdle: number) {
    this.levels = levels;
    this.events = events;
    this.#maxIdle = maxIdle;
  }

  /** Whether a request could invalidate anything here by its key, or that is of interest to a listener. */
  get heedsKeys(): boolean {
    const { l1, l2 } = this.levels;
    const isSomeSource = this.#index.hasKind(SOURCE_KEY) || Boolean(this.http?.hasKind(SOURCE_KEY));
    return Boolean(l1 || l2) || isSomeSource || this.events.isHeard('invalidated');
  }

  /** The entry of a key, made if need be, which from now on answers to these labels too. */
  open(key: string, labels: readonly Label[]): Entry {
    let entry = this.entries.get(key);
    if (!entry) {
      entry = new Entry(key, this);
      this.entries.set(key, entry);
    }
    for (const label of labels) {
      if (entry.labels.includes(label)) continue;
      entry.labels = entry.labels.concat(label);
      this.#index.add(label, entry);
    }
    return entry;
  }

  /** Once nothing uses an entry, it becomes the most recent of the idle ones, or goes if it has nothing to give. */
  review(entry: Entry): void {
    if (entry.isInUse) this.#leaveIdle(entry);
    else if (entry.confirmed.status !== 'cached' && !isHandedOver(entry.confirmed)) this.#evict(entry);
    // Moving one item to the end of a set again and again is slow.
    else if (entry !== this.#lastIdle && this.entries.get(entry.key) === entry) this.#makeIdle(entry);
  }

  /** Invalidates entries in memory at once, and gives the work that the stores and the listeners then have. */
  invalidate(selection: Selection, reach: Reach = {}): Promise<unknown> | undefined {
    const { levels = [this.levels.l1, this.levels.l2], isLocal = false, at = Date.now(), spares, withdraws } = reach;
    const { clears, causes } = selection;
    const hit = spares ? this.#select(selection).filter(entry => !spares(entry)) : this.#select(selection);
    const loss = clears ? 'cleared' : withdraws ? 'withdrawn' : undefined;
    const skipsStores = levels.length === 0;
    if (!causes) this.outdatedAt = Math.max(this.outdatedAt, at);
    for (const entry of hit) {
      const { data, isPrivate, asOf = at } = entry.shown;
      entry.outdateFlights();
      entry.replace(
        loss
          ? { status: 'empty' }
          : { status: 'invalid', data, isPrivate, causes, skipsStores, asOf: Math.max(asOf, at) },
      );
    }
    const absent = selection.keys?.filter(key => !this.entries.has(key)) ?? [];
    const keys = hit.map(entry => entry.key).concat(absent);
    this.http?.outdate(keys, selection);
    // The removal is queued before hooks hear of it, so that a refetch cannot read the stores ahead of it.
    const work: unknown[] = levels.map(level => level?.remove(keys, selection));
    work.push(...this.events.emit({ type: 'invalidated', keys, selection, isLocal, at }));
    if (clears) work.push(...this.events.emit({ type: 'cleared' }));
    notify(hit, loss ?? 'invalidated');
    return allOf(work);
  }

  #select(selection: Selection): Entry[] {
    if (isForAll(selection)) return [...this.entries.values()];
    const selected = this.#index.select(selection);
    if (selection.causes) for (const entry of selected) if (isSpared(entry, selection.causes)) selected.delete(entry);
    for (const key of selection.keys ?? []) {
      const entry = this.entries.get(key);
      if (entry) selected.add(entry);
    }
    return [...selected];
  }

  #makeIdle(entry: Entry): void {
    this.#idle.delete(entry);
    this.#idle.add(entry);
    this.#lastIdle = entry;
    if (this.#idle.size <= this.#maxIdle) return;
    const [oldest = entry] = this.#idle;
    this.#evict(oldest);
  }

  #leaveIdle(entry: Entry): void {
    this.#idle.delete(entry);
    if (this.#lastIdle === entry) this.#lastIdle = undefined;
  }

  #evict(entry: Entry): void {
    // A request that ends late may still hold an entry that another has replaced.
    if (this.entries.get(entry.key) !== entry) return;
    this.entries.delete(entry.key);
    this.#leaveIdle(entry);
    for (const label of entry.labels) this.#index.delete(label, entry);
    if (this.events.isHeard('evicted')) void this.events.emit({ type: 'evicted', entry });
  }
}
