import type { Cache } from '../../core/cache/cache.ts';
import { notify, type Entry } from '../../core/cache/entry.ts';
import { selectKeys } from '../../core/cache/selection.ts';
import type { ClientState } from '../../core/send/client-types.ts';
import { titleOf } from '../../core/send/error.ts';
import type { Method } from '../../core/send/method.ts';
import { entryKeyOf } from '../../core/send/place.ts';
import { isolate } from '../../core/values/callbacks.ts';
import { stampNow } from '../../core/values/stamp.ts';
import { Copies, UNSURVEYED } from './copies.ts';
import { outranks } from './field.ts';
import { patch, type Patched } from './patch.ts';
import { Register, type Holding } from './register.ts';
import { survey, type Labeller } from './survey.ts';

/** Among the causes of a refetch, says that a record led to it. Its answer then has nobody fetch again, or it might never end. */
export const BY_RECORD = 'record';

const LEAST_ANSWERS_KEPT = 100;

export interface Arrival extends Omit<Holding, 'records'> {
  /** Set if the data is, or is about to be, this entry's own. */
  entry?: Entry;
  source: 'network' | 'cache' | 'edit';
  /** Whether it was fetched because of a record. */
  isReaction?: boolean;
}

const reasonFor = (cause?: Method): string =>
  `records: one of its records has changed ${cause ? `in ${titleOf(cause)}` : 'elsewhere'}`;

/** Keeps the responses that hold a record alike, in one client's memory. */
export class Keeper {
  readonly #state: ClientState;
  readonly #cache: Cache;
  readonly #copies: Copies;
  #register: Register;
  /** What the app has set and no send has read, so that it is not known who it is for. */
  readonly #unclaimed = new Map<Entry, Method>();

