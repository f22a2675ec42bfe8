import type { Label } from '../../core/cache/labels.ts';
import type { Selection } from '../../core/cache/selection.ts';
import type { StoredEntry } from '../../core/cache/store.ts';

/** An invalidation, in the terms of a shelf. */
export interface Removal extends Pick<Selection, 'labels' | 'scan'> {
  /** Whether it is for every entry of the client. */
  all: boolean;
  names: string[];
  /** The entries that stay even so, by name or by label. */
  spared: { names: string[]; labels: Label[] };
  /** What it leaves behind for the requests still in flight. */
  marks: string[];
}

/**
 * One client's entries in a store that several processes or tabs use at once.
 * An entry goes by its name, which is a digest of its key. Any call may fail or hang.
 */
export interface Shelf {
  nameOf(key: string): string;
  /** Gives the record as it was found, which may be of any format. */
  read(name: string): Promise<unknown>;
  /** Stores nothing if a mark or a later answer has outdated the entry. */
  write(name: string, record: EntryRecord): Promise<void>;
  remove(removal: Removal): Promise<void>;
}

export const FORMAT_VERSION = 1;

export type EntryRecord = [data: unknown, keepUntil: number, version: number, header: Omit<StoredEntry, 'data'>];

export const isUsableRecord = (record: unknown): record is EntryRecord =>
  Array.isArray(record) &&
  record[2] === FORMAT_VERSION &&
  record[1] > Date.now() &&
  Array.isArray((record as Partial<EntryRecord>)[3]?.labels);

/** Whether a value given to a store's `set` is past its time. */
export const hasExpired = (value: unknown): boolean =>
  Array.isArray(value) && typeof value[1] === 'number' && value[1] <= Date.now();

/** A time in the future stems from a clock that was set back, and must not keep every new answer out. */
export const isLaterAnswer = (storedAskedAt: number, askedAt: number): boolean =>
  storedAskedAt > askedAt && storedAskedAt <= Date.now();
