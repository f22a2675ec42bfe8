import { isFor } from '../core/cache/policy.ts';
import { copy } from '../core/copy.ts';
import { Method } from '../core/method.ts';
import { send } from '../core/send.ts';
import type { Controller, Host } from './controller.ts';
import { createFollower, isLive, type Follower } from './follower.ts';
import { AT_REST, cachedFor, newestOf, planRun, type Run, type RunState } from './run.ts';
import { createRunner, EVENTS, type Runner, type Task } from './runner.ts';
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
    try {
      const needsCopy = select || (host.editsState && shown.method.config.copy !== false);
      return { data: (view = needsCopy ? copy(select ? select(copy(data)) : data, view) : data) };
    } catch (error) {
      return { error };
    }
  };

  const show = (data: unknown): Partial<RequestState> => {
    selected = [data, host.options.select];
    return { error: undefined, loading: false, ...viewOf(data) };
  };

  const blank = (loading: boolean): RequestState => {
    selected = undefined;
    return { ...AT_REST, loading, data: initialDataOf(host.options) };
  };

  const firstState = (): RequestState => {
    try {
      const willSend = host.options.immediate !== false && planRun(shown, methodOf([]), host.options);
      const cached = willSend && cachedFor(shown);
      return { ...blank(willSend), ...(cached && show(cached.data)) };
    } catch {
      // The first send meets the same fault, and reports it.
      return blank(true);
    }
  };

  const runner = createRunner(host, firstState(), {
    methodFor({ args, background }) {
      if (background) return shown.method;
      overrides?.beforeSend?.();
      return methodOf(args);
    },
    begin(run) {
      const cached = cachedFor(run);
      shown = run;
      follower.follow([run.method]);
      run.onPrepared = variant => {
        if (run !== runner.latest) return;
        follower.variant = variant;
        // The entry was shown before the headers were known, and is another user's.
        if (cached && !isFor(cached, variant)) runner.set(blank(true));
      };
      return cached && show(cached.data);
    },
    load: send,
    show: (_run, data, reply) => show(newestOf(data, reply)),
    succeeded: (run, reply) => reply?.stale && run === shown && follower.isActive && refetch(),
    ...overrides,
  });

  const refetch = (): void => void runner.run({ args: shown.args, background: true });

  const follower = createFollower(host, runner, {
    ...overrides,
    refetch,
    adopt: data => runner.set(show(data)),
    reset: () => runner.set(blank(false)),
  });

  return {
    ...runner,
    ...follower,
    runner,
    follower,
    events: EVENTS,
    actions: {
      send: (...args: unknown[]) => runner.run({ args, manual: true }),
      abort: () => runner.abort(),
      update(patch: Partial<RequestState>) {
        if ('data' in patch) selected = undefined;
        runner.set(patch);
      },
    },
    preview: options => (selected && selected[1] !== options.select ? viewOf(selected[0], options) : undefined),
  };
};

/** What a hook is about. When that changes, as it can in React, the hook starts afresh. */
export const subjectOf = ({ source, ...options }: RequestArguments): unknown =>
  source instanceof Method && isLive(source, options) ? source.key : !source;

export const requestHook = <Framework>(bind: Bind): UseRequest<Framework> =>
  ((source: unknown, options?: RequestOptions) => bind(createRequestController, { ...options, source })) as never;