  constructor(state: ClientState, maxEntries: number) {
    const createRegister = (): Register => new Register(Math.max(maxEntries, LEAST_ANSWERS_KEPT));
    this.#state = state;
    this.#cache = state.cache;
    this.#copies = new Copies(state);
    this.#register = createRegister();
    const { events } = state;
    events.on('evicted', ({ entry }) => {
      this.#register.hold(entry);
      this.#unclaimed.delete(entry);
    });
    events.on('cleared', () => {
      this.#register = createRegister();
      this.#copies.forget();
    });
    events.on('invalidated', ({ selection }) => {
      const records = this.#copies.hear(selection);
      this.#register.unlearn(records);
      return this.#refetch([...this.#register.holdersOf(records).keys()]);
    });
    events.on('edited', ({ entry, method }) => this.#takeAgain(entry, 'edit') ?? this.#keepUnclaimed(entry, method));
    events.on('stored', ({ entry, source }) => {
      const holding = this.#register.holdingOf(entry);
      // Keeping an answer makes a copy of it, in which the parts that did not change are the earlier ones.
      if (holding && source === 'network') holding.data = entry.confirmed.data;
      return source === 'render' && this.#takeAgain(entry, 'cache');
    });
  }

  /** Whether the entry's data has been through `take`. */
  knows(entry: Entry): boolean {
    return this.#register.holdingOf(entry)?.data === entry.confirmed.data;
  }

  /** What the app has set for the current user counts as being for the first audience that an answer comes for. */
  claim(labellerFor: (method: Method) => Labeller): void {
    for (const [entry, method] of this.#unclaimed) {
      if (entryKeyOf(method) !== entry.key) continue;
      const { data, asOf = 0 } = entry.confirmed;
      this.take({ entry, method, data, labelOf: labellerFor(method), asking: { at: asOf }, source: 'edit' });
    }
  }

  /** Gives the data with what is newer in it, and has every other holder show what is newer in the data. */
  take(arrival: Arrival): { data: unknown; work: Promise<unknown> } {
    const { entry, source, method, labelOf, asking } = arrival;
    const register = this.#register;
    if (entry) this.#unclaimed.delete(entry);
    const { records, findings } = survey(arrival.data, labelOf);
    const holding: Holding = { method, labelOf, asking, records, data: arrival.data };
    const newest = findings.filter(finding => {
      const field = register.fieldOf(finding.record, finding.path);
      return !field || !outranks(field, finding, asking);
    });
    const isRumoured = this.#copies.isRumoured(records, asking.at);
    const isBelieved = source !== 'edit' && !isRumoured;
    const { changed, edited } = register.learn(isBelieved ? holding : { ...holding, records: new Set() }, findings);
    const own = newest.length < findings.length ? this.#patch(holding, arrival.data) : undefined;
    const data = own ? own.data : arrival.data;
    if (entry) this.#settle(entry, holding, data, source);
    // Afterwards, since an answer from the network is kept only now.
    if (entry && (own?.isIncomplete || isRumoured)) queueMicrotask(() => void this.#refetch([entry], method));

    const differing = this.#copies.compare(isBelieved ? newest : []);
    // A write may have changed what only another tab holds.
    const doubtful = method.isRead ? differing : records;
    const dropped = source === 'network' && this.#copies.drop(changed, doubtful, method, entry, reasonFor(method));
    const others = [...register.holdersOf([...changed, ...edited])].filter(([other]) => other !== entry);
    const wrong = others.filter(([other, held]) => !this.#update(other, held, method)).map(([other]) => other);
    const refetched = !arrival.isReaction && this.#refetch(wrong, method);
    const outdated = new Map([...others, ...(dropped && this.#hasStores ? register.holdersOf(doubtful) : [])]);
    if (entry && source === 'edit') outdated.set(entry, holding);
    else if (entry) outdated.delete(entry);
    const renewed = [...outdated].map(([other, held]) => this.#copies.renew(other, held.method));
    return { data, work: Promise.all([dropped, refetched, ...renewed]) };
  }

  get #hasStores(): boolean {
    return Boolean(this.#cache.levels.l1 ?? this.#cache.levels.l2);
  }

  #takeAgain(entry: Entry, source: 'edit' | 'cache'): Promise<unknown> | undefined {
    const holding = this.#register.holdingOf(entry);
    const { data, asOf = 0 } = entry.confirmed;
    return (
      holding &&
      this.take({ ...holding, entry, data, source, asking: { at: source === 'edit' ? stampNow() : asOf } }).work
    );
  }

  #keepUnclaimed(entry: Entry, method: Method): Promise<unknown> | undefined {
    this.#unclaimed.set(entry, method);
    entry.storedLabels = [UNSURVEYED];
    return this.#copies.renew(entry, method);
  }

  #settle(entry: Entry, holding: Holding, data: unknown, source: Arrival['source']): void {
    this.#hold(entry, holding, data);
    if (source === 'edit') this.#register.noteEdit(holding.records);
    if (source !== 'network' && data !== holding.data) this.#show(entry, data, holding.method);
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
    this.#cache.http?.label(entry.key, records);
  }

  /** Gives whether the entry is now right, or is being fetched. */
  #update(entry: Entry, holding: Holding, cause: Method): boolean {
    let isRight = false;
    void isolate(() => {
      const { status, data: before } = entry.confirmed;
      const { data, isIncomplete } = this.#patch(holding, before);
      // A list that has been edited takes nothing from its entries, which are invalid, until it fetches them.
      const mayBeUnheeded = status === 'invalid' && !entry.layers && entry.flights.length === 0;
      isRight = !isIncomplete && (data === before || !mayBeUnheeded);
      if (data === before) return;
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
    void this.#state.events.emit({ type: 'patched', entry, cause });
    notify([entry], 'set');
  }

  #refetch(entries: Entry[], cause?: Method): Promise<unknown> | undefined {
    if (entries.length === 0) return undefined;
    const selection = { ...selectKeys(entries.map(entry => entry.key)), causes: [BY_RECORD], reason: reasonFor(cause) };
    return this.#cache.invalidate(selection, { isLocal: true });
  }
}
