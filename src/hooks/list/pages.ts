import type { Method } from '../../core/send/method.ts';
import { copy, hasSameItems } from '../../core/values/copy.ts';
import { isObject } from '../../core/values/kinds.ts';

/* The model under both lists. A list is its pages, each as the server gave it, and all else follows from those. */

export interface Page {
  /** Its number, or its cursor. */
  position?: unknown;
  /** Missing for `initialData`. */
  method?: Method;
  rows: unknown[];
  /** How many rows the server gave, whatever the app has taken out since. */
  length: number;
  total?: number;
  /** The cursors of its neighbours. */
  next?: unknown;
  previous?: unknown;
}

export interface List {
  pages: readonly Page[];
  /** The rows of all pages. One that comes again on a later page stands once, in its first place, with its newer fields. */
  rows: unknown[];
  /** For each page, how many of `rows` there are up to its end. */
  ends: readonly number[];
  /** That of the page that came last. */
  total?: number;
  /** Where each key is in `rows`. A list hands it on to the one that extends it, and so makes no copy. */
  places: Map<unknown, number>;
}

export type KeyOf = (row: unknown) => unknown;

/** The place of a key that several rows of one page have, and that therefore tells no row from another. */
const AMBIGUOUS = -1;

export const emptyList = (): List => ({ pages: [], rows: [], ends: [], places: new Map() });

/** Adds a page's rows to `rows`. Equal numbers or strings are different rows all the same. */
const join = (rows: unknown[], places: List['places'], page: Page, keyOf: KeyOf): void => {
  const keys = page.rows.map(row => (isObject(row) ? keyOf(row) : undefined));
  const onThisPage = new Set<unknown>();
  for (const key of keys) {
    if (key !== undefined && onThisPage.has(key)) places.set(key, AMBIGUOUS);
    onThisPage.add(key);
  }
  for (const [index, row] of page.rows.entries()) {
    const key = keys[index];
    const place = places.get(key);
    // A component may have moved rows since.
    const isKnown = place !== undefined && isObject(rows[place]) && keyOf(rows[place]) === key;
    if (key !== undefined && !isKnown && place !== AMBIGUOUS) places.set(key, rows.length);
    rows[isKnown ? place : rows.length] = row;
  }
};

const extend = (list: List, pages: readonly Page[], keyOf: KeyOf): List => {
  const rows = list.rows.slice();
  const ends = list.ends.slice();
  for (const page of pages) {
    join(rows, list.places, page, keyOf);
    ends.push(rows.length);
  }
  return { ...list, pages: list.pages.concat(pages), rows, ends };
};

/**
 * The list with these pages in the place of `count` from `start` on. Rows that did not change keep their identity.
 * Adding a page at the end, or taking one again that is unchanged, does not look at the other pages' rows.
 */
export const withPages = (list: List, start: number, count: number, given: readonly Page[], keyOf: KeyOf): List => {
  const replaced = list.pages.slice(start, start + count);
  const pages = given.map((page, index) => {
    const earlier = replaced[index];
    return earlier ? { ...page, rows: copy(page.rows, earlier.rows) } : page;
  });
  const total = given.findLast(page => page.total !== undefined)?.total ?? (start > 0 ? list.total : undefined);
  if (start >= list.pages.length && start > 0) return { ...extend(list, pages, keyOf), total };

  const all = list.pages.slice(0, start).concat(pages, list.pages.slice(start + count));
  const isUnchanged =
    pages.length === replaced.length && pages.every((page, index) => page.rows === replaced[index]?.rows);
  const isAsJoined = list.rows.length === (list.ends.at(-1) ?? 0);
  if (isUnchanged && isAsJoined) return { ...list, pages: all, total };
  const joined = extend(emptyList(), all, keyOf);
  return { ...joined, total, rows: hasSameItems(joined.rows, list.rows) ? list.rows : joined.rows };
};

/** The list with other rows, of which each page keeps as many as `ends` says, and the last page the rest. */
export const withRows = (list: List, rows: unknown[], ends: readonly number[], keyOf: KeyOf): List => {
  const held = list.pages.length > 0 ? list.pages : [{ rows: [], length: 0 }];
  const pages = held.map((page, index) => {
    const end = index < held.length - 1 ? ends[index] : undefined;
    return { ...page, rows: rows.slice(ends[index - 1] ?? 0, end) };
  });
  const joined = extend(emptyList(), pages, keyOf);
  return { ...joined, total: list.total, rows: hasSameItems(joined.rows, rows) ? rows : joined.rows };
};

/** The page on which the row at this index came. */
export const pageOfRow = ({ pages, ends }: List, index: number): Page | undefined =>
  pages[ends.findIndex(end => index < end)];

/** Pages that disagree on the total are from before and after a change, and side by side would leave a gap. */
export const totalsDisagree = (pages: readonly Pick<Page, 'total'>[]): boolean =>
  new Set(pages.flatMap(page => page.total ?? [])).size > 1;
