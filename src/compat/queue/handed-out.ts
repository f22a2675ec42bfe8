import type { Method } from '../../core/send/method.ts';
import { copy, isEqual } from '../../core/values/copy.ts';
import { setLatest } from '../../core/values/latest.ts';
import { headerIn, mergeHeaders } from '../../core/wire/headers.ts';
import type { StoredWrite } from '../../offline/ledger.ts';
import type { Baseline, Outbox } from '../../offline/outbox.ts';
import { fill, placeholdersIn } from '../../offline/placeholders.ts';
import { fillMethod, fillRequest, toMethod } from '../../offline/stored-request.ts';
import type { SilentMethod } from '../../offline/types.ts';
import { ownFieldsOf } from './silent-method.ts';
import { withRealValues } from './virtual-data.ts';

interface Known {
  silentMethod: SilentMethod;
  baseline: Baseline;
  /** Those that were stored when the app was last given it. */
  notes: object;
  wasStored?: boolean;
}

/** A write that is kept out of the queue is never seen to leave it. */
const MOST_KNOWN = 10_000;

const notesOf = ({ reviewData, extraData }: SilentMethod | StoredWrite, ownFields?: object): object => ({
  ...ownFields,
  reviewData,
  extraData,
});

const fillNotes = (silentMethod: SilentMethod): void => {
  for (const [name, value] of Object.entries(notesOf(silentMethod, ownFieldsOf(silentMethod))))
    Reflect.set(silentMethod, name, withRealValues(value));
};

/** Takes those that have changed in the store, as in another tab, unless the app has changed them too. */
const takeNotes = (known: Known, stored: StoredWrite): void => {
  const { silentMethod, notes: earlier } = known;
  known.notes = notesOf(stored, stored.ownFields);
  for (const [name, value] of Object.entries(known.notes)) {
    const own: unknown = Reflect.get(silentMethod, name);
    if (isEqual(own, fill(Reflect.get(earlier, name)))) Reflect.set(silentMethod, name, copy(value, own));
  }
};

/** Where the stored request has only gained real values, the app's edits of `entity` stay. */
const takeRequest = ({ silentMethod, baseline }: Known, { request }: StoredWrite): void => {
  if (isEqual(request, baseline.request)) return;
  const { entity } = silentMethod;
  if (isEqual(request, fillRequest(baseline.request))) {
    const filled = fillMethod(entity);
    filled.config.name = fill(entity.config.name);
    silentMethod.entity = Object.assign(filled, { meta: withRealValues(entity.meta) });
  } else silentMethod.entity = toMethod(entity.client, request);
  baseline.request = request;
};

/** In alova a write is one object for as long as its page lives, so what the app puts on it needs no `save()` there. */
export class HandedOut {
  readonly #outbox: Outbox;
  readonly #known = new Map<string, Known>();

  constructor(outbox: Outbox) {
    this.#outbox = outbox;
  }

  add(silentMethod: SilentMethod, write: StoredWrite, baseline: Baseline): void {
    const notes = notesOf(write, write.ownFields);
    setLatest(this.#known, write.id, { silentMethod, baseline, notes }, MOST_KNOWN);
  }

  /** Brings a write's object up to date with the store, and gives it. */
  refresh(id: string): SilentMethod | undefined {
    const known = this.#known.get(id);
    if (!known) return undefined;
    const stored = this.#outbox.seen.ledger.writes.find(write => write.id === id);
    fillNotes(known.silentMethod);
    if (!stored) return known.silentMethod;
    takeNotes(known, stored);
    takeRequest(known, stored);
    return Object.assign(known.silentMethod, { failure: stored.failure, vDatas: placeholdersIn(stored.request) });
  }

  /** Forgets those that have left the queue. */
  keepTo(writes: StoredWrite[]): void {
    const ids = new Set(writes.map(({ id }) => id));
    for (const [id, known] of this.#known) {
      if (ids.has(id)) known.wasStored = true;
      else if (known.wasStored && !this.#outbox.activeIds.has(id)) this.#known.delete(id);
    }
  }
}

/** Makes the method that is about to be sent the write's `entity`, with the edits that the app has not saved. */
export const takeEntity = (silentMethod: SilentMethod, method: Method): void => {
  const { entity } = silentMethod;
  if (entity === method) return;
  const { type, url, data, meta, config } = fillMethod(entity);
  // The method has the write's own credentials, and the client's headers as they are by now.
  const inherited = mergeHeaders(method.client.options.headers);
  const own = Object.entries(config.headers).filter(([name]) => headerIn(inherited, name.toLowerCase()) === undefined);
  Object.assign(method, { type, url, data, meta });
  Object.assign(method.config, { params: config.params, headers: mergeHeaders(method.config.headers, own) });
  silentMethod.entity = method;
};
