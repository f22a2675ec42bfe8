import { ignore, isolate } from '../core/isolate.ts';
import type { Method } from '../core/method.ts';
import { ownCopy, type Reply } from '../core/send.ts';
import type { Host } from './controller.ts';
import { throughMiddleware } from './middleware.ts';
import { AT_REST, isExpendable, planRun, type Run, type RunState, type Trigger } from './run.ts';
import type { SendOptions } from './types.ts';

/** What sets one hook's sends apart from another's. */
export interface Task<State> {
  methodFor(trigger: Trigger): unknown;
  /** The state to show as the run starts, beyond its being busy. */
  begin?(run: Run): Partial<State> | undefined;
  load(method: Method, run: Run): Promise<Reply>;
  /** The state to show at the end. There is no reply if middleware made up the data. */
  show?(run: Run, data: unknown, reply?: Reply): Partial<State> | undefined;
  /** State that follows from the runs under way. */
  derive?(runs: Set<Run>): Partial<State>;
  /** One of these follows the events of every run that was not aborted. */
  succeeded?(run: Run, reply?: Reply): unknown;
  failed?(run: Run, error: unknown): unknown;
}

export interface Runner<State = RunState> {
  /** The run that may write state, while it lasts. */
  latest?: Run;
  /** The `vary` digest of the hook's last answer. */
  variant?: string;
  events: string[];
  actions: {
    send(this: void, ...args: unknown[]): Promise<unknown>;
    abort(this: void): void;
    update(this: void, patch: Partial<State>): void;
  };
  getSnapshot(this: void): State;
  subscribe(this: void, listener: () => void): () => void;
  /** Publishes a new snapshot. Each binding works out which fields changed. */
  set(this: void, patch?: Partial<State>): void;
  run(this: void, trigger: Trigger): Promise<unknown>;
  /** Aborts the runs that pass the test, by default all. */
  abort(this: void, test?: (run: Run) => unknown): void;
  emit(this: void, event: string, run: Pick<Run, 'method' | 'args'>, details: object): void;
  /** Emits the success or error event, then the complete event. */
  report(this: void, run: Pick<Run, 'method' | 'args'>, outcome: Outcome, prefix?: string): void;
}

export type Outcome = { status: 'success'; data: unknown; fromCache: boolean } | { status: 'error'; error: unknown };

/** Holds a hook's state and sends for it. Only the latest send writes state. */
export const createRunner = <State extends RunState>(
  host: Host<SendOptions & { abortLast?: boolean }>,
  state: State,
  task: Task<State>,
): Runner<State> => {
  const listeners = new Set<() => void>();
  const runs = new Set<Run>();

  const set = (patch?: object): void => {
    state = Object.assign({}, state, patch, task.derive?.(runs));
    for (const listener of listeners) listener();
  };

  const emit: Runner['emit'] = (event, { method, args }, details) => {
    for (const [name, handler] of host.handlers)
      if (name === event) void isolate(() => handler({ method, args, fromCache: false, ...details } as never));
  };

  const report: Runner['report'] = (run, outcome, prefix = 'on') => {
    emit(prefix + (outcome.status === 'error' ? 'Error' : 'Success'), run, outcome);
    emit(`${prefix}Complete`, run, outcome);
  };

  const finish = (run: Run, patch?: object): void => {
    runs.delete(run);
    if (run !== runner.latest) return set();
    runner.latest = undefined;
    set(Object.assign({}, patch, { loading: !!run.controlsLoading && state.loading, refreshing: false }));
  };

  const abort: Runner['abort'] = (test = Boolean) => {
    for (const run of runs) {
      if (!test(run)) continue;
      run.aborted = true;
      run.abort?.();
      finish(run);
    }
  };

  const perform = async (run: Run): Promise<unknown> => {
    let reply: Reply | undefined;

    const load = async (method: Method): Promise<unknown> => {
      const isSwapped = method !== run.method;
      run.method = method;
      if (isSwapped && run === runner.latest) set(task.begin?.(run));
      reply = await task.load(method, run);
      runner.variant = reply.variant;
      return reply.data;
    };

    try {
      if (!planRun(run, task.methodFor(run), host.options)) {
        // What the hook sent by itself earlier was for other inputs.
        if (!run.manual) abort(isExpendable);
        return runner.latest ? undefined : set({ loading: false });
      }
      if (run.method.config.ssr && !run.manual) return undefined;
      runner.latest = run;
      // An earlier run for the same key is left for this one to join.
      if (host.options.abortLast !== false)
        abort(earlier => isExpendable(earlier) && (run.background || earlier.method.key !== run.method.key));

      runs.add(run);
      run.onProgress = progress => run === runner.latest && set(progress);
      set(
        Object.assign(
          run.background ? { refreshing: !state.loading } : Object.assign({}, AT_REST, { loading: true }),
          task.begin?.(run),
        ),
      );
      const data = await (host.options.middleware
        ? throughMiddleware(host.options.middleware, runner, run, load)
        : load(run.method));
      // Nobody else sees the data of an automatic send with no handlers, so it needs no copy.
      const own = (run.manual || host.handlers[0]) && ownCopy(run.method, data);
      if (run.aborted || (!reply && data === undefined)) finish(run);
      else {
        finish(run, { error: undefined, ...(run === runner.latest && task.show?.(run, data, reply)) });
        report(run, { status: 'success', data: own, fromCache: !!reply?.fromCache });
        task.succeeded?.(run, reply);
      }
      return own;
    } catch (error) {
      // A handler that threw left no run, and its error is the hook's latest news all the same.
      if (!run.method) runner.latest = run;
      if (!run.aborted) {
        finish(run, { error });
        report(run, { status: 'error', error });
        task.failed?.(run, error);
      }
      throw error;
    }
  };

  const runner: Runner<State> = {
    getSnapshot: () => state,
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    events: ['onSuccess', 'onError', 'onComplete'],
    actions: { send: (...args) => runner.run({ args, manual: true }), abort: () => abort(), update: set },
    set,
    abort,
    emit,
    report,
    run(trigger) {
      const outcome: Promise<unknown> = perform(trigger as Run).catch((error: unknown) => {
        // Left unhandled only if the component has no way to show it.
        if (trigger.aborted || host.used.has('error') || host.handlers.some(bound => bound[0] === 'onError'))
          outcome.catch(ignore);
        throw error;
      });
      return outcome;
    },
  };
  return runner;
};
