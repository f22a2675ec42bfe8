import { isAbort } from '../../core/send/error.ts';
import type { Method } from '../../core/send/method.ts';
import type { Reply } from '../../core/send/reply.ts';
import { atLeast, FLAG, FUNCTION, readOptions, toNumber, type Rule, type Rules } from '../../core/values/options.ts';
import { createController, type Behaviour, type Controller, type Host } from '../controller/controller.ts';
import type { Run, RunState, Trigger } from '../controller/run.ts';
import type { Patch } from '../controller/state.ts';
import type { Bind } from '../controller/states-hook.ts';
import { peek } from '../controller/subject.ts';
import type { Edit } from './edits.ts';
import {
  hasEnded,
  isBeyondEnd,
  lastPageOf,
  numberOf,
  numbersFrom,
  pageCountOf,
  withinEnd,
  type Paging,
} from './numbered-pages.ts';
import { PageChoice } from './page-choice.ts';
import { PageEditor } from './page-editor.ts';
import { loadPages, type PageRun } from './page-loader.ts';
import { pageOfRow, totalsDisagree, type List, type Page } from './pages.ts';
import { Preloads } from './preloads.ts';
import type { ListRun } from './page-source.ts';
import { LIST_RULES } from './read-page.ts';
import { ShownList, type ListArguments, type ListTask } from './shown-list.ts';
import type { PaginationFields, PaginationOptions, UsePagination } from './types.ts';

type PaginationArguments = ListArguments &
  PaginationOptions & {
    /** For `createAlova`: a page that the app turns to is shown even beyond the end. */
    turnsAsAsked?: boolean;
    /** For `createAlova`: the page that the list starts from and goes back to. Default: the first. */
    homePage?: number;
  };

type PaginationState = Omit<PaginationFields, 'error'> & RunState;

type Planned = Trigger & PageRun & ListRun & { method: Method };

const wholeNumber = (least: number): Rule => ({
  expected: `a whole number of at least ${least}`,
  read: value => (Number.isInteger(toNumber(value)) ? atLeast(least).read(value) : undefined),
});

const RULES: Rules = {
  ...LIST_RULES,
  initialPage: wholeNumber(0),
  initialPageSize: atLeast(1),
  total: FUNCTION,
  append: FLAG,
  preloadPreviousPage: FLAG,
  preloadNextPage: FLAG,
};

/** A page below the first is the first. */
const TURN_RULES: Rules = { page: { ...wholeNumber(-Infinity), expected: 'a whole number' }, pageSize: atLeast(1) };

/** A list of numbered pages: one at a time, or all up to one. */
class NumberedList implements ListTask<PaginationState, PageRun> {
  readonly shown: ShownList<PaginationState, PageRun>;
  readonly #host: Host<PaginationArguments>;
  readonly #preloads: Preloads;
  readonly #choice: PageChoice;
  readonly #editor: PageEditor<PaginationState>;
  readonly #firstPage: number;
  readonly #homePage: number;
  #topPage: number;
  /** What is asked for, which during a debounce or a load is ahead of what is on screen. */
  #page: number;
  #pageSize: number;
  /** The size of the pages on screen. */
  #shownSize: number;

  constructor(host: Host<PaginationArguments>) {
    const { initialPage = 1, initialPageSize = 10, source } = host.options;
    if (typeof source !== 'function')
      throw new TypeError(
        'usePagination needs a function, such as (page, size) => client.Get(url, { params: { page, size } }).',
      );
    this.#host = host;
    this.#page = initialPage;
    this.#pageSize = initialPageSize;
    this.#shownSize = initialPageSize;
    this.#firstPage = Math.min(initialPage, 1);
    this.#homePage = host.options.homePage ?? this.#firstPage;
    this.#topPage = this.#homePage;
    this.shown = new ShownList(host, this);
    this.#preloads = new Preloads(this.shown);
    this.#choice = new PageChoice(this.shown.inputs, host);
    this.#editor = new PageEditor(this.shown);
  }

  behaviour(): Behaviour<PaginationState, PaginationArguments> {
    const usual = this.shown.behaviour(
      () => this.#methodAt(this.#page),
      edit => this.#edit(edit),
    );
    return {
      ...usual,
      events: [...usual.events, 'onFetchSuccess', 'onFetchError', 'onFetchComplete'],
      sync: () => {
        usual.sync?.();
        this.#choice.sync();
      },
      stop: () => {
        this.#choice.stop();
        usual.stop();
      },
      actions: {
        ...usual.actions,
        update: (patch: Partial<PaginationState>) => this.#update(patch),
        refresh: target => this.#refresh(target),
        reload: () => {
          this.#page = this.#homePage;
          return this.shown.reload();
        },
      },
    };
  }

