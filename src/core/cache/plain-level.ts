import { hash, strongHash } from '../values/hash.ts';
import { kindOf, UNLABELLED, type Label } from './labels.ts';
import { headerOf, Records, type StoredRecord } from './records.ts';
import type { Selection } from './selection.ts';
import {
  reportStoreError,
  withinTimeout,
  type Level,
  type Store,
  type StoredEntry,
  type StoreSettings,
} from './store.ts';
import { StoredLists } from './stored-lists.ts';

/** Every kind lists its labels, and every label its entries. An entry with no label is listed too, so that clearing finds it. */
const listsOf = (name: string, { labels }: Pick<StoredEntry, 'labels'>): Label[] =>
  labels.length > 0 ? labels : [UNLABELLED + name.slice(-1)];

/** The level for a store that has only `get`, `set` and `remove`. It keeps its index there too, which suits one writer. */
export const createPlainLevel = (store: Store, prefix: string, settings: StoreSettings): Level => {
  // Changes run one after another, so that a slow write cannot land after the removal that follows it.
  let queue: Promise<unknown> = Promise.resolve();
  let lastFailure = 0;

  const report = (error: unknown): void => reportStoreError(settings, error);

  // After a failed change, anything stored earlier may be what it should have removed.
  const distrust = (error: unknown): StoredRecord => {
    lastFailure = Date.now();
    report(error);
    return [undefined, 0, 0];
  };

  const records = new Records(store, prefix);
  const lists = new StoredLists(records, distrust);

  const change = (task: () => Promise<unknown>): Promise<unknown> => {
    const failureBefore = lastFailure;
    // Its time starts with its turn, unless the store has failed meanwhile: else one that hangs would pile up changes.
    queue = queue
      .then(() => withinTimeout(task(), lastFailure === failureBefore ? settings.storeTimeout : 0))
      .catch(distrust);
    return queue;
  };

  const read = async (key: string): Promise<StoredEntry | undefined> => {
    const name = hash(key);
    await queue;
    const record = await records.get(name);
    const header = headerOf(record);
    if (!record || !header || header.askedAt <= lastFailure || record[1] <= Date.now()) return undefined;
    if (strongHash && header.proof !== undefined && header.proof !== strongHash(key)) return undefined;
    // An invalidation would miss an entry whose list was lost, say to the store's own eviction.
    for (const label of listsOf(name, header))
      if (!(await lists.has(kindOf(label), label)) || !(await lists.has(label, name))) return undefined;
    return { ...header, data: record[0] };
  };

  const write = async (name: string, { data, ...header }: StoredEntry, keepUntil: number): Promise<void> => {
    try {
      for (const label of listsOf(name, header)) {
        // While its kind did not list it, an invalidation may have passed the label's entries by.
        await lists.add(kindOf(label), label, keepUntil, () => lists.drop(label));
        await lists.add(label, name, keepUntil);
      }
      await records.set(name, data, keepUntil, header);
    } catch (error) {
      report(error);
      // What the store still has under this key is older.
      await lists.drop(name);
    }
  };

  const remove = async (keys: string[], { labels, scan }: Selection): Promise<void> => {
    const scanned = scan ? (await lists.members(scan.kind)).filter(scan.matches) : [];
    await Promise.all([...keys.map(hash), ...labels, ...scanned].map(name => lists.drop(name)));
  };

  return {
    read: key => withinTimeout(read(key), settings.storeTimeout).catch(report),
    write: (key, entry, keepUntil) =>
      change(() => write(hash(key), strongHash ? { proof: strongHash(key), ...entry } : entry, keepUntil)),
    remove: (keys, selection) => change(() => remove(keys, selection)),
  };
};
