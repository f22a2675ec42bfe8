import { listLabel, nameLabel, type Label } from '../../core/cache/labels.ts';
import { selectKeys } from '../../core/cache/selection.ts';
import { ownCopy, type Method } from '../../core/send/method.ts';
import { entryKeyOf, findEntry, openPlace } from '../../core/send/place.ts';
import type { Caller, Reply } from '../../core/send/reply.ts';
import { send } from '../../core/send/send.ts';
import { policyOf } from '../../core/send/settings.ts';
import { Aborter } from '../../core/values/aborter.ts';
import { ignore } from '../../core/values/callbacks.ts';
import { copy } from '../../core/values/copy.ts';
import { atLeast, COUNT, FLAG, FUNCTION, readOptions, type Rules } from '../../core/values/options.ts';
import { createController, type Controller, type Host } from '../controller/controller.ts';
import { Follower, previewFirstSend } from '../controller/follower.ts';
import { Inputs, watching } from '../controller/inputs.ts';
import { AT_REST, cachedFor, newestOf, type RunState, type Trigger } from '../controller/run.ts';
import { RUN_EVENTS, Runner, type Outcome } from '../controller/runner.ts';
import { initialDataOf } from '../controller/shown-request.ts';
import { State } from '../controller/state.ts';
import type { Bind } from '../controller/states-hook.ts';
import { joinRows, keyOfRow, LIST_RULES, toPage, type Page } from './rows.ts';
import type { PaginationArguments, PaginationFields, UsePagination } from './types.ts';

type ListState = Omit<PaginationFields, 'error'> & RunState;

interface PageRun {
  /** For the last pages of those to show. */
  replies?: Reply[];
}

const RULES: Rules = {
  ...LIST_RULES,
  initialPage: COUNT,
  initialPageSize: atLeast(1),
  total: FUNCTION,
  append: FLAG,
  preloadPreviousPage: FLAG,
  preloadNextPage: FLAG,
};

