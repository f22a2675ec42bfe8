import { copy } from '../core/copy.ts';
import { Method } from '../core/method.ts';
import { send } from '../core/send.ts';
import type { Controller, Host } from './controller.ts';
import { createFollower, isLive, type Follower } from './follower.ts';
import { AT_REST, cachedFor, newestOf, planRun, type Run, type RunState } from './run.ts';
import { createRunner, type Runner, type Task } from './runner.ts';
import type { Bind } from './states-hook.ts';
import type { RequestOptions, UseRequest } from './types.ts';

export interface RequestState extends RunState {
  data: unknown;
}

export interface RequestArguments extends RequestOptions {
  source: unknown;
}

/** With the parts that other controllers build on. */
export interface RequestController extends Controller<RequestState, RequestArguments> {
  runner: Runner<RequestState>;
  follower: Follower;
}

export const initialDataOf = ({ initialData }: { initialData?: unknown }): unknown =>
  typeof initialData === 'function' ? initialData() : copy(initialData);

export const createRequestController = (
  host: Host<RequestArguments>,
  overrides?: Partial<Task<RequestState>> & { beforeSend?(): void; release?(): void },
): RequestController => {
  /** The run whose method is on screen. */
  let shown = { args: [] as unknown[] } as Run;
  /** The data that the view was made from, with the `select` that made it. */
  let selected: [data: unknown, select: RequestOptions['select']] | undefined;
  /** The last view made, whose unchanged parts the next one reuses. */
  let view: unknown;

  const methodOf = (args: unknown[], { source } = host.options): unknown =>
    typeof source === 'function' ? source(...args) : source;

  const viewOf = (data: unknown, { select } = host.options): Partial<RequestState> => {
    const needsCopy = select || (host.editsState && shown.method.config.copy !== false);
    return { data: (view = needsCopy ? copy(select ? select(copy(data)) : data, view) : data) };
  };

  const show = (data: unknown): Partial<RequestState> => {
    const state = { error: undefined, loading: false, ...viewOf(data) };
    selected = [data, host.options.select];
    return state;
  };

  const blank = (loading: boolean): RequestState => {
    selected = undefined;
    return { data: initialDataOf(host.options), ...AT_REST, loading };
  };

  const firstState = (): RequestState => {
    try {
      const willSend = host.options.immediate !== false && planRun(shown, methodOf([]), host.options);
      const cached = willSend && cachedFor(shown.method, shown, host);
      return { ...blank(willSend), ...(cached && show(cached.data)) };
    } catch {
      // The first send meets the same fault, and reports it.
      return blank(true);
    }
  };

  const runner = createRunner(host, firstState(), {
    methodFor(run) {
      if (run.background) return shown.method;
      overrides?.beforeSend?.();
      return methodOf(run.args);
    },
    begin(run) {
      const cached = cachedFor(run.method, run, host);
      shown = run;
      follower.follow([run.method]);
      return cached && show(cached.data);
    },
    load: send,
    show: (_run, data, reply) => show(newestOf(data, reply)),
    succeeded: (run, reply) => reply?.stale && run === shown && follower.isActive && refetch(),
    ...overrides,
  });

  const refetch = (): void => void runner.run({ args: shown.args, background: true });

  const follower = createFollower(host, runner, {
    refetch,
    adopt: data => runner.set(show(data)),
    reset: () => runner.set(blank(false)),
    ...overrides,
  });

  return {
    runner,
    follower,
    ...runner,
    ...follower,
    actions: {
      ...runner.actions,
      update(patch: Partial<RequestState>) {
        if ('data' in patch) selected = undefined;
        runner.set(patch);
      },
    },
    preview: options => (selected && selected[1] !== options.select ? viewOf(selected[0], options) : undefined),
  };
};

/** What a hook is about. When that changes, as it can in React, the hook starts afresh. */
export const subjectOf = (options: RequestArguments): unknown =>
  options.source instanceof Method && isLive(options.source, options) ? options.source.key : !options.source;

export const requestHook = <Framework>(bind: Bind): UseRequest<Framework> =>
  ((source: unknown, options?: RequestOptions) => bind(createRequestController, { source, ...options })) as never;
