import type { Method } from '../../core/send/method.ts';
import type { Reply } from '../../core/send/reply.ts';
import { policyOf } from '../../core/send/settings.ts';
import { copy } from '../../core/values/copy.ts';
import { isNothing } from '../../core/values/kinds.ts';
import { ANYTHING, atLeast, FLAG, FUNCTION, orOff, readOptions, type Rules } from '../../core/values/options.ts';
import { createController, type Behaviour, type Controller, type Host } from '../controller/controller.ts';
import type { Run, RunState, Trigger } from '../controller/run.ts';
import type { Patch } from '../controller/state.ts';
import type { Bind } from '../controller/states-hook.ts';
import { peek } from '../controller/subject.ts';
import { withEdit, type Edit } from './edits.ts';
import type { List, Page } from './pages.ts';
import type { ListRun } from './page-source.ts';
import { LIST_RULES } from './read-page.ts';
import { ShownList, type ListArguments, type ListTask } from './shown-list.ts';
import { leaveTrail, trailOf } from './trails.ts';
import type { CursorFields, CursorOptions, UseCursorPagination } from './types.ts';

type CursorArguments = ListArguments & CursorOptions;

type CursorState = Omit<CursorFields, 'error'> & RunState;

type Direction = 'next' | 'previous';

/** What a run of a cursor list is to fetch: `count` pages from `cursor` on, each found by the one before. */
interface CursorRun {
  cursor: unknown;
  count: number;
  /** The end of the list that it adds a page to. Without one, it replaces the list. */
  direction?: Direction;
}

type Planned = Trigger & CursorRun & ListRun & { method: Method };

const RULES: Rules = {
  ...LIST_RULES,
  next: ANYTHING,
  previous: FUNCTION,
  initialCursor: orOff(ANYTHING),
  maxPages: atLeast(1),
  restorePages: FLAG,
};

/** 0 is one. */
const isCursor = (cursor: unknown): boolean => !isNothing(cursor) && cursor !== '' && cursor !== false;

const isSameCursor = (one: unknown, other: unknown): boolean => Object.is(copy(one, other), other);

/** Some servers end a list by giving back the cursor that they were sent. Others keep one cursor, and move it themselves. */
const cursorFrom = (page: Page | undefined, direction: Direction): unknown => {
  const cursor = page?.[direction];
  if (!page?.method || !isSameCursor(cursor, page.position)) return cursor;
  const mayGiveMore = page.length > 0 && !policyOf(page.method);
  return mayGiveMore ? cursor : undefined;
};

const cursorTo = (direction: Direction, { pages }: List): unknown =>
  cursorFrom(pages.at(direction === 'next' ? -1 : 0), direction);

/** A list whose pages each lead to the next. */
class CursorList implements ListTask<CursorState, CursorRun> {
  readonly shown: ShownList<CursorState, CursorRun>;
  readonly #host: Host<CursorArguments>;
  /** The load that each end of the list is waiting for. */
  readonly #extensions: Partial<Record<Direction, Promise<void>>> = {};
  /** Goes up each time the list starts again. */
  #generation = 0;

  constructor(host: Host<CursorArguments>) {
    if (typeof host.options.source !== 'function')
      throw new TypeError(
        'useCursorPagination needs a function, such as cursor => client.Get(url, { params: { cursor } }).',
      );
    if (typeof host.options.next !== 'function')
      throw new TypeError('useCursorPagination needs `next: response => cursor` to find the following page.');
    this.#host = host;
    this.shown = new ShownList(host, this);
  }

