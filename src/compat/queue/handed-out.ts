import type { Method } from '../../core/send/method.ts';
import { copy, isEqual } from '../../core/values/copy.ts';
import { setLatest } from '../../core/values/latest.ts';
import type { StoredWrite } from '../../offline/ledger.ts';
import type { Outbox } from '../../offline/outbox.ts';
import { fill, placeholdersIn } from '../../offline/placeholders.ts';
import { fillMethod, holdsPlaceholders, toMethod } from '../../offline/stored-request.ts';
import type { SilentMethod } from '../../offline/types.ts';
import { ownFieldsOf } from './silent-method.ts';
import { withRealValues } from './virtual-data.ts';

interface Known {
  silentMethod: SilentMethod;
  /** The write as it was when the app was last given it. */
  write: StoredWrite;
  wasStored?: boolean;
}

/** A write that is kept out of the queue is never seen to leave it. */
const MOST_KNOWN = 10_000;

const notesOf = ({ reviewData, extraData }: SilentMethod | StoredWrite, ownFields?: object): object => ({
  ...ownFields,
  reviewData,
  extraData,
});

/** Takes what has changed in the store, as in another tab, but for the notes that the app has changed too. */
const takeChanges = (outbox: Outbox, { silentMethod, write }: Known, stored: StoredWrite): void => {
  const earlier = notesOf(write, write.ownFields);
  for (const [name, value] of Object.entries(notesOf(stored, stored.ownFields))) {
    const own = withRealValues(Reflect.get(silentMethod, name));
    if (isEqual(own, fill(Reflect.get(earlier, name)))) Reflect.set(silentMethod, name, copy(value, own));
  }
  if (!isEqual(stored.request, write.request)) silentMethod.entity = toMethod(outbox.client, stored.request);
  Object.assign(silentMethod, { failure: stored.failure, vDatas: placeholdersIn(stored.request) });
};

/** In alova a write is one object for as long as its page lives, so what the app puts on it needs no `save()` there. */
export class HandedOut {
  readonly #outbox: Outbox;
  readonly #known = new Map<string, Known>();

  constructor(outbox: Outbox) {
    this.#outbox = outbox;
  }

  add(silentMethod: SilentMethod, write: StoredWrite): void {
    setLatest(this.#known, write.id, { silentMethod, write: { ...write } }, MOST_KNOWN);
  }

  get(id: string): SilentMethod | undefined {
    const known = this.#known.get(id);
    if (!known) return undefined;
    const { silentMethod } = known;
    const stored = this.#outbox.seen.ledger.writes.find(write => write.id === id);
    if (stored) {
      takeChanges(this.#outbox, known, stored);
      known.write = { ...stored };
    }
    for (const [name, value] of Object.entries(notesOf(silentMethod, ownFieldsOf(silentMethod))))
      Reflect.set(silentMethod, name, withRealValues(value));
    return silentMethod;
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
  const { url, data, meta, config } = holdsPlaceholders(entity) ? fillMethod(entity) : entity;
  Object.assign(method, { url, data, meta });
  // The method has the credentials, which the entity lacks.
  Object.assign(method.config, { params: config.params, headers: { ...method.config.headers, ...config.headers } });
  silentMethod.entity = method;
};
