import { invalidateMethods } from '../../core/client/invalidate-cache.ts';
import type { Method } from '../../core/send/method.ts';
import { entryKeyOf } from '../../core/send/place.ts';
import type { Reply } from '../../core/send/reply.ts';
import { send } from '../../core/send/send.ts';
import { ignore } from '../../core/values/callbacks.ts';
import { copy } from '../../core/values/copy.ts';
import { ANYTHING, atLeast, FUNCTION, readOptions, type Rules } from '../../core/values/options.ts';
import { createController, type Controller, type Host } from '../controller/controller.ts';
import { Follower, previewFirstSend } from '../controller/follower.ts';
import { Inputs, watching } from '../controller/inputs.ts';
import { AT_REST, cachedFor, newestOf, type RunState, type Trigger } from '../controller/run.ts';
import { RUN_EVENTS, Runner } from '../controller/runner.ts';
import { initialDataOf } from '../controller/shown-request.ts';
import { State } from '../controller/state.ts';
import type { Bind } from '../controller/states-hook.ts';
import { joinRows, LIST_RULES, toPage } from './rows.ts';
import type { CursorFields, CursorOptions, UseCursorPagination } from './types.ts';

interface CursorArguments extends CursorOptions {
  source: (cursor: unknown, ...args: unknown[]) => unknown;
}

type ListState = Omit<CursorFields, 'error'> & RunState;

type Direction = 'next' | 'previous';

interface PageContent extends Record<Direction, unknown> {
  rows: unknown[];
}

interface Page extends PageContent {
  method: Method;
}

interface CursorRun {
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

const RULES: Rules = {
  ...LIST_RULES,
  previous: FUNCTION,
  initialCursor: { ...ANYTHING, canBeOff: true },
  maxPages: atLeast(1),
};

const createCursorController = (host: Host<CursorArguments>): Controller<ListState, CursorArguments> => {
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

  const state: State<ListState> = new State<ListState>(() => ({ loadingMore: Boolean(runner.latest?.direction) }));

  const methodAt = (cursor: unknown): Method => host.options.source(cursor, ...args) as Method;
  const cursorTo = (direction: Direction, list: PageContent[] = pages): unknown =>
    list.at(direction === 'next' ? -1 : 0)?.[direction];

  const contentOf = (answer: unknown): PageContent => {
    const { select, next, previous } = host.options;
    const response = select ? select(copy(answer)) : answer;
    return { rows: toPage(answer, host.options).rows, next: next(response), previous: previous?.(response) };
  };

  const rowsOf = (list: PageContent[]): unknown[] => list.flatMap(page => page.rows);

  const stateOf = (list: PageContent[], shown?: unknown[]): Partial<ListState> => ({
    data: copy(joinRows([], rowsOf(list), host.options), shown),
    hasNext: isCursor(cursorTo('next', list)),
    hasPrevious: isCursor(cursorTo('previous', list)),
  });

  const cachedState = (run: Trigger & { method: Method }, shown?: unknown[]): Partial<ListState> | undefined => {
    const cached = cachedFor(run.method, run, host);
    return cached && { ...stateOf([contentOf(cached.data)], shown), loading: false };
  };

  const followPages = (more: Method[], mayKeep?: boolean): void => {
    const methods = [...pages.map(page => page.method), ...more];
    const earlier = followedKey;
    followedKey = methods[0] && entryKeyOf(methods[0]);
    follower.follow(methods, mayKeep && followedKey === earlier ? pages.length : 0);
  };

  const runner: Runner<ListState, CursorRun> = new Runner(host, state, {
    methodFor(run) {
      // New filters start the list again, whatever was asked for.
      if (inputs.take()) Object.assign(run, { direction: undefined, isRefetch: false, background: false });
      args = run.args;
      if (run.direction) return methodAt(cursorTo(run.direction));
      return run.isRefetch ? head : methodAt(host.options.initialCursor);
    },
    begin(run) {
      if (!run.direction && !run.isRefetch) {
        pages = [];
        generation++;
      }
      if (!run.direction) head = run.method;
      followPages([run.method], !!run.direction);
      return run.direction ? { loading: false } : cachedState(run, state.current.data);
    },
    async load(method, run) {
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
    show({ direction, earlier = [], method, last = method, reply }, data) {
      const { maxPages = Infinity } = host.options;
      const page = { ...contentOf(newestOf(data, reply)), method: last };
      const isAppended = direction === 'next' && pages.length < maxPages;
      if (direction === 'next') pages = [...pages, page].slice(-maxPages);
      else pages = direction ? [page, ...pages].slice(0, maxPages) : [...earlier, page];
      head = pages[0]!.method;
      isStale = false;
      // Now, since the render that shows this page may ask for the next.
      if (direction) delete extensions[direction];
      const shown = state.current.data;
      if (!isAppended) {
        followPages([]);
        return stateOf(pages, shown);
      }
      // The page is followed since its request began, and the rows on screen need no second look.
      return { data: joinRows(shown, page.rows, host.options), hasNext: isCursor(page.next) };
    },
    // The rows on screen are those of another filter.
    failed: () => !runner.latest && !pages.length && state.set(stateOf([])),
  });

  /** Resolves when the run ends, however it ends: a failure is in `error`. */
  const load = (run: Partial<Trigger & CursorRun>): Promise<void> => runner.run({ args, ...run }).then(ignore, ignore);

  const refetch = (): void => {
    isStale = true;
    void runner.run({ args, background: true, isRefetch: true });
  };

  const untilIdle = (): Promise<void> =>
    new Promise(resolve => {
      const unsubscribe = state.subscribe(() => {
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

  const reset = (): void => {
    pages = [];
    const initialData = initialDataOf(host.options);
    state.set(AT_REST, stateOf(initialData ? [contentOf(initialData)] : []));
  };

  const follower = new Follower(runner, {
    refetch,
    adopt(answer, index) {
      const method = pages[index]?.method;
      // Beyond the pages held are the ones on their way.
      if (!method) return;
      const content = contentOf(answer);
      const linesUp = index === pages.length - 1 || content.next === pages[index]!.next;
      pages[index] = { ...content, method };
      if (linesUp) state.set(stateOf(pages, state.current.data));
      else void refetch();
    },
    reset,
  });

  const inputs = new Inputs(host, () => void runner.run({ args }));

  reset();
  state.set(
    previewFirstSend(
      host.options,
      () => methodAt(host.options.initialCursor),
      first => cachedState(first, state.current.data),
    ),
  );
  const actions = {
    abort: () => runner.abort(),
    send: (...given: unknown[]) => runner.run({ args: given, manual: true }),
    update: (patch: Partial<ListState>) => state.set(patch),
    loadNext: () => extendOnce('next'),
    loadPrevious: () => extendOnce('previous'),
    reload() {
      follower.follow([]);
      void invalidateMethods(pages.map(page => page.method));
      return load({ force: true });
    },
  };
  return createController(state, { ...watching(follower, inputs), events: RUN_EVENTS, actions });
};

export const cursorPaginationHook = <Framework>(bind: Bind): UseCursorPagination<Framework> =>
  ((source: CursorArguments['source'], options: unknown) =>
    bind(
      createCursorController,
      readOptions('useCursorPagination', RULES, options, { source } as CursorArguments),
    )) as never;
