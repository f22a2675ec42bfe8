import { entryKeyOf, openEntry } from '../../core/cache/entries.ts';
import { invalidate } from '../../core/cache/invalidate.ts';
import { copy } from '../../core/copy.ts';
import { ignore } from '../../core/isolate.ts';
import type { Method } from '../../core/method.ts';
import { send, type Reply } from '../../core/send.ts';
import type { Controller, Host } from '../controller.ts';
import { Follower } from '../follower.ts';
import { watchInputs } from '../inputs.ts';
import { initialDataOf } from '../request.ts';
import { AT_REST, cachedFor, newestOf, type Run, type RunState } from '../run.ts';
import { withTask } from '../runner.ts';
import type { Bind } from '../states-hook.ts';
import { joinRows, toPage } from './rows.ts';
import type { CursorFields, CursorOptions, UseCursorPagination } from './types.ts';

interface CursorArguments extends CursorOptions {
  source: (cursor: unknown, ...args: unknown[]) => unknown;
}

type State = Omit<CursorFields, 'error'> & RunState;

type Direction = 'next' | 'previous';

interface Content extends Record<Direction, unknown> {
  rows: unknown[];
}

interface Page extends Content {
  method: Method;
}

interface CursorRun extends Run {
  /** The end of the list that it adds a page to. Without one, it replaces the list. */
  direction?: Direction;
  /** Whether it fetches the pages held again. */
  isRefetch?: boolean;
  /** The pages before the one that its reply is for. */
  earlier?: Page[];
  /** The method that its reply is for. */
  last?: Method;
}

const isCursor = (cursor: unknown): boolean => cursor !== null && cursor !== undefined;

