import { Method } from '../core/send/method.ts';
import { copy, isEqual } from '../core/values/copy.ts';
import { randomId } from '../platform/random-id.ts';
import { fillWrite, type Ledger, type StoredWrite } from './ledger.ts';
import { endRests, withLedger, type Baseline, type Outbox } from './outbox.ts';
import { fillRequest, toMethod, toStoredRequest } from './stored-request.ts';
import type { SilentMethod } from './types.ts';

type Edits = Pick<StoredWrite, 'request' | 'reviewData' | 'extraData' | 'ownFields'>;

/** What the app has made of a write. */
export const editsOf = async ({ customs }: Outbox, silentMethod: SilentMethod): Promise<Edits> => {
  const { entity, reviewData, extraData } = silentMethod;
  const ownFields = customs?.ownFieldsOf(silentMethod);
  return {
    reviewData,
    extraData,
    ownFields,
    request: await toStoredRequest(entity, customs?.adapterOptionsOf(entity)),
  };
};

export const toSilentMethod = (outbox: Outbox, owner: string | undefined, write: StoredWrite): SilentMethod => {
  const { id, queue, reviewData, extraData, failure } = write;
  const known = outbox.customs?.recall(id);
  if (known) return known;
  const baseline: Baseline = { request: write.request };
  let isWithdrawn = false;

  const change = async (edit: (stored: StoredWrite, ledger: Ledger) => void): Promise<boolean> => {
    let stored: StoredWrite | undefined;
    await withLedger(outbox, owner, ledger => {
      stored = ledger.writes.find(each => each.id === id);
      if (stored) edit(stored, ledger);
      return !!stored;
    });
    if (isWithdrawn) endRests(outbox);
    isWithdrawn = false;
    outbox.wake();
    return !!stored;
  };

  /** Ends the present turn of this write, which may be resting between two attempts. */
  const withdraw = (): void => {
    if (outbox.activeIds.has(id))
      throw new Error('This write is in flight, so it can no longer be changed or removed.');
    isWithdrawn = true;
  };

  const silentMethod: SilentMethod = {
    id,
    queue,
    failure,
    entity: toMethod(outbox.client, write.request),
    reviewData: copy(reviewData),
    extraData: copy(extraData),
    get active() {
      return outbox.activeIds.has(id);
    },
    async save() {
      const edits = await editsOf(outbox, silentMethod);
      return change((stored, { values }) => {
        const unedited = fillRequest(baseline.request, values);
        const next = fillWrite({ ...stored, ...edits }, values);
        Object.assign(stored, { reviewData: next.reviewData, extraData: next.extraData, ownFields: next.ownFields });
        if (isEqual(next.request, unedited) || isEqual(next.request, stored.request)) return;
        withdraw();
        baseline.request = next.request;
        // A server would answer the old key with what it did for the old request.
        Object.assign(stored, { request: next.request, idempotencyKey: randomId(), isInDoubt: undefined });
      });
    },
    async replace(other) {
      const before = {
        entity: silentMethod.entity,
        reviewData: silentMethod.reviewData,
        extraData: silentMethod.extraData,
      };
      Object.assign(
        silentMethod,
        other instanceof Method
          ? { entity: other }
          : { entity: other.entity, reviewData: other.reviewData, extraData: other.extraData },
      );
      try {
        return await silentMethod.save();
      } catch (error) {
        Object.assign(silentMethod, before);
        throw error;
      }
    },
    remove: () =>
      change((stored, ledger) => {
        withdraw();
        outbox.senders.delete(id);
        ledger.writes = ledger.writes.filter(each => each !== stored);
      }),
    retry: () => change(stored => void Object.assign(stored, { failure: undefined, retryTimes: 0 })),
  };
  outbox.customs?.describe(silentMethod, write, baseline);
  return silentMethod;
};
