import { hash } from '../hash.ts';
import { isolate } from '../isolate.ts';
import type { ClientSettings } from '../options.ts';
import type { Label, Selection } from './labels.ts';
import type { Cached } from './policy.ts';
import { FORMAT_VERSION, withinTimeout, type Store } from './store.ts';

export interface StoredEntry extends Cached {
  labels: Label[];
  /** When its request started, or when it was set. What happened since may have outdated it. */
  askedAt: number;
}

/** An entry, which has a header, or a list of other records, each with the time it may be thrown away. */
type StoredRecord = [data: unknown, keepUntil: number, formatVersion: number, header?: StoredEntry] | [];

/** One level of the cache, kept in a store. Nothing here rejects or hangs. */
export interface Level {
  read(key: string): Promise<StoredEntry | void>;
  write(key: string, entry: StoredEntry, keepUntil: number): Promise<unknown>;
  remove(keys: string[], selection: Selection): Promise<unknown>;
}

/** The lists that lead to an entry, each with its member: every kind lists its labels, every label its entries. */
const linksTo = (name: string, labels: Label[]): [list: string, member: string][] =>
  labels.flatMap(label => [
    [label[0]!, label],
    [label, name],
  ]);

export const createLevel = (store: Store, prefix: string, options: ClientSettings): Level => {
  // Changes run one after another, so that a slow write cannot land after the removal that follows it.
  let queue: Promise<unknown> = Promise.resolve();
  let lastFailure = 0;

  const report = (error: unknown): void => void isolate(() => options.onCacheError?.(error));

  // After a failed change, anything stored earlier may be what it should have removed.
  const distrust = (error: unknown): [] => {
    lastFailure = Date.now();
    report(error);
    return [];
  };

  const change = (task: () => Promise<unknown>): Promise<unknown> =>
    (queue = withinTimeout(queue.then(task), options.storeTimeout).catch(distrust));

  const get = async (name: string): Promise<StoredRecord | undefined> => {
    const record = (await store.get(prefix + name)) as StoredRecord | undefined;
    return record && ([...record][2] === FORMAT_VERSION ? record : []);
  };

  const membersOf = (record?: StoredRecord): Record<string, number> => (record?.[3] ? {} : { ...(record?.[0] as {}) });

  /** Removes a record, and all that it lists. */
  const drop = async (name: string): Promise<void> => {
    const record = await get(name).catch(distrust);
    await Promise.all(Object.keys(membersOf(record)).map(drop));
    if (record) await ('remove' in store ? store.remove(prefix + name) : store.delete(prefix + name));
  };

  const read = async (name: string): Promise<StoredEntry | undefined> => {
    await queue;
    const [data, keepUntil, , header] = (await get(name)) ?? [];
    if (!(header && header.askedAt > lastFailure && keepUntil! > Date.now())) return undefined;
    // An invalidation would miss an entry whose list was lost, say to the store's own eviction.
    for (const [list, member] of linksTo(name, header.labels))
      if (!membersOf(await get(list))[member]) return undefined;
    return { ...header, data };
  };

  return {
    read: key => withinTimeout(read(hash(key)), options.storeTimeout).catch(report),

    write: (key, { data, ...header }, keepUntil) =>
      change(async () => {
        const name = hash(key);
        try {
          // Entries with no label are spread over ten lists, so that clearing finds them too.
          for (const [list, member] of linksTo(name, header.labels[0] ? header.labels : [`*${name.at(-1)}`])) {
            const members = membersOf(await get(list).catch(distrust));
            members[member] = Math.max(keepUntil, members[member] ?? 0);
            for (const other in members) if (members[other]! < Date.now() && delete members[other]) await drop(other);
            await store.set(prefix + list, [members, Math.max(...Object.values(members)), FORMAT_VERSION]);
          }
          await store.set(prefix + name, [data, keepUntil, FORMAT_VERSION, header]);
        } catch (error) {
          report(error);
          // What the store still has under this key is older.
          await drop(name);
        }
      }),

    remove: (keys, selection) =>
      change(async () => {
        const scanned = selection.scan
          ? Object.keys(membersOf(await get(selection.scan))).filter(selection.matches!)
          : [];
        await Promise.all([...keys.map(hash), ...selection.labels, ...scanned].map(drop));
      }),
  };
};
