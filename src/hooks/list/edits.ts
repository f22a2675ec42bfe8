import { emptyList, withPages, withRows, type KeyOf, type List } from './pages.ts';

/* What `insert`, `remove` and `replace` do to a list. */

/** At each index, `deleteCount` rows go and the items come. An index of -1 is for a row that has left the screen. */
export interface Edit {
  indexes: number[];
  deleteCount: number;
  items: unknown[];
}

/** How many keys of rows that have left the screen are remembered. */
const MOST_REMEMBERED = 10_000;

/** Finds rows, and tells one that has left the screen from one that never was in the list. */
export class RowFinder {
  readonly #keyOf: KeyOf;
  readonly #gone = new Set<unknown>();

  constructor(keyOf: KeyOf) {
    this.#keyOf = keyOf;
  }

  /** For rows that are about to be replaced. */
  remember(rows: unknown[]): void {
    if (this.#gone.size > MOST_REMEMBERED + rows.length) this.#gone.clear();
    for (const row of rows) this.#gone.add(this.#keyOf(row));
  }

  /** The row itself comes before another with its key. */
  find(rows: unknown[], row: unknown): number {
    const key = this.#keyOf(row);
    const index = rows.indexOf(row);
    return index >= 0 ? index : rows.findIndex(other => this.#keyOf(other) === key);
  }

  /** Where an index or a row is on screen, or -1 for a row that was there once. */
  indexOf(rows: unknown[], position: unknown): number {
    const index = typeof position === 'number' ? [...rows.keys()].at(position) : this.find(rows, position);
    if (index === undefined || (index < 0 && !this.#gone.has(this.#keyOf(position))))
      throw new TypeError('That row is not in the list');
    return index;
  }

  /** A row that is there already is replaced. */
  insertion(rows: unknown[], item: unknown, position: unknown): Edit {
    const known = this.find(rows, item);
    if (known >= 0) return { indexes: [known], deleteCount: 1, items: [item] };
    if (typeof position === 'number' && position >= 0) return { indexes: [position], deleteCount: 0, items: [item] };
    const before = this.indexOf(rows, position);
    return { indexes: [before < 0 ? before : before + 1], deleteCount: 0, items: [item] };
  }
}

/** Each page gains or loses the rows that were edited on it, and the total follows. */
export const withEdit = (list: List, { indexes, deleteCount, items }: Edit, keyOf: KeyOf): List => {
  const rows = [...list.rows];
  let { ends } = list;
  const lastFirst = [...new Set(indexes)].filter(index => index >= 0).sort((one, other) => other - one);
  for (const index of lastFirst) {
    rows.splice(index, deleteCount, ...items);
    ends = ends.map(end => (index < end ? end + items.length - deleteCount : end));
  }
  const total = list.total === undefined ? undefined : list.total + rows.length - list.rows.length;
  const edited = withRows(list, rows, ends, keyOf);
  return { ...edited, total, pages: edited.pages.map(page => ({ ...page, total })) };
};

/** Whether the pages are as a server that fills each one gives them. Only then can an edit foresee the server's. */
export const isTidy = ({ pages, rows }: List, pageSize: number, hasEnded: boolean): boolean =>
  pages.every((page, index) => {
    const later = pages[index + 1]?.rows.length ?? 0;
    return page.rows.length === pageSize || (hasEnded && page.rows.length < pageSize && later === 0);
  }) && rows.length === pages.reduce((count, page) => count + page.rows.length, 0);

/** Lets each full page spill into the next, and each short one fill up from it. Gives the rows left over too. */
export const refill = (
  list: List,
  following: unknown[],
  pageSize: number,
  keyOf: KeyOf,
): { list: List; rest: unknown[] } => {
  const rest = [...list.rows, ...following];
  const pages = list.pages.map(page => {
    const rows = rest.splice(0, pageSize);
    return { ...page, rows, length: rows.length };
  });
  return { list: withPages(emptyList(), 0, 0, pages, keyOf), rest };
};
