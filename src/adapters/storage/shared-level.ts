import { isForAll, type Selection } from '../../core/cache/selection.ts';
import {
  reportStoreError,
  withinTimeout,
  type Level,
  type StoredEntry,
  type StoreSettings,
} from '../../core/cache/store.ts';
import { ignore } from '../../core/values/callbacks.ts';
import { MARK_LIFETIME, marksLeftBy } from './marks.ts';
import { OwedRemovals } from './owed-removals.ts';
import { FORMAT_VERSION, isUsableRecord, type EntryRecord, type Removal, type Shelf } from './shelf.ts';

/**
 * Makes a shelf a level, which never rejects or hangs, and serves nothing while a removal is owed.
 * Work on different entries runs side by side, as a busy server needs. Only what conflicts keeps its order.
 */
export const createSharedLevel = (shelf: Shelf, settings: StoreSettings): Level => {
  const { storeTimeout } = settings;
  const owed = new OwedRemovals(shelf, storeTimeout);
  /** The last write under way for each entry. */
  const writes = new Map<string, Promise<void>>();
  let removals: Promise<void> | undefined;

  const report = (error: unknown): void => reportStoreError(settings, error);

  const owe = (removal: Removal, error: unknown): void => {
    owed.add(removal);
    report(error);
  };

  const toRemoval = (keys: string[], selection: Selection): Removal => {
    const { labels, scan, causes = [] } = selection;
    const names = keys.map(shelf.nameOf);
    const spared = { names: causes.map(shelf.nameOf), labels: causes };
    return { all: isForAll(selection), names, labels, scan, spared, marks: marksLeftBy(names, selection) };
  };

  const turnOf = async (name: string): Promise<void> => {
    await Promise.all([removals, writes.get(name)]);
    await owed.settle();
  };

  const read = async (name: string): Promise<StoredEntry | undefined> => {
    await turnOf(name);
    const record = await shelf.read(name);
    return isUsableRecord(record) ? { ...record[3], data: record[0] } : undefined;
  };

  const write = async (name: string, record: EntryRecord): Promise<void> => {
    await turnOf(name);
    if (Date.now() - record[3].askedAt < MARK_LIFETIME) await shelf.write(name, record);
  };

  const remove = async (removal: Removal): Promise<void> => {
    await Promise.all(removal.names.map(async name => writes.get(name)));
    await shelf.remove(removal);
  };

  return {
    read: key => withinTimeout(read(shelf.nameOf(key)), storeTimeout).catch(report),

    write(key, { data, ...header }, keepUntil) {
      const name = shelf.nameOf(key);
      // A write that is only slow keeps its turn and may still land: undoing it would add to the load that slowed it.
      const written: Promise<void> = write(name, [data, keepUntil, FORMAT_VERSION, header])
        .catch(error => {
          // What the store still has under this key is older.
          owe({ ...toRemoval([key], { labels: [] }), marks: [] }, error);
          return owed.settle().catch(ignore);
        })
        .finally(() => writes.get(name) === written && writes.delete(name));
      writes.set(name, written);
      return withinTimeout(written, storeTimeout).catch(report);
    },

    remove(keys, selection) {
      const removal = toRemoval(keys, selection);
      const removing = remove(removal);
      const removed = withinTimeout(removing, storeTimeout).catch(error => {
        owe(removal, error);
        removing.then(() => owed.cancel(removal), ignore);
      });
      removals = Promise.all([removals, removed]).then(ignore);
      return removed;
    },
  };
};