  behaviour(): Behaviour<CursorState, CursorArguments> {
    const usual = this.shown.behaviour(
      () => this.firstMethod(this.#host.options),
      async edit => this.#edit(edit),
    );
    return {
      ...usual,
      actions: {
        ...usual.actions,
        loadNext: () => this.#extendOnce('next'),
        loadPrevious: () => this.#extendOnce('previous'),
        reload: () => this.shown.reload(),
      },
    };
  }

  firstMethod({ source, initialCursor }: ListArguments & Partial<CursorOptions>): unknown {
    // The list asks as it is being built, before it has arguments.
    return source(initialCursor, ...(this.shown?.args ?? []));
  }

  methodFor(trigger: Trigger & CursorRun): unknown {
    const { list } = this.shown;
    const [head] = list.pages;
    const goesOn = !trigger.hasNewInputs && head?.method && this.shown.asksTheSame();
    if (goesOn && trigger.direction) Object.assign(trigger, { cursor: cursorTo(trigger.direction, list), count: 1 });
    else if (goesOn && trigger.background) Object.assign(trigger, { cursor: head.position, count: list.pages.length });
    else {
      // Nothing is added to the pages of another user or query. The list starts again, and gets as far as it was to.
      const count = trigger.direction && !trigger.hasNewInputs ? trigger.count : 1;
      Object.assign(trigger, { direction: undefined, cursor: this.#host.options.initialCursor, count });
      this.#generation++;
    }
    return this.#methodAt(trigger.cursor);
  }

  begin(run: Planned): Patch<CursorState> {
    const { shown } = this;
    if (run.direction) return { loading: false };
    if (run.background) return undefined;
    shown.isStale = true;
    const restored = this.#restoredPages(run);
    const [head = shown.source.cachedPage(run, this.#host.options.initialCursor, run.method)] = restored;
    if (restored.length > 0)
      Object.assign(run, { cursor: head?.position, count: restored.length, method: head?.method });
    if (head) return shown.take(0, restored.length > 0 ? restored : [head]);
    return this.#host.options.keepPrevious === false && this.#showsAnother() && shown.empty();
  }

  /** Each cursor comes from the answer before it, since the old ones may no longer line up. */
  async load(_method: Method, run: Run & CursorRun & ListRun): Promise<Reply> {
    const { shown } = this;
    let last = await shown.fetch(run, run.cursor, run.method);
    run.fetched = [last];
    while (run.fetched.length < run.count && run === shown.runner.latest) {
      const next = cursorFrom(shown.source.read(last), 'next');
      if (!isCursor(next)) break;
      last = await shown.fetch(run, next, this.#methodAt(next));
      run.fetched.push(last);
    }
    return last.reply as Reply;
  }

  show(run: Run & CursorRun & ListRun, data: unknown): Patch<CursorState> {
    const { shown } = this;
    const { maxPages = Infinity, restorePages } = this.#host.options;
    const { direction } = run;
    const held = shown.list.pages;
    const pages = shown.source.pagesOf(run, run.cursor, data);
    // Now, since the render that shows this page may ask for the next.
    if (direction) delete this.#extensions[direction];

    let fields: Partial<CursorState>;
    if (direction === 'next' && held.length < maxPages) fields = shown.take(held.length, pages);
    else if (direction === 'previous') fields = shown.takeAround([...pages, ...held].slice(0, maxPages));
    else if (direction) fields = shown.takeAround([...held, ...pages].slice(-maxPages));
    else fields = shown.take(0, pages.slice(-maxPages));

    const first = restorePages && peek(() => this.firstMethod(this.#host.options));
    if (first)
      leaveTrail(
        first,
        shown.list.pages.map(page => page.position),
      );
    return fields;
  }

  showFailure(): Patch<CursorState> {
    return !this.#host.options.keepPrevious && this.#showsAnother() && this.shown.empty();
  }

  fits(page: Page, index: number): boolean {
    const { pages } = this.shown.list;
    return index === pages.length - 1 || isSameCursor(page.next, pages[index]?.next);
  }

  fieldsOf(list: List): Partial<CursorState> {
    return { hasNext: isCursor(cursorTo('next', list)), hasPrevious: isCursor(cursorTo('previous', list)) };
  }

  derive(): Partial<CursorState> {
    return { loadingMore: this.shown.runner.latest?.direction !== undefined };
  }

  #methodAt(cursor: unknown): unknown {
    return this.#host.options.source(cursor, ...this.shown.args);
  }

  #showsAnother(): boolean {
    return !this.shown.isSameQuery && this.shown.list.pages[0]?.method !== undefined;
  }

  /** The pages that this list held last, as far as the cache still has them and each leads to the next. */
  #restoredPages(run: Planned): Page[] {
    const { restorePages, maxPages = Infinity } = this.#host.options;
    const pages: Page[] = [];
    const isAskedToStartOver = this.shown.isSameQuery && (run.manual || run.isReload);
    const mayRestore = restorePages && !isAskedToStartOver && !this.#host.hydrating;
    for (const cursor of (mayRestore && trailOf(run.method)) || []) {
      const last = pages.at(-1);
      const page = this.shown.source.cachedPage(run, cursor, this.#methodAt(cursor));
      if (!page || pages.length >= maxPages || (last && !leadsTo(last, page))) break;
      pages.push(page);
    }
    return pages;
  }

  #edit(edit: Edit): Promise<void> | undefined {
    const { shown } = this;
    const { list, keyOf, runner } = shown;
    const isUnsettled = runner.latest !== undefined || edit.indexes.includes(-1);
    shown.source.drop();
    shown.state.set(shown.hold(withEdit(list, edit, keyOf)));
    // A cursor may name the row that has gone, or count the rows before it.
    if (edit.items.length === 0 || isUnsettled) shown.isStale = true;
    return isUnsettled && shown.hasQuery ? shown.run({ background: true }) : undefined;
  }

  async #extendOnce(direction: Direction): Promise<void> {
    const extensions = this.#extensions;
    const extension = (extensions[direction] ??= this.#extend(direction));
    await extension;
    if (extensions[direction] === extension) delete extensions[direction];
  }

  /** Adds a page at one end, once the cursor there is fresh. It tries again if a refetch cuts in. */
  async #extend(direction: Direction): Promise<void> {
    const { shown } = this;
    const { runner } = shown;
    const generation = this.#generation;
    // A list that is starting again has no end to extend.
    if (!shown.hasQuery || !shown.list.pages[0]?.method || !shown.isSameQuery) return;
    if (shown.isStale && !runner.latest) shown.refetch();
    do {
      await shown.untilIdle();
      if (shown.isStale || generation !== this.#generation || !isCursor(cursorTo(direction, shown.list))) return;
      await shown.run({ direction, count: shown.list.pages.length + 1 });
    } while (shown.isStale && this.#extensions[direction]);
  }
}

/** A page that was added in front was found by the `previous` of the one behind it. */
const leadsTo = (one: Page, other: Page): boolean =>
  isSameCursor(one.next, other.position) || isSameCursor(other.previous, one.position);

const createCursorController = (host: Host<CursorArguments>): Controller<CursorState, CursorArguments> => {
  const list = new CursorList(host);
  return createController(list.shown.state, list.behaviour());
};

export const cursorPaginationHook = <Framework>(bind: Bind): UseCursorPagination<Framework> =>
  ((source: CursorArguments['source'], options: unknown) =>
    bind(
      createCursorController,
      readOptions('useCursorPagination', RULES, options, { source } as CursorArguments),
    )) as never;
