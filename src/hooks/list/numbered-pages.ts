import type { List, Page } from './pages.ts';

/* Which pages a numbered list fetches, and what their numbers and totals say. */

export interface Paging {
  firstPage: number;
  /** The page that the rows start with where pages are appended. */
  topPage: number;
  pageSize: number;
  /** Whether the list shows all pages up to the one asked for, and not that one alone. */
  append: boolean;
}

export const numberOf = (page: Pick<Page, 'position'>): number => page.position as number;

export const numbersFrom = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, index) => first + index);

export const pageCountOf = (total: number, pageSize: number): number => Math.ceil(total / pageSize);

/** Even a list with no rows has one page. */
export const lastPageOf = (total: number, { firstPage, pageSize }: Paging): number =>
  firstPage + Math.max(pageCountOf(total, pageSize), 1) - 1;

/** With no total, only a page that is not full tells that the list has ended. */
export const hasEnded = ({ pages, total }: List, shownPage: number, paging: Paging): boolean => {
  if (total !== undefined) return shownPage >= lastPageOf(total, paging);
  const last = pages.at(-1);
  return last?.method !== undefined && last.length < paging.pageSize;
};

/** Whether a page lies beyond the list's end. Some servers give the total on the first page, and 0 on the others. */
export const isBeyondEnd = (page: Page, paging: Paging): boolean => {
  if (numberOf(page) <= paging.firstPage) return false;
  if (page.total) return numberOf(page) > lastPageOf(page.total, paging);
  return page.length === 0;
};

/**
 * The appended pages without those beyond the end. With no total, one empty page stays after a full one,
 * since it is all that tells that there are no more.
 */
export const withinEnd = (pages: Page[], before: Page | undefined, paging: Paging): Page[] => {
  const end = pages.findLastIndex(page => !isBeyondEnd(page, paging)) + 1;
  const last = pages[end - 1] ?? before;
  const needsMark = last?.total === undefined && (last?.length ?? 0) >= paging.pageSize;
  return pages.slice(0, needsMark ? end + 1 : end);
};

/** Finds the last page that has rows, below one that has none. */
export const findLastPage = async (
  beyond: Page,
  paging: Paging,
  fetchPage: (number: number) => Promise<Page>,
): Promise<number> => {
  let [low, high] = [paging.firstPage, numberOf(beyond)];
  // The total says where to look. Without one it is most often the page before.
  let probe = beyond.total ? lastPageOf(beyond.total, paging) : high - 1;
  for (let total = beyond.total; probe > low;) {
    const page = await fetchPage(probe);
    if (isBeyondEnd(page, paging)) high = probe;
    else if (total) return probe;
    else low = probe;
    total = page.total;
    probe = total ? Math.min(lastPageOf(total, paging), high - 1) : Math.floor((low + high) / 2);
  }
  return low;
};