  firstMethod({ source }: ListArguments): unknown {
    // The list asks as it is being built, before it has arguments.
    return source(this.#firstPage, this.#pageSize, ...(this.shown?.args ?? []));
  }

  methodFor(trigger: Trigger): unknown {
    // New filters and the return to the first page are one step.
    if (trigger.hasNewInputs && !this.#choice.take()) this.#page = this.#homePage;
    return this.#methodAt(this.#page);
  }

  begin(run: Planned): Patch<PaginationState> {
    const { shown } = this;
    const { list, isStale } = shown;
    const { append } = this.#paging();
    run.number = this.#page;
    // A refresh is for all the pages on screen.
    this.#topPage = Math.min(run.number, isStale && !run.background ? this.#homePage : this.#topPage);
    run.isAsAsked = this.#host.options.turnsAsAsked && !run.background;
    run.kept = append && !isStale ? Math.min(list.pages.length, run.number - this.#topPage) : 0;
    run.total = isStale || (append && run.kept === 0) ? undefined : list.total;
    const cached = this.#cachedPages(run);
    const dropsRows = this.#host.options.keepPrevious === false && !run.isReload && this.#showsAnother();
    const rows = cached ? this.#take(run.kept, cached) : dropsRows && shown.empty();
    return { page: this.#page, pageSize: this.#pageSize, ...rows };
  }

  async load(_method: Method, run: Run & PageRun & ListRun): Promise<Reply> {
    run.fetched = await loadPages(run, this.shown, this.#paging(), number => this.#methodAt(number));
    return run.fetched.at(-1)?.reply as Reply;
  }

  show(run: Run & PageRun & ListRun, data: unknown): Patch<PaginationState> {
    const paging = this.#paging();
    const loaded = this.shown.source.pagesOf(run, run.number, data);
    const pages =
      paging.append && !run.isAsAsked ? withinEnd(loaded, this.shown.list.pages[run.kept - 1], paging) : loaded;
    const fields = this.#take(run.kept, pages);
    // A list never rests beyond its end.
    if (this.#page === run.number) this.#page = this.#shownPage(this.shown.list);
    return { ...fields, page: this.#page };
  }

  succeeded(): void {
    if (!this.shown.runner.latest) this.#preloadNeighbours();
  }

  showFailure(run?: ListRun): Patch<PaginationState> {
    const { shown } = this;
    if (run?.isReload && shown.isSameQuery) {
      this.#page = this.#shownPage(shown.list);
      return { page: this.#page };
    }
    return !this.#host.options.keepPrevious && this.#showsAnother() && shown.empty();
  }

  fits(page: Page, _index: number, isFetched: boolean): boolean {
    const { list } = this.shown;
    if (!isFetched) return true;
    return list.pages.length > 1 ? !totalsDisagree([list, page]) : !isBeyondEnd(page, this.#paging(this.#shownSize));
  }

  fieldsOf(list: List): Partial<PaginationState> {
    const { total } = list;
    const paging = this.#paging(this.#shownSize);
    const pageCount = total === undefined ? undefined : pageCountOf(total, paging.pageSize);
    const isLastPage = hasEnded(list, this.#shownPage(list), paging);
    // Fetched rows keep their number until a run turns from them, which `sendable` may decline.
    const turn = list.pages[0]?.method ? {} : { page: this.#page, pageSize: this.#pageSize };
    return { ...turn, total, pageCount, isLastPage };
  }

  derive(): Partial<PaginationState> {
    return { fetching: this.#preloads.isBusy };
  }

  release(): void {
    this.#preloads.abort();
  }

  #paging(pageSize = this.#pageSize): Paging {
    return { firstPage: this.#firstPage, topPage: this.#topPage, pageSize, append: Boolean(this.#host.options.append) };
  }

  #methodAt(number: number): unknown {
    return this.#host.options.source(number, this.#pageSize, ...this.shown.args);
  }

  #shownPage({ pages }: List): number {
    const last = pages.at(-1);
    return last?.method ? numberOf(last) : this.#page;
  }

  /** Whether the rows on screen are the answer for another filter, size or page. */
  #showsAnother(): boolean {
    const { list, isSameQuery } = this.shown;
    if (!list.pages[0]?.method) return false;
    return !isSameQuery || (!this.#host.options.append && this.#shownPage(list) !== this.#page);
  }

  /** The pages that a run is for, if the cache has them all and they would be shown as they are. */
  #cachedPages(run: Planned): Page[] | undefined {
    const paging = this.#paging();
    const pages: Page[] = [];
    for (const number of numbersFrom(paging.append ? paging.topPage + run.kept : run.number, run.number)) {
      const page = this.shown.source.cachedPage(
        run,
        number,
        number === run.number ? run.method : this.#methodAt(number),
      );
      if (!page || isBeyondEnd(page, paging)) return undefined;
      pages.push(page);
    }
    return totalsDisagree([run, ...pages]) ? undefined : pages;
  }

  #take(kept: number, pages: Page[]): Partial<PaginationState> {
    this.#shownSize = this.#pageSize;
    return this.shown.take(kept, pages);
  }

  #preloadNeighbours(): void {
    const { append, preloadPreviousPage = true, preloadNextPage = true } = this.#host.options;
    const { follower, state, isStale } = this.shown;
    const preload = (number: number): void => this.#preloads.preload(peek(() => this.#methodAt(number)));
    if (!follower.isActive || isStale) return;
    if (preloadPreviousPage && !append && this.#page > this.#firstPage) preload(this.#page - 1);
    if (preloadNextPage && !state.current.isLastPage) preload(this.#page + 1);
  }

  #update(patch: Partial<PaginationState>): void {
    const { shown } = this;
    const before = { page: this.#page, pageSize: this.#pageSize };
    const { page, pageSize } = readOptions(
      'update',
      TURN_RULES,
      { page: patch.page, pageSize: patch.pageSize },
      { ...before },
    );
    const { total } = shown.list;
    // Many a server refuses a page beyond the end.
    const isKnownEnd =
      !this.#host.options.turnsAsAsked &&
      patch.page === undefined &&
      pageSize !== before.pageSize &&
      total !== undefined;
    this.#pageSize = pageSize;
    this.#page = Math.max(Math.min(page, isKnownEnd ? lastPageOf(total, this.#paging()) : page), this.#firstPage);
    if (patch.page !== undefined) this.#choice.made(this.#page !== before.page);
    if (patch.data) shown.isStale = true;
    shown.update({ ...patch, page: this.#page, pageSize });

    // In `debounce`, the page and its size come after the filters.
    const filterCount = this.#host.options.watchingStates?.length ?? 0;
    const hasChanged = [page !== before.page, pageSize !== before.pageSize];
    shown.inputs.schedule([...hasChanged.keys()].filter(index => hasChanged[index]).map(index => filterCount + index));
  }

  async #refresh(target: unknown = this.#page): Promise<void> {
    const { shown } = this;
    const { list, finder } = shown;
    const holder = typeof target === 'number' ? undefined : pageOfRow(list, finder.indexOf(list.rows, target));
    const number = typeof target === 'number' ? target : holder?.method ? numberOf(holder) : this.#page;
    const method = peek(() => this.#methodAt(number));
    if (method) shown.source.drop([method]);

    const isOnScreen = this.#host.options.append ? number <= this.#page : number === this.#page;
    if (isOnScreen || !method) return this.#refetch(list.pages[0]?.method !== undefined);
    const outcome = await this.#preloads.fetch(method);
    if (outcome.status === 'error' && !isAbort(outcome.error)) shown.state.set({ error: outcome.error });
  }

  #refetch(background: boolean): Promise<void> {
    this.shown.isStale = true;
    return this.shown.run({ background });
  }

  /** Where the rows that an edit leaves may not be the whole truth, it asks the server. */
  async #edit(edit: Edit): Promise<void> {
    const isCertain = this.#editor.apply(edit, {
      pageSize: this.#shownSize,
      // Any other page that has lost its rows is beyond the end.
      mayBeEmpty: Boolean(this.#host.options.append) || this.#page === this.#firstPage,
      nextPage: () => {
        const number = this.#shownPage(this.shown.list) + 1;
        const method = peek(() => this.#methodAt(number));
        return this.shown.source.cachedPage(undefined, number, method);
      },
    });
    if (!this.shown.hasQuery) return;
    if (isCertain) this.#preloadNeighbours();
    else await this.#refetch(true);
  }
}

const createPaginationController = (
  host: Host<PaginationArguments>,
): Controller<PaginationState, PaginationArguments> => {
  const list = new NumberedList(host);
  return createController(list.shown.state, list.behaviour());
};

export const paginationHook = <Framework>(bind: Bind): UsePagination<Framework> =>
  ((source: PaginationArguments['source'], options?: unknown) =>
    bind(createPaginationController, readOptions('usePagination', RULES, options, { source }))) as never;
