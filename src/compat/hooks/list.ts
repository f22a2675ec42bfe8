import { isAbort } from '../../core/send/error.ts';
import { ownCopy, type Method } from '../../core/send/method.ts';
import { ignore } from '../../core/values/callbacks.ts';
import { copy } from '../../core/values/copy.ts';
import { setLatest } from '../../core/values/latest.ts';
import type { Action, Controller, ControllerFactory, Host } from '../../hooks/controller/controller.ts';
import { initialDataOf } from '../../hooks/controller/shown-request.ts';
import { peek, subjectOf } from '../../hooks/controller/subject.ts';
import type { ListRun } from '../../hooks/list/page-source.ts';
import { pageOfRow } from '../../hooks/list/pages.ts';
import { rowsIn, type PageOptions } from '../../hooks/list/read-page.ts';
import type { ListArguments, ListState, ShownList } from '../../hooks/list/shown-list.ts';
import type { PaginationFields } from '../../hooks/list/types.ts';
import type { CompleteEvent } from '../../hooks/types.ts';
import type { Arg } from '../types.ts';
import type { Ways } from './bind.ts';
import type { AnyController, HookArguments } from './controller.ts';
import { extendHost, whileMounted } from './host.ts';
import { addListActions } from './list-actions.ts';
import type { PaginationActions } from './types.ts';

type Arguments = HookArguments & Pick<ListArguments, 'source'> & { initialPage?: number; actions?: PaginationActions };

type Fields = ListState & Pick<PaginationFields, 'page' | 'pageSize' | 'total'>;

type Outcome = CompleteEvent<unknown, unknown[]>;

export type ListController = Omit<AnyController, 'list'> & { list: ShownList<Fields, ListRun> };

/** How many of the pages that a list has fetched it is known by. */
const MOST_PAGES = 1000;

/** Each mounted list, with the subjects of its pages. */
const mounted = /* @__PURE__ */ new Map<ListController, Map<string, true>>();

/** The mounted lists that show this method's page, or once did. */
export const listsOf = (method: Method): ListController[] => {
  const subject = subjectOf(method);
  const shows = ({ list }: ListController): boolean =>
    list.list.pages.some(page => page.method && subjectOf(page.method) === subject);
  return [...mounted].filter(([list, pages]) => pages.has(subject) || shows(list)).map(([list]) => list);
};

/** In alova, rows and a total that the app sets are the list's own, and later pages are appended to them. */
const takeStates = ({ list }: ListController, update: Action, { data, total, ...rest }: Partial<Fields>): void => {
  if (data) {
    const { isStale } = list;
    update({ data });
    list.isStale = isStale;
  }
  if (total !== undefined) list.state.set(list.hold({ ...list.list, total }));
  update(rest);
};

/** alova has no `refreshing`, so its apps wait on `loading`. */
const showAsLoading = ({ getSnapshot, actions }: AnyController): void => {
  if (getSnapshot().refreshing) actions.update({ loading: true });
};

/** alova starts with no rows if it finds none in `initialData`, which often lacks the shape of a response. */
const initialPageOf = (options: Arguments & PageOptions): unknown => {
  const response = initialDataOf(options) as Arg | undefined;
  if (!response || options.select) return response;
  return Array.isArray(rowsIn(copy(response), options)) ? response : undefined;
};

/** alova shows the total of `initialData`, whatever rows it has. */
const showInitialTotal = ({ list }: ListController, options: Arguments & PageOptions): void => {
  if (options.select || list.list.total !== undefined) return;
  const response = initialDataOf(options) as Arg | undefined;
  if (!response) return;
  const total = options.total ? options.total(response) : response.total;
  if (typeof total === 'number' && total >= 0) list.state.set(list.hold({ ...list.list, total }));
};

const createListController = (create: ControllerFactory<Arguments>, host: Host<Arguments>): ListController => {
  const pages = new Map<string, true>();
  /** Those who wait for the outcome of a `refresh` or a `reload`. */
  const listeners = new Set<(outcome: Outcome) => void>();

  const tell = (outcome: Outcome): void => listeners.forEach(listener => listener(outcome));
  const notePage = ({ method }: Outcome): void => setLatest(pages, subjectOf(method), true, MOST_PAGES);
  const initialData = (): unknown => initialPageOf(host.options);

  const controller = create(
    extendHost(host, {
      options: () => ({ turnsAsAsked: true, homePage: host.options.initialPage, ...host.options, initialData }),
      handlers: () => [['onSuccess', notePage], ['onComplete', tell], ['onFetchComplete', tell], ...host.handlers],
    }),
  ) as ListController;
  const { list, actions } = controller;
  const { update, refresh, reload } = actions as Controller['actions'] & Record<'refresh' | 'reload', Action>;

  /** Resolves with the answer for one page, by default the last that was fetched, or rejects with the failure. */
  const answerOf = async (start: () => unknown, number?: unknown): Promise<unknown> => {
    const outcomes: Outcome[] = [];
    const listener = (outcome: Outcome): unknown => outcomes.push(outcome);
    const earlier = list.runner.latest;
    listeners.add(listener);
    const ended = Promise.resolve(start()).finally(() => listeners.delete(listener));
    const run = list.runner.latest === earlier ? undefined : list.runner.latest;
    showAsLoading(controller);
    const offScreen = run
      ? undefined
      : peek(() => host.options.source(number, list.state.current.pageSize, ...list.args));
    await ended;

    // A handler that threw has left no method.
    const outcome = outcomes.findLast(({ method }) => !method || method.key === (run?.method ?? offScreen)?.key);
    if (outcome?.error && !isAbort(outcome.error)) throw outcome.error;
    const page = run?.fetched?.find(({ position, method }) => position === number && method !== run.method);
    return page ? ownCopy(page.reply?.data, page.method) : outcome?.data;
  };

  /** As for `send`, a failure is left unhandled only if the component has no way to show it. */
  const handled = (answer: Promise<unknown>): Promise<unknown> => {
    if (host.used.has('error') || host.handlers.some(([event]) => event === 'onError')) answer.catch(ignore);
    return answer;
  };

  const numberOf = (target: unknown = list.state.current.page): unknown =>
    typeof target === 'number' ? target : pageOfRow(list.list, list.finder.find(list.list.rows, target))?.position;

  Object.assign(actions, {
    update: (patch: Partial<Fields>) => takeStates(controller, update, patch),
    refresh: (target: unknown) => handled(answerOf(() => refresh(target), numberOf(target))),
    reload: () => handled(answerOf(reload, host.options.initialPage ?? 1)),
    getState: (name: keyof Fields) => list.state.current[name],
  });
  showInitialTotal(controller, host.options);
  addListActions(controller, host);
  whileMounted(controller, host, () => {
    mounted.set(controller, pages);
    return () => mounted.delete(controller);
  });
  return controller;
};

export const listWays: Ways<Arguments> = { controller: create => host => createListController(create, host) };

/** alova has no such list, but its apps may use this one as they do the other. */
export const cursorListWays: Ways<Arguments> = {
  controller: create => host => {
    const controller = create(host) as AnyController;
    const { refresh } = controller.actions;
    addListActions(controller, host);
    controller.actions.refresh = target => {
      const refreshed = refresh?.(target);
      showAsLoading(controller);
      return refreshed;
    };
    return controller;
  },
};
