import { NEVER } from '../../core/cache/policy.ts';
import { removeFrom, type Store } from '../../core/cache/store.ts';
import { storedIdOf } from '../../core/client/state.ts';
import type { Client } from '../../core/send/client-types.ts';
import { isolate } from '../../core/values/callbacks.ts';
import { copy } from '../../core/values/copy.ts';
import { hash } from '../../core/values/hash.ts';

/* Records that share a store with the cache but are not part of it: nothing expires, evicts or invalidates them. */

const FORMAT_VERSION = 1;

export const durableKey = (kind: 'queue' | 'draft', { options }: Client, owner?: string, name = ''): string =>
  `reqwell-${kind}:${storedIdOf(options)}:${hash(JSON.stringify([owner, name]))}`;

export const isDurableKey = (key: string): boolean => /^reqwell-(queue|draft):/.test(key);

/** Unlike a cache miss, data that could not be kept is worth the console when the app does not listen. */
export const reportLoss = ({ options }: Client, error: unknown): undefined =>
  void isolate(() => (options.onCacheError ?? console.error)(error));

/** Throws for a record that it does not understand, which must then not be overwritten. */
export const readDurable = async <Data, Header = never>(
  store: Store,
  key: string,
): Promise<{ data: Data; header?: Header } | undefined> => {
  const record = await store.get(key);
  if (record === undefined || record === null) return undefined;
  if (Array.isArray(record) && record[2] === FORMAT_VERSION) return { data: copy(record[0]), header: record[3] };
  throw new TypeError(`The stored record ${key} is damaged, or was written by a later release.`);
};

/** Starts at once, which for a page that is closing is all the time there is. */
export const writeDurable = async (store: Store, key: string, data: unknown, header?: object): Promise<void> => {
  if (data !== undefined) await store.set(key, [copy(data), NEVER, FORMAT_VERSION, ...(header ? [header] : [])]);
  else await removeFrom(store, key);
};