const createCursorController = (host: Host<CursorArguments>): Controller<State, CursorArguments> => {
  if (typeof host.options.source !== 'function') {
    throw new TypeError(
      'useCursorPagination needs a function, such as cursor => client.Get(url, { params: { cursor } }).',
    );
  }
  if (typeof host.options.next !== 'function') {
    throw new TypeError('useCursorPagination needs `next: response => cursor` to find the following page.');
  }
  let args: unknown[] = [];
  let pages: Page[] = [];
  /** The method that the list starts with, which is on its way while there are no pages. */
  let head: Method | undefined;
  /** The entry key of the first page followed, which changes with the client's `identity`. */
  let followedKey: string | undefined;
  /** Goes up each time the list starts again. */
  let generation = 0;
  /** Whether the pages are on screen only until fresh ones come, so that their cursors must not be followed. */
  let isStale = false;
  /** The load that each end of the list is waiting for. */
  const extensions: Partial<Record<Direction, Promise<void>>> = {};

  const runner = new Follower<State, CursorArguments>(host);

  const methodAt = (cursor: unknown): Method => host.options.source(cursor, ...args) as Method;
  const cursorTo = (direction: Direction, list: Content[] = pages): unknown =>
    list.at(direction === 'next' ? -1 : 0)?.[direction];

  const contentOf = (answer: unknown): Content => {
    const { select, next, previous } = host.options;
    const response = select ? select(copy(answer)) : answer;
    return { rows: toPage(answer, host.options).rows, next: next(response), previous: previous?.(response) };
  };

  const rowsOf = (list: Content[]): unknown[] => list.flatMap(page => page.rows);

  const stateOf = (list: Content[], shown?: unknown[]): Partial<State> => ({
    data: copy(joinRows([], rowsOf(list), host.options), shown),
    hasNext: isCursor(cursorTo('next', list)),
    hasPrevious: isCursor(cursorTo('previous', list)),
  });

  const cachedState = (run: Run, shown?: unknown[]): Partial<State> | undefined => {
    const cached = cachedFor(run.method, run, host);
    return cached && { ...stateOf([contentOf(cached.data)], shown), loading: false };
  };

  const followPages = (more: Method[], mayKeep?: boolean): void => {
    const methods = [...pages.map(page => page.method), ...more];
    const earlier = followedKey;
    followedKey = methods[0] && entryKeyOf(methods[0]);
    runner.follow(methods, mayKeep && followedKey === earlier ? pages.length : 0);
  };

  withTask(runner, {
    methodFor(run: CursorRun) {
      // New filters start the list again, whatever was asked for.
      if (inputs.take()) Object.assign(run, { direction: undefined, isRefetch: false, background: false });
      args = run.args;
      if (run.direction) return methodAt(cursorTo(run.direction));
      return run.isRefetch ? head : methodAt(host.options.initialCursor);
    },
    begin(run: CursorRun) {
      if (!run.direction && !run.isRefetch) {
        pages = [];
        generation++;
      }
      if (!run.direction) head = run.method;
      followPages([run.method], !!run.direction);
      return run.direction ? { loading: false } : cachedState(run, runner.state.data);
    },
    async load(method, run: CursorRun) {
      const count = run.isRefetch ? pages.length : 1;
      const earlier: Page[] = (run.earlier = []);
      // Each cursor comes from the answer before it, since the old ones may no longer line up.
      for (run.last = method; ;) {
        const reply: Reply = await send(run.last, run);
        const page = earlier.length + 1 < count &&
          run === runner.latest && { ...contentOf(reply.newest()), method: run.last };
        if (!page || !isCursor(page.next)) return reply;
        earlier.push(page);
        run.last = methodAt(page.next);
        followPages([...earlier.map(each => each.method), run.last]);
      }
    },
    show({ direction, earlier = [], method, last = method, reply }: CursorRun, data) {
      const { maxPages = Infinity } = host.options;
      const page = { ...contentOf(newestOf(data, reply)), method: last };
      const isAppended = direction === 'next' && pages.length < maxPages;
      if (direction === 'next') pages = [...pages, page].slice(-maxPages);
      else pages = direction ? [page, ...pages].slice(0, maxPages) : [...earlier, page];
      head = pages[0]!.method;
      isStale = false;
      // Now, since the render that shows this page may ask for the next.
      if (direction) delete extensions[direction];
      const shown = runner.state.data;
      if (!isAppended) {
        followPages([]);
        return stateOf(pages, shown);
      }
      // The page is followed since its request began, and the rows on screen need no second look.
      return { data: joinRows(shown, page.rows, host.options), hasNext: isCursor(page.next) };
    },
    // The rows on screen are those of another filter.
    failed: () => !runner.latest && !pages.length && runner.set(stateOf([])),
    derive: () => ({ loadingMore: !!(runner.latest as CursorRun | undefined)?.direction }),
  });

  /** Resolves when the run ends, however it ends: a failure is in `error`. */
  const load = (run: Partial<CursorRun>): Promise<void> => runner.run({ args, ...run }).then(ignore, ignore);

  const refetch = (): void => {
    isStale = true;
    void runner.run({ args, background: true, isRefetch: true } as CursorRun);
  };

  const untilIdle = (): Promise<void> =>
    new Promise(resolve => {
      const unsubscribe = runner.subscribe(() => {
        if (runner.latest) return;
        unsubscribe();
        resolve();
      });
    });

  /** Adds a page at one end, once the cursor there is fresh. It tries again if a refetch cuts in. */
  const extend = async (direction: Direction): Promise<void> => {
    const asked = generation;
    if (isStale && !runner.latest) refetch();
    do {
      while (runner.latest) await untilIdle();
      if (isStale || asked !== generation || !isCursor(cursorTo(direction))) return;
      await load({ direction });
    } while (isStale && extensions[direction]);
  };

  const extendOnce = async (direction: Direction): Promise<void> => {
    // With no pages, the list is starting again and has no end to extend.
    if (!pages[0]) return;
    const extension = (extensions[direction] ??= extend(direction));
    await extension;
    if (extensions[direction] === extension) delete extensions[direction];
  };

  withTask(runner, {
    refetch,
    adopt(answer, index) {
      const method = pages[index]?.method;
      // Beyond the pages held are the ones on their way.
      if (!method) return;
      const content = contentOf(answer);
      const linesUp = index === pages.length - 1 || content.next === pages[index]!.next;
      pages[index] = { ...content, method };
      if (linesUp) runner.set(stateOf(pages, runner.state.data));
      else void refetch();
    },
    reset() {
      pages = [];
      const initialData = initialDataOf(host.options);
      runner.set(AT_REST, stateOf(initialData ? [contentOf(initialData)] : []));
    },
  });

  const inputs = watchInputs(runner, () => args);

  runner.setFirstState();
  Object.assign(runner.actions, {
    loadNext: () => extendOnce('next'),
    loadPrevious: () => extendOnce('previous'),
    reload() {
      runner.follow([]);
      if (head)
        void invalidate(
          head.client.state(),
          { labels: [] },
          pages.map(page => openEntry(page.method)),
        );
      return load({ force: true });
    },
  });
  return runner;
};

export const cursorPaginationHook = <Framework>(bind: Bind): UseCursorPagination<Framework> =>
  ((source: CursorArguments['source'], options: CursorOptions) =>
    bind(createCursorController, { ...options, source })) as never;
