import { addLabels, entryKeyOf, findEntry, openEntry, type Entry } from '../../core/cache/entries.ts';
import { invalidate } from '../../core/cache/invalidate.ts';
import type { Label } from '../../core/cache/labels.ts';
import { policyOf } from '../../core/cache/policy.ts';
import { copy } from '../../core/copy.ts';
import type { Lease } from '../../core/flight.ts';
import { hash } from '../../core/hash.ts';
import { ignore } from '../../core/isolate.ts';
import type { Method } from '../../core/method.ts';
import { ownCopy, send, type Reply } from '../../core/send.ts';
import type { Controller, Host } from '../controller.ts';
import { Follower } from '../follower.ts';
import { watchInputs } from '../inputs.ts';
import { initialDataOf } from '../request.ts';
import { AT_REST, cachedFor, newestOf, type Run, type RunState } from '../run.ts';
import { withTask, type Outcome } from '../runner.ts';
import type { Bind } from '../states-hook.ts';
import { keyOfRow, toPage, joinRows, type Page } from './rows.ts';
import type { PaginationArguments, PaginationFields, PaginationOptions, UsePagination } from './types.ts';

type State = Omit<PaginationFields, 'error'> & RunState;

interface PageRun extends Run {
  /** For the last pages of those to show. */
  replies?: Reply[];
}

