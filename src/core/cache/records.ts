import { removeFrom, type Store, type StoredEntry } from './store.ts';

/** Version 1 differs in that no list has more than one bucket, so it is read as it is. */
const FORMAT_VERSION = 2;

/** The names of records, each with the time at which it may be thrown away. */
export type Members = Record<string, number>;

/** An entry has a header, and the first bucket of a list has the number of buckets if there are more. */
export type StoredRecord = [content: unknown, keepUntil: number, version: number, more?: StoredEntry | number];

const UNKNOWN_FORMAT: StoredRecord = [undefined, 0, 0];

/** One client's records in a store that has only `get`, `set` and `remove`. */
export class Records {
  readonly #store: Store;
  readonly #prefix: string;

  constructor(store: Store, prefix: string) {
    this.#store = store;
    this.#prefix = prefix;
  }

  /** A record of another format is there, but holds nothing. */
  async get(name: string): Promise<StoredRecord | undefined> {
    const record = await this.#store.get(this.#prefix + name);
    if (!record) return undefined;
    if (!Array.isArray(record)) throw new TypeError('The store gave something other than what it was given.');
    return record[2] === 1 || record[2] === FORMAT_VERSION ? (record as StoredRecord) : UNKNOWN_FORMAT;
  }

  set(name: string, content: unknown, keepUntil: number, more?: StoredEntry | number): unknown {
    const header = more === undefined ? [] : [more];
    return this.#store.set(this.#prefix + name, [content, keepUntil, FORMAT_VERSION, ...header]);
  }

  remove(name: string): unknown {
    return removeFrom(this.#store, this.#prefix + name);
  }
}

export const headerOf = (record?: StoredRecord): StoredEntry | undefined =>
  typeof record?.[3] === 'object' ? record[3] : undefined;

export const membersOf = (record?: StoredRecord): Members =>
  headerOf(record) ? {} : { ...(record?.[0] as Members | undefined) };

export const bucketCountOf = (record?: StoredRecord): number => (typeof record?.[3] === 'number' ? record[3] : 1);
