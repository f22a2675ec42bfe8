import { removeFrom, type Store } from '../core/cache/store.ts';
import { inLine } from '../timing/in-line.ts';
import { locksOf } from './lock/store-locks.ts';
import { withLock } from './lock/with-lock.ts';
import { answerWithin } from './patience.ts';

export interface Kept<Value> {
  readonly value: Value;
  readonly expiresAt: number;
}

/** Is given what a key has, unless that has expired. It gives what the key is to have, and a result for the caller. */
type Change<Value, Result> = (kept: Kept<Value> | undefined) => [next: Kept<Value> | undefined, result: Result];

/** Values that expire. Each update is one step, between whose read and write no other comes. */
interface Ledger<Value> {
  update<Result>(key: string, change: Change<Value, Result>): Promise<Result>;
}

/** Makes a ledger whose keys are apart from those of any other kind. */
export type OpenLedger = <Value>(kind: string) => Ledger<Value>;

const FORMAT_VERSION = 1;

/** How long an update in a store may take, with its wait for those before it, in ms. */
const PATIENCE = 10_000;

const unlessExpired = <Value>(kept: Kept<Value> | undefined): Kept<Value> | undefined =>
  kept && kept.expiresAt > Date.now() ? kept : undefined;

export const openInMemory: OpenLedger = <Value>(): Ledger<Value> => {
  const values = new Map<string, Kept<Value>>();
  let sizeAfterSweep = 0;

  const sweep = (): void => {
    for (const [key, kept] of values) if (!unlessExpired(kept)) values.delete(key);
    sizeAfterSweep = values.size;
  };

  return {
    async update(key, change) {
      const [next, result] = change(unlessExpired(values.get(key)));
      if (next) values.set(key, next);
      else values.delete(key);
      // Waiting until it has doubled keeps the sweeps a fixed share of the work.
      if (values.size > 2 * sizeAfterSweep) sweep();
      return result;
    },
  };
};

const read = async <Value>(user: string, store: Store, key: string): Promise<Kept<Value> | undefined> => {
  const record = await store.get(key);
  if (record === undefined || record === null) return undefined;
  if (Array.isArray(record) && record[2] === FORMAT_VERSION) return { value: record[0], expiresAt: record[1] };
  throw new TypeError(`${user}: the stored record ${key} is damaged, or was written by a later release.`);
};

const applyChange = async <Value, Result>(
  user: string,
  store: Store,
  key: string,
  change: Change<Value, Result>,
  isTooLate: () => boolean,
): Promise<Result> => {
  const kept = await read<Value>(user, store, key);
  if (isTooLate()) throw new Error(`${user}: the store took too long to answer.`);
  const [next, result] = change(unlessExpired(kept));
  if (next && next !== kept) await store.set(key, [next.value, next.expiresAt, FORMAT_VERSION]);
  else if (!next && kept) await removeFrom(store, key);
  return result;
};

/** The updates of one process take turns. So do those of all processes, if the store can lock. */
export const openInStore =
  (user: string, store: Store, prefix: string): OpenLedger =>
  kind => ({
    update(ownKey, change) {
      const key = `${prefix}:${kind}:${ownKey}`;
      const locks = locksOf(store);
      const deadline = performance.now() + PATIENCE;
      const timeLeft = (): number => Math.max(0, deadline - performance.now());
      const apply = (tenure?: { aborted: boolean }) =>
        applyChange(user, store, key, change, () => tenure?.aborted || !timeLeft());

      return inLine(key, () => {
        // The channel is the key, whose lock a sweep of the files takes too.
        const terms = { user, channels: [key], timeout: timeLeft(), interval: 10, lease: PATIENCE / 2 };
        return answerWithin(user, locks ? withLock(locks, terms, apply) : apply(), timeLeft());
      });
    },
  });
