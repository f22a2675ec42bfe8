import { isTidy, refill, withEdit, type Edit } from './edits.ts';
import type { PageRun } from './page-loader.ts';
import type { List, Page } from './pages.ts';
import type { ListState, ShownList } from './shown-list.ts';

/** What an edit needs to know of the numbered pages on screen. */
interface Layout {
  pageSize: number;
  /** Whether they may be left with no rows. */
  mayBeEmpty: boolean;
  /** The page after them, if the cache has it. */
  nextPage(this: void): Page | undefined;
}

/** Edits the rows of numbered pages, and keeps each page full with the rows that follow it. */
export class PageEditor<Fields extends ListState & { isLastPage: boolean }> {
  readonly #shown: ShownList<Fields, PageRun>;
  /** The rows that follow those on screen, once an edit has dropped the page that they came from. */
  #spare: { after: List; rows: unknown[] } | undefined;

  constructor(shown: ShownList<Fields, PageRun>) {
    this.#shown = shown;
  }

  /** Shows the rows that an edit leaves, and gives whether they are certain to be the server's. */
  apply(edit: Edit, { pageSize, mayBeEmpty, nextPage }: Layout): boolean {
    const shown = this.#shown;
    const { list, keyOf, runner, inputs, state } = shown;
    const { isLastPage } = state.current;
    const capacity = Math.max(list.pages.length, 1) * pageSize;
    const isSettled = !runner.latest && !shown.isStale && !inputs.isSendDue;
    const canRefill = isTidy(list, pageSize, isLastPage);

    const edited = withEdit(list, edit, keyOf);
    const following = isSettled && canRefill ? this.#followingRows(nextPage) : [];
    const { list: next, rest } = canRefill ? refill(edited, following, pageSize, keyOf) : { list: edited, rest: [] };
    shown.source.drop();
    state.set(shown.hold(next));
    this.#spare = { after: next, rows: rest };

    const isWhole = next.rows.length === capacity || (isLastPage && (next.rows.length > 0 || mayBeEmpty));
    return isSettled && canRefill && isWhole && edit.indexes.every(index => index >= 0 && index < capacity);
  }

  /** The rows that come after those on screen, as far as they are known. */
  #followingRows(nextPage: Layout['nextPage']): unknown[] {
    const { list, state } = this.#shown;
    if (this.#spare?.after === list && this.#spare.rows.length > 0) return this.#spare.rows;
    const next = state.current.isLastPage ? undefined : nextPage();
    // A next page with another total was fetched before or after some change, and does not line up.
    return next && next.total === list.total ? next.rows : [];
  }
}
