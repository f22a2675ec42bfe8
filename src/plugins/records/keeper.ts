import type { Cache } from '../../core/cache/cache.ts';
import { notify, type Entry } from '../../core/cache/entry.ts';
import { isRecordLabel, type Label } from '../../core/cache/labels.ts';
import { selectKeys, type Selection } from '../../core/cache/selection.ts';
import { levelsOf, persist } from '../../core/cache/stored.ts';
import type { ClientState } from '../../core/send/client-types.ts';
import { titleOf } from '../../core/send/error.ts';
import type { Method } from '../../core/send/method.ts';
import { policyOf } from '../../core/send/settings.ts';
import { isolate } from '../../core/values/callbacks.ts';
import { setLatest } from '../../core/values/latest.ts';
import { outranks } from './field.ts';
import { patch, type Patched } from './patch.ts';
import { Register, type Holding, type Lesson } from './register.ts';
import { stampNow } from './stamp.ts';
import { survey } from './survey.ts';

/** Among the causes of a refetch, says that a record led to it. Its answer then has nobody fetch again, or it might never end. */
export const BY_RECORD = 'record';

/** For how many records it is remembered that they have changed elsewhere. */
const MOST_RUMOURS = 1000;

export interface Arrival extends Omit<Holding, 'records'> {
  /** Set if the data is, or is about to be, this entry's own. */
  entry?: Entry;
  source: 'network' | 'cache' | 'edit';
  /** Whether it was fetched because of a record. */
  isReaction?: boolean;
}

/** Keeps the copies of each record alike, in one client's memory and stores. */
export class Keeper {
  readonly #state: ClientState;
  readonly #cache: Cache;
  #register = new Register();
  /** When each record was last said to have changed, in another tab or on the server. */
  readonly #rumours = new Map<Label, number>();
  readonly #ownSelections = new WeakSet<Selection>();