const createPaginationController = (host: Host<PaginationArguments>): Controller<ListState, PaginationArguments> => {
  let { initialPage: page = 1, initialPageSize: pageSize = 10 } = host.options;
  const firstPage = Math.min(page, 1);
  /** What this list's cached pages answer to, whatever their filter and size. */
  const labels = new Set<Label>();
  const preloads = new Set<Aborter>();
  /** The keys of the rows shown lately, which tell a row that has gone from one that never was. */
  const seen = new Set<unknown>();
  /** The methods of the pages to show. */
  let methods: Method[] = [];
  let args: unknown[] = [];
  /** The page that they lead up to, which `page` is ahead of during a debounce. */
  let lastPage = page;
  let isDropping = false;
  /** How many of the pages to show are on screen and known to be right. */
  let heldCount = 0;
  /** The key of the first page on screen, which stands for its filter, size and identity. */
  let shownKey: string | undefined;
  /** The rows that follow those on screen, once an edit has dropped the page that they came from. */
  let spare: unknown[] | undefined;

  const state = new State<ListState>(() => ({ fetching: preloads.size > 0 }));

  const keyOf = (row: unknown): unknown => keyOfRow(row, host.options);
  const pageOf = (data: unknown): Page => toPage(data, host.options);
  const methodAt = (number: number): Method => host.options.source(number, pageSize, ...args) as Method;

  /** The state for these rows. Only the `added` ones can be new to the list. */
  const stateOf = (data: unknown[], total?: number, added = data): Partial<ListState> => {
    const pageCount = total && Math.ceil(total / pageSize);
    spare = undefined;
    if (seen.size > 10_000 + data.length) seen.clear();
    for (const row of seen.size ? added : data) seen.add(keyOf(row));
    return {
      data,
      total,
      pageCount,
      isLastPage:
        total === undefined ? data.length < methods.length * pageSize : lastPage - firstPage + 1 >= pageCount!,
    };
  };

  /** The state in which these pages replace those on screen from `start` up to `end`. */
  const splice = (pages: Page[], start: number, end: number): Partial<ListState> => {
    const earlier = state.current.data.slice(start * pageSize);
    const incoming = [...pages.flatMap(each => each.rows), ...state.current.data.slice(end * pageSize)];
    const rows = copy(joinRows([], incoming, host.options), earlier);
    return stateOf(
      rows === earlier
        ? state.current.data
        : joinRows(state.current.data.slice(0, start * pageSize), rows, host.options),
      pages.at(-1)?.total ?? (start ? state.current.total : undefined),
      rows,
    );
  };

  /** The state in which these are the last of the pages to show. */
  const show = (pages: Page[]): Partial<ListState> => {
    shownKey = entryKeyOf(methods[0]!);
    heldCount = methods.length;
    return { loading: false, ...splice(pages, heldCount - pages.length, Infinity) };
  };

  const sendForPage = (method: Method, caller: Caller): Promise<Reply> => {
    // By address, which also finds the pages that an earlier mount of the list has cached.
    const label = listLabel(method.url.replace(/\?.*/s, ''));
    labels.add(label).add(nameLabel(`${method.config.name}`));
    const { cache, entry } = openPlace(method);
    cache.open(entry.key, [label]);
    return send(method, caller);
  };

  /** Invalidates these entries, by default all the list's pages, and does not take that for news. */
  const drop = (keys?: string[]): void => {
    isDropping = true;
    void methods[0]?.client.state().cache.invalidate(keys ? selectKeys(keys) : { labels: [...labels] });
    isDropping = false;
  };

  const preload = async (number: number): Promise<void> => {
    const method = methodAt(number);
    const signal = new Aborter();
    if (!method || !follower.isActive || !policyOf(method) || cachedFor(method) || findEntry(method)?.flights.length)
      return;
    preloads.add(signal);
    state.set();
    const outcome = await sendForPage(method, { signal }).then(
      (reply): Outcome => ({ status: 'success', data: ownCopy(reply.data, method), fromCache: reply.fromCache }),
      (error: unknown): Outcome => ({ status: 'error', error }),
    );
    preloads.delete(signal);
    state.set();
    runner.report({ method, args }, outcome, 'onFetch');
  };

  /** Steps back from a page that has lost its rows, or else preloads the neighbours. */
  const settle = (mayStepBack?: boolean): Promise<unknown> | undefined => {
    const pageCount = state.current.pageCount ?? Infinity;
    if (!host.options.append && page > firstPage) {
      if (mayStepBack && !state.current.data.length) {
        page = Math.max(Math.min(page, pageCount + firstPage) - 1, firstPage);
        return refetch();
      }
      if (host.options.preloadPreviousPage !== false && page - firstPage <= pageCount) void preload(page - 1);
    }
    if (host.options.preloadNextPage !== false && !state.current.isLastPage) void preload(page + 1);
    return undefined;
  };

  const begin = (run: Trigger & { method: Method }, isSent?: boolean): Partial<ListState> => {
    methods = [run.method];
    lastPage = page;
    if (host.options.append) for (let number = page; number > firstPage;) methods.unshift(methodAt(--number));
    if (entryKeyOf(methods[0]!) !== shownKey) heldCount = 0;
    if (isSent) follower.follow(methods, Math.min(heldCount, methods.length - 1));
    const cached = methods
      .slice(heldCount === methods.length ? -1 : heldCount)
      .map(method => cachedFor(method, run, host));
    return { page, pageSize, ...(cached.every(Boolean) && show(cached.map(each => pageOf(each!.data)))) };
  };

  const runner: Runner<ListState, PageRun> = new Runner(host, state, {
    methodFor(run) {
      // New filters and the return to the first page are one step.
      if (inputs.take()) {
        page = firstPage;
        run.background = false;
      }
      args = run.args;
      return methodAt(page);
    },
    begin: run => begin(run, true),
    async load(_method, run) {
      const fetchFrom = (start: number): Promise<Reply[]> =>
        Promise.all(methods.slice(start).map(method => sendForPage(method, run)));

      const start = Math.min(heldCount, methods.length - 1);
      run.replies = await fetchFrom(start);
      // Pages that disagree on the total are from before and after a change, and would leave a gap.
      const totals = [start ? state.current.total : undefined, ...run.replies.map(reply => pageOf(reply.data).total)];
      if (new Set(totals).add(undefined).size > 2 && run === runner.latest) {
        drop();
        run.replies = await fetchFrom(0);
      }
      return run.replies.at(-1)!;
    },
    show: (run, data) =>
      show(
        (run.replies ?? [run.reply]).map(reply => pageOf(newestOf(reply === run.reply ? data : reply!.data, reply))),
      ),
    succeeded: run => run.method === methods.at(-1) && settle(run.background),
    // The rows on screen may be those of another page or filter.
    failed: () => !runner.latest && shownKey && entryKeyOf(methods[0]!) !== shownKey && state.set({ data: [] }),
  });

  const reset = (): void => {
    const initialData = initialDataOf(host.options);
    const first: Page = initialData ? pageOf(initialData) : { rows: [] };
    heldCount = 0;
    state.set(AT_REST, stateOf(first.rows, first.total), { page, pageSize });
  };

  const follower = new Follower(runner, {
    refetch: () => isDropping || refetch(),
    adopt(answer, index) {
      if (index < heldCount) state.set(splice([pageOf(answer)], index, index + 1));
    },
    reset,
    release: () => preloads.forEach(signal => signal.abort()),
  });

  const refetch = (background = true): Promise<unknown> => {
    heldCount = 0;
    return runner.run({ args, background });
  };

  const inputs = new Inputs(host, () => void runner.run({ args }));

  const find = (row: unknown): number => state.current.data.map(keyOf).indexOf(keyOf(row));

  /** Where a row is on screen, or -1 if it was there once. */
  const indexOf = (position: unknown): number => {
    const index = typeof position === 'number' ? [...state.current.data.keys()].at(position) : find(position);
    if (index === undefined || (index < 0 && !seen.has(keyOf(position))))
      throw new TypeError('That row is not in the list');
    return index;
  };

  /** Shows the rows that an edit leaves. Where they may not be the whole truth, it asks the server. */
  const edit = async (indexes: number[], deleteCount: number, ...items: unknown[]): Promise<void> => {
    const { data, isLastPage, total } = state.current;
    const rows = [...data];
    for (const index of new Set(indexes.sort((one, other) => other - one)))
      if (index >= 0) rows.splice(index, deleteCount, ...items);
    const newTotal = total === undefined ? total : total + rows.length - data.length;
    const capacity = (methods.length || 1) * pageSize;
    const isSettled = !runner.latest && heldCount === methods.length;
    const cached = !spare?.length && !isLastPage && cachedFor(methodAt(lastPage + 1));
    const next = cached && pageOf(cached.data);
    // A next page with another total was fetched before or after some change, and does not line up.
    if (isSettled) rows.push(...(next && total === next.total ? next.rows : (spare ?? [])));
    const rest = rows.splice(capacity);
    drop();
    state.set(stateOf(rows, newTotal));
    spare = rest;
    const isCertain =
      isSettled && (isLastPage || rows.length === capacity) && indexes.every(index => index >= 0 && index < capacity);
    if (methods[0]) await (isCertain ? settle(true) : refetch())?.catch(ignore);
  };

  reset();
  state.set(previewFirstSend(host.options, () => methodAt(page), begin));
  const actions = {
    abort: () => runner.abort(),
    send: (...given: unknown[]) => runner.run({ args: given, manual: true }),
    update(patch: Partial<ListState>) {
      const { page: nextPage = page, pageSize: nextSize = pageSize } = patch;
      const changed = [nextPage - page, nextSize - pageSize].flatMap((step, index) =>
        step ? inputs.read().length + index : [],
      );
      page = Math.max(nextPage, firstPage);
      pageSize = +nextSize;
      if (patch.data) heldCount = 0;
      state.set({ ...patch, page, pageSize });
      inputs.schedule(changed);
    },
    insert: async (item: unknown, position: unknown = 0) =>
      find(item) < 0
        ? edit([typeof position === 'number' && position >= 0 ? position : indexOf(position) + 1 || -1], 0, item)
        : edit([find(item)], 1, item),
    remove: async (...positions: unknown[]) => edit(positions.map(indexOf), 1),
    replace: async (item: unknown, position: unknown) => edit([indexOf(position)], 1, item),
    async refresh(target: unknown = page) {
      const method = typeof target === 'number' ? methodAt(target) : methods[(indexOf(target) / pageSize) | 0];
      drop([entryKeyOf(method ?? methodAt(page))]);
      await refetch(!!heldCount).catch(ignore);
    },
    async reload() {
      drop();
      page = firstPage;
      await refetch(false).catch(ignore);
    },
  };
  return createController(state, {
    ...watching(follower, inputs),
    events: [...RUN_EVENTS, 'onFetchSuccess', 'onFetchError', 'onFetchComplete'],
    actions,
  });
};

export const paginationHook = <Framework>(bind: Bind): UsePagination<Framework> =>
  ((source: PaginationArguments['source'], options?: unknown) =>
    bind(createPaginationController, readOptions('usePagination', RULES, options, { source }))) as never;
