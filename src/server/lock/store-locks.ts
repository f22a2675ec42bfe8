import { takeOneByOne } from '../../adapters/storage/one-by-one.ts';
import { sharingOf, type Holding, type Locks } from '../../adapters/storage/sharing.ts';
import type { Store } from '../../core/cache/store.ts';
import { hasFunction } from '../../core/values/kinds.ts';

/** The lock of a store that was written for alova. `lock` rejects if it is taken. */
interface Locker {
  lock(channel: string): unknown;
  unlock(channel: string): unknown;
}

export interface StoreLocks extends Locks {
  /** Set for a `locker`, which decides by itself how long a lock lasts. */
  hasOwnLease?: boolean;
  /** What a `locker` last rejected with. It may have been down, and cannot say so in any other way. */
  lastRefusal?: unknown;
}

const isLocker = (locker: unknown): locker is Locker => hasFunction(locker, 'lock') && hasFunction(locker, 'unlock');

const locksBy = (locker: Locker): StoreLocks => {
  const takeOne = async (channel: string): Promise<Holding | undefined> => {
    try {
      await locker.lock(channel);
    } catch (refusal) {
      locks.lastRefusal = refusal;
      return undefined;
    }
    return {
      renew: async () => true,
      async release() {
        await locker.unlock(channel);
        return true;
      },
    };
  };
  // Given a whole list, a locker may take it for one name, and let in a list that overlaps.
  const locks: StoreLocks = { hasOwnLease: true, take: channels => takeOneByOne(channels, takeOne) };
  return locks;
};

export const locksOf = (store: Store & { locker?: unknown }): StoreLocks | undefined =>
  sharingOf(store)?.locks ?? (isLocker(store.locker) ? locksBy(store.locker) : undefined);