const createPaginationController = (host: Host<PaginationArguments>): Controller<State, PaginationArguments> => {
  let { initialPage: page = 1, initialPageSize: pageSize = 10 } = host.options;
  const firstPage = Math.min(page, 1);
  /** What this list's cached pages answer to, whatever their filter and size. */
  const labels = new Set<Label>();
  const preloads = new Set<Lease>();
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

  const runner = new Follower<State, PaginationArguments>(host);

  const keyOf = (row: unknown): unknown => keyOfRow(row, host.options);
  const pageOf = (data: unknown): Page => toPage(data, host.options);
  const methodAt = (number: number): Method => host.options.source(number, pageSize, ...args) as Method;

  /** The state for these rows. Only the `added` ones can be new to the list. */
  const stateOf = (data: unknown[], total?: number, added = data): Partial<State> => {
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
  const splice = (pages: Page[], start: number, end: number): Partial<State> => {
    const earlier = runner.state.data.slice(start * pageSize);
    const incoming = [...pages.flatMap(each => each.rows), ...runner.state.data.slice(end * pageSize)];
    const rows = copy(joinRows([], incoming, host.options), earlier);
    return stateOf(
      rows === earlier ? runner.state.data : joinRows(runner.state.data.slice(0, start * pageSize), rows, host.options),
      pages.at(-1)?.total ?? (start ? runner.state.total : undefined),
      rows,
    );
  };

  /** The state in which these are the last of the pages to show. */
  const show = (pages: Page[]): Partial<State> => {
    shownKey = entryKeyOf(methods[0]!);
    heldCount = methods.length;
    return { loading: false, ...splice(pages, heldCount - pages.length, Infinity) };
  };

  const sendForPage = (method: Method, lease: Lease): Promise<Reply> => {
    // By address, which also finds the pages that an earlier mount of the list has cached.
    const label = `l${hash(method.url.split('?')[0]!)}`;
    labels.add(label).add(`n${method.config.name}`);
    addLabels(openEntry(method), [label]);
    return send(method, lease);
  };

  /** Invalidates these entries, by default all the list's pages, and does not take that for news. */
  const drop = (entries?: Entry[]): void => {
    isDropping = true;
    if (methods[0]) void invalidate(methods[0].client.state(), { labels: entries ? [] : [...labels] }, entries);
    isDropping = false;
  };

  const preload = async (number: number): Promise<void> => {
    const method = methodAt(number);
    const lease: Lease = {};
    if (!method || !runner.isActive || !policyOf(method).expire || cachedFor(method) || findEntry(method)?.flights[0])
      return;
    preloads.add(lease);
    runner.set();
    const outcome = await sendForPage(method, lease).then(
      (reply): Outcome => ({ status: 'success', data: ownCopy(reply.data, method), fromCache: reply.fromCache }),
      (error: unknown): Outcome => ({ status: 'error', error }),
    );
    preloads.delete(lease);
    runner.set();
    runner.report({ method, args }, outcome, 'onFetch');
  };

  /** Steps back from a page that has lost its rows, or else preloads the neighbours. */
  const settle = (mayStepBack?: boolean): Promise<unknown> | undefined => {
    const pageCount = runner.state.pageCount ?? Infinity;
    if (!host.options.append && page > firstPage) {
      if (mayStepBack && !runner.state.data.length) {
        page = Math.max(Math.min(page, pageCount + firstPage) - 1, firstPage);
        return refetch();
      }
      if (host.options.preloadPreviousPage !== false && page - firstPage <= pageCount) void preload(page - 1);
    }
    if (host.options.preloadNextPage !== false && !runner.state.isLastPage) void preload(page + 1);
    return undefined;
  };

  withTask(runner, {
    methodFor(run) {
      // New filters and the return to the first page are one step.
      if (inputs.take()) {
        page = firstPage;
        run.background = false;
      }
      args = run.args;
      return methodAt(page);
    },
    begin(run) {
      methods = [run.method];
      lastPage = page;
      if (host.options.append) for (let number = page; number > firstPage;) methods.unshift(methodAt(--number));
      if (entryKeyOf(methods[0]!) !== shownKey) heldCount = 0;
      runner.follow(methods, Math.min(heldCount, methods.length - 1));
      const cached = methods
        .slice(heldCount === methods.length ? -1 : heldCount)
        .map(method => cachedFor(method, run, host));
      return { page, pageSize, ...(cached.every(Boolean) && show(cached.map(each => pageOf(each!.data)))) };
    },
    async load(_method, run: PageRun) {
      const leases: Lease[] = [];
      const fetchFrom = (start: number): Promise<Reply[]> =>
        Promise.all(methods.slice(start).map(method => sendForPage(method, (leases[leases.length] = { ...run }))));
      run.abort = () => leases.forEach(lease => lease.abort!());

      const start = Math.min(heldCount, methods.length - 1);
      run.replies = await fetchFrom(start);
      // Pages that disagree on the total are from before and after a change, and would leave a gap.
      const totals = [start ? runner.state.total : undefined, ...run.replies.map(reply => pageOf(reply.data).total)];
      if (new Set(totals).add(undefined).size > 2 && run === runner.latest) {
        drop();
        run.replies = await fetchFrom(0);
      }
      return run.replies.at(-1)!;
    },
    show: (run: PageRun, data) =>
      show(
        (run.replies ?? [run.reply]).map(reply => pageOf(newestOf(reply === run.reply ? data : reply!.data, reply))),
      ),
    succeeded: run => run.method === methods.at(-1) && settle(run.background),
    // The rows on screen may be those of another page or filter.
    failed: () => !runner.latest && shownKey && entryKeyOf(methods[0]!) !== shownKey && runner.set({ data: [] }),
    derive: () => ({ fetching: preloads.size > 0 }),
    refetch: () => isDropping || refetch(),
    adopt(answer, index) {
      if (index < heldCount) runner.set(splice([pageOf(answer)], index, index + 1));
    },
    reset() {
      const initialData = initialDataOf(host.options);
      const first: Page = initialData ? pageOf(initialData) : { rows: [] };
      heldCount = 0;
      runner.set(AT_REST, stateOf(first.rows, first.total), { page, pageSize });
    },
    release: () => preloads.forEach(lease => lease.abort!()),
  });

  const refetch = (background = true): Promise<unknown> => {
    heldCount = 0;
    return runner.run({ args, background });
  };

  const inputs = watchInputs(runner, () => args);

  const find = (row: unknown): number => runner.state.data.map(keyOf).indexOf(keyOf(row));

  /** Where a row is on screen, or -1 if it was there once. */
  const indexOf = (position: unknown): number => {
    const index = typeof position === 'number' ? [...runner.state.data.keys()].at(position) : find(position);
    if (index === undefined || (index < 0 && !seen.has(keyOf(position))))
      throw new TypeError('That row is not in the list');
    return index;
  };

  /** Shows the rows that an edit leaves. Where they may not be the whole truth, it asks the server. */
  const edit = async (indexes: number[], deleteCount: number, ...items: unknown[]): Promise<void> => {
    const { data, isLastPage, total } = runner.state;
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
    runner.set(stateOf(rows, newTotal));
    spare = rest;
    const isCertain =
      isSettled && (isLastPage || rows.length === capacity) && indexes.every(index => index >= 0 && index < capacity);
    if (methods[0]) await (isCertain ? settle(true) : refetch())?.catch(ignore);
  };

  runner.setFirstState();
  runner.events.push('onFetchSuccess', 'onFetchError', 'onFetchComplete');
  Object.assign(runner.actions, {
    update(patch: Partial<State>) {
      const { page: nextPage = page, pageSize: nextSize = pageSize } = patch;
      const changed = [nextPage - page, nextSize - pageSize].flatMap((step, index) =>
        step ? runner.readInputs!().length + index : [],
      );
      page = Math.max(nextPage, firstPage);
      pageSize = +nextSize;
      if (patch.data) heldCount = 0;
      runner.set({ ...patch, page, pageSize });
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
      drop([openEntry(method ?? methodAt(page))]);
      await refetch(!!heldCount).catch(ignore);
    },
    async reload() {
      drop();
      page = firstPage;
      await refetch(false).catch(ignore);
    },
  });
  return runner;
};

export const paginationHook = <Framework>(bind: Bind): UsePagination<Framework> =>
  ((source: PaginationArguments['source'], options?: PaginationOptions) =>
    bind(createPaginationController, { ...options, source })) as never;