  constructor(state: ClientState) {
    this.#state = state;
    this.#cache = state.cache;
    const { events } = state;
    events.on('evicted', ({ entry }) => this.#register.hold(entry));
    events.on('cleared', () => void (this.#register = new Register()));
    events.on('invalidated', ({ selection }) => this.#hear(selection));
    events.on('stored', ({ entry, source }) => {
      const holding = this.#register.holdingOf(entry);
      // Keeping an answer makes a copy of it, in which the parts that did not change are the earlier ones.
      if (holding && source === 'network') holding.data = entry.confirmed.data;
      if (!holding || (source !== 'edit' && source !== 'render')) return;
      const asking = { at: source === 'edit' ? stampNow() : (entry.confirmed.asOf ?? 0) };
      return this.take({
        ...holding,
        asking,
        entry,
        data: entry.confirmed.data,
        source: source === 'edit' ? source : 'cache',
      }).work;
    });
  }

  /** Whether the entry's data has been through `take`. */
  knows(entry: Entry): boolean {
    return this.#register.holdingOf(entry)?.data === entry.confirmed.data;
  }

  /** Gives the data with what is newer in it, and has every other holder show what is newer in the data. */
  take(arrival: Arrival): { data: unknown; work: Promise<unknown> } {
    const { entry, source, method, labelOf, asking } = arrival;
    const register = this.#register;
    const { records, findings } = survey(arrival.data, labelOf);
    const holding: Holding = { method, labelOf, asking, records, data: arrival.data };
    const isBehind = findings.some(finding => {
      const field = register.fieldOf(finding.record, finding.path);
      return field !== undefined && outranks(field, finding, asking);
    });
    const isRumoured = [...records].some(record => (this.#rumours.get(record) ?? 0) > asking.at);
    const lesson: Lesson =
      source === 'edit' || isRumoured ? { changed: new Set(), unknown: new Set() } : register.learn(holding, findings);
    const own = isBehind ? this.#patch(holding, arrival.data) : { data: arrival.data, isIncomplete: false };
    const others = register.holdersOf(lesson.changed);
    if (entry) {
      others.delete(entry);
      this.#hold(entry, holding, own.data);
      if (source === 'edit') register.noteEdit(records);
      if (source !== 'network' && own.data !== arrival.data) this.#show(entry, own.data, method);
      // Afterwards, since an answer from the network is kept only now.
      if (own.isIncomplete || isRumoured) queueMicrotask(() => void this.#refetch([entry], method));
    }

    const removed = source === 'network' ? this.#outdateCopies(lesson, arrival) : undefined;
    const unshown = [...others].flatMap(([other, held]) => (this.#update(other, held, method) ? [] : other));
    const refetched = arrival.isReaction ? undefined : this.#refetch(unshown, method);
    const outdated = source === 'network' ? register.holdersOf([...lesson.changed, ...lesson.unknown]) : others;
    if (entry && source === 'network') outdated.delete(entry);
    if (entry && source === 'edit') outdated.set(entry, holding);
    const stored =
      removed || source !== 'network' ? [...outdated].map(([other, held]) => this.#store(other, held.method)) : [];
    return { data: own.data, work: Promise.all([removed, refetched, ...stored]) };
  }

  #patch({ labelOf, asking }: Holding, data: unknown): Patched {
    return patch(data, labelOf, (record, path, own) => {
      const field = this.#register.fieldOf(record, path);
      return field && outranks(field, own, asking) ? field : undefined;
    });
  }

  /** A patch may have put one record in another's place. */
  #hold(entry: Entry, holding: Holding, data: unknown): void {
    const records = data === holding.data ? holding.records : survey(data, holding.labelOf).records;
    this.#register.hold(entry, { ...holding, records, data });
    entry.storedLabels = [...records];
  }

  /** Gives whether the entry is now right, and its hooks know. */
  #update(entry: Entry, holding: Holding, cause: Method): boolean {
    let isRight = false;
    void isolate(() => {
      const { status, data: before } = entry.confirmed;
      const { data, isIncomplete } = this.#patch(holding, before);
      // A list that has been edited shows other rows than its entries have, which are invalid.
      const isHidden = status === 'invalid' && !entry.layers;
      isRight = isHidden ? data === before || entry.flights.length > 0 : !isIncomplete;
      if (data === before || isHidden) return;
      this.#hold(entry, holding, data);
      this.#show(entry, data, cause);
    });
    return isRight;
  }

  /** It stays as fresh as it was, and under its layers. */
  #show(entry: Entry, data: unknown, cause: Method): void {
    const content = { ...entry.confirmed, data };
    if (entry.layers) entry.layers.confirm(content, false);
    else entry.replace(content);
    this.#cache.http?.outdate([entry.key], selectKeys([]));
    void this.#state.events.emit({ type: 'patched', entry, cause });
    notify([entry], 'set');
  }

  #store(entry: Entry, method: Method): Promise<unknown> | undefined {
    const content = entry.confirmed;
    if (content.status !== 'cached') return undefined;
    const slot = { cache: this.#cache, entry, policy: policyOf(method) };
    const expiries = { memory: content.expiresAt, restore: content.expiresAt };
    return persist(slot, levelsOf(slot), content, expiries, content.asOf ?? 0);
  }

  /** Memory cannot patch what only a store or another tab has, so that goes. */
  #outdateCopies({ changed, unknown }: Lesson, { method, isReaction }: Arrival): Promise<unknown> | undefined {
    const { l1, l2 } = this.#cache.levels;
    const isNews = !method.isRead || (changed.size > 0 && !isReaction);
    const labels = [...new Set([...changed, ...unknown])];
    if (labels.length === 0 || !(isNews || l1 || l2)) return undefined;
    const selection = { labels, causes: method.isRead ? [] : undefined, reason: reasonFor(method) };
    this.#ownSelections.add(selection);
    return this.#cache.invalidate(selection, { isLocal: !isNews });
  }

  #refetch(entries: Entry[], cause?: Method): Promise<unknown> | undefined {
    const selection = { ...selectKeys(entries.map(entry => entry.key)), causes: [BY_RECORD], reason: reasonFor(cause) };
    return entries.length > 0 ? this.#cache.invalidate(selection, { isLocal: true }) : undefined;
  }

  #hear(selection: Selection): Promise<unknown> | undefined {
    const records = this.#ownSelections.has(selection) ? [] : selection.labels.filter(isRecordLabel);
    for (const record of records) setLatest(this.#rumours, record, stampNow(), MOST_RUMOURS);
    this.#register.unlearn(records);
    return this.#refetch([...this.#register.holdersOf(records).keys()]);
  }
}

const reasonFor = (cause?: Method): string =>
  `records: one of its records has changed ${cause ? `in ${titleOf(cause)}` : 'elsewhere'}`;
