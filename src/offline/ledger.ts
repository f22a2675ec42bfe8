import { readDurable, writeDurable } from '../adapters/storage/durable.ts';
import type { Store } from '../core/cache/store.ts';
import type { Backoff } from '../timing/backoff.ts';
import { announcedRevision, announceRevision, withLock } from './locks.ts';
import { fill, valuesIn, writesAwaitedBy, type Paths, type Values } from './placeholders.ts';
import { fillRequest, type StoredRequest } from './stored-request.ts';

/** What a store can keep of an error. */
export interface StoredFailure {
  message: string;
  kind?: string;
  status?: number;
}

export interface StoredWrite {
  id: string;
  queue: string;
  /** The ledger's revision when it was added. */
  position: number;
  request: StoredRequest;
  idempotencyKey: string;
  placeholders: Paths;
  reviewData?: unknown;
  extraData?: unknown;
  /** What an alova app has put on its silent method. */
  ownFields?: object;
  retryTimes: number;
  maxRetryTimes?: number;
  retryError?: [source: string, flags: string];
  backoff?: Backoff;
  failure?: StoredFailure;
  /** Whether an attempt under its key has left and was not answered, so that the server may be at work on it. */
  isInDoubt?: boolean;
  /** Whether `client.clear()` came between, with no identity to say whose it is. */
  isSetAside?: boolean;
  /** Whether its failure holds back the rest of its queue. */
  holdsQueue?: boolean;
  /** For the outbox's customs. */
  note?: unknown;
}

/** One user's queued writes. It is a single record, so each change is stored whole or not at all. */
export interface Ledger {
  revision: number;
  writes: StoredWrite[];
  /** The latest real values, for a page that still shows their placeholders. */
  values: Values;
}

const VALUES_KEPT = 1000;
const REREAD_DELAY = 10;

export const emptyLedger = (): Ledger => ({ revision: 0, writes: [], values: {} });

const readLatest = async (store: Store, key: string): Promise<Ledger> => {
  for (;;) {
    const revision = await announcedRevision(key);
    const ledger = (await readDurable<Ledger>(store, key))?.data ?? emptyLedger();
    if (ledger.revision >= revision) return ledger;
    await new Promise(resolve => setTimeout(resolve, REREAD_DELAY));
  }
};

/** Reads the ledger, and stores it again if the edit changed anything, which it says by returning true. */
export const transact = (store: Store, key: string, edit?: (ledger: Ledger) => boolean): Promise<Ledger> =>
  withLock(key, async () => {
    const ledger = await readLatest(store, key);
    if (edit?.(ledger)) {
      ledger.revision++;
      await writeDurable(store, key, ledger);
      await announceRevision(key, ledger.revision);
    }
    return ledger;
  });

export const fillWrite = (write: StoredWrite, values: Values): StoredWrite => ({
  ...write,
  request: fillRequest(write.request, values),
  reviewData: fill(write.reviewData, values),
  extraData: fill(write.extraData, values),
  ownFields: fill(write.ownFields, values),
});

/** Takes an answered write out, and puts the real values into those that waited for it. */
export const complete = (ledger: Ledger, { id, idempotencyKey, placeholders }: StoredWrite, answer: unknown): true => {
  const values = valuesIn(answer, placeholders);
  ledger.values = Object.fromEntries(Object.entries({ ...ledger.values, ...values }).slice(-VALUES_KEPT));
  ledger.writes = ledger.writes
    // Under another key it is another request: some tab changed it while this one was in flight.
    .filter(write => write.id !== id || write.idempotencyKey !== idempotencyKey)
    .map(write => fillWrite(write, values));
  return true;
};

/**
 * What keeps a request from being sent:
 * - `waiting`: it needs the answer to a write that is on its way.
 * - `held`: it needs one from a write that failed, so others may pass it.
 * - `orphaned`: it needs one that will never come.
 */
export type Obstacle = 'waiting' | 'held' | 'orphaned';

export const obstacleTo = (request: StoredRequest, { writes }: Ledger, asking: string[] = []): Obstacle | undefined => {
  const obstacles = writesAwaitedBy(request).map((id): Obstacle => {
    const source = writes.find(write => write.id === id);
    if (!source || asking.includes(id)) return 'orphaned';
    const isStuck =
      source.failure ||
      source.isSetAside ||
      obstacleTo(source.request, { writes } as Ledger, [...asking, id]) === 'held';
    return isStuck ? 'held' : 'waiting';
  });
  return (['orphaned', 'held', 'waiting'] as const).find(obstacle => obstacles.includes(obstacle));
};

/** The write whose turn it is, or the failed one that holds the queue. */
export const headOf = (ledger: Ledger, queue: string): StoredWrite | undefined =>
  ledger.writes.find(
    write =>
      write.queue === queue &&
      (!write.failure || write.holdsQueue) &&
      !write.isSetAside &&
      obstacleTo(write.request, ledger) !== 'held',
  );
