import type { Cache } from '../../core/cache/cache.ts';
import type { Entry } from '../../core/cache/entry.ts';
import { isRecordLabel, recordLabel, type Label } from '../../core/cache/labels.ts';
import type { Selection } from '../../core/cache/selection.ts';
import { levelsOf, persist } from '../../core/cache/stored.ts';
import type { ClientState } from '../../core/send/client-types.ts';
import type { Method } from '../../core/send/method.ts';
import { policyOf } from '../../core/send/settings.ts';
import { isPlain } from '../../core/values/kinds.ts';
import { setLatest } from '../../core/values/latest.ts';
import { stampNow } from '../../core/values/stamp.ts';
import { isSame, type Value } from './field.ts';
import type { Finding } from './survey.ts';

/** What a stored copy answers to if its records are not known yet. */
export const UNSURVEYED = /* @__PURE__ */ recordLabel('?');

const MOST_RUMOURS = 1000;
const MOST_SEEN = 20_000;

/** For this long after another tab has told of a record, reads do not tell of it in turn, or two tabs might never rest. In ms. */
const SILENCE = 30_000;

/** The latest value of each field, by client. Its request scopes share it, as they share its stores. */
const seenByState = /* @__PURE__ */ new WeakMap<ClientState, Map<string, Value>>();

/** The copies of records that memory cannot patch: in the stores, in the browser's HTTP cache and in other tabs. */
export class Copies {
  readonly #cache: Cache;
  readonly #seen: Map<string, Value>;
  /** When each record was last said to have changed, in another tab or on the server. */
  readonly #rumours = new Map<Label, number>();
  readonly #ownSelections = new WeakSet<Selection>();

  constructor(state: ClientState) {
    const shared = state.scope?.shared ?? state;
    this.#cache = state.cache;
    this.#seen = seenByState.get(shared) ?? new Map();
    seenByState.set(shared, this.#seen);
  }

  /** Notes values, and gives the records of which a copy may have others. */
  compare(findings: Finding[]): Set<Label> {
    const { levels, http } = this.#cache;
    const doubtful = new Set<Label>();
    for (const { record, path, value, target } of levels.l1 || levels.l2 || http ? findings : []) {
      const before = this.#seen.get(record + path);
      if (!before || !isSame(before, { value, target })) doubtful.add(record);
      // A plain object is compared by its own fields, and keeping it would keep much of its response.
      setLatest(this.#seen, record + path, { value: isPlain(value) ? {} : value, target }, MOST_SEEN);
    }
    return doubtful;
  }

  /** Drops the copies of records that have changed, everywhere, and those of the doubtful ones in this tab's reach. */
  drop(
    changed: Set<Label>,
    doubtful: Set<Label>,
    cause: Method,
    own: Entry | undefined,
    reason: string,
  ): Promise<unknown> | undefined {
    if (changed.size + doubtful.size === 0) return undefined;
    const isNews = !cause.isRead || [...changed].some(record => !this.isRumoured([record], Date.now() - SILENCE));
    const labels = [...new Set([...changed, ...doubtful]), ...(isNews ? [UNSURVEYED] : [])];
    const selection = { labels, causes: cause.isRead ? (own ? [own.key] : []) : undefined, reason };
    this.#ownSelections.add(selection);
    return this.#cache.invalidate(selection, { isLocal: !isNews });
  }

  /** Stores an entry again, for no longer than before. */
  renew(entry: Entry, method: Method): Promise<unknown> | undefined {
    const content = entry.confirmed;
    if (content.status !== 'cached') return undefined;
    const slot = { cache: this.#cache, entry, policy: policyOf(method) };
    return persist(
      slot,
      levelsOf(slot),
      content,
      { memory: content.expiresAt, restore: entry.storedUntil },
      content.asOf ?? 0,
    );
  }

  /** Gives the records that an invalidation says have changed elsewhere. */
  hear(selection: Selection): Label[] {
    const records = this.#ownSelections.has(selection) ? [] : selection.labels.filter(isRecordLabel);
    for (const record of records) setLatest(this.#rumours, record, stampNow(), MOST_RUMOURS);
    return records;
  }

  isRumoured(records: Iterable<Label>, since: number): boolean {
    return [...records].some(record => (this.#rumours.get(record) ?? 0) > since);
  }

  forget(): void {
    this.#seen.clear();
  }
}
