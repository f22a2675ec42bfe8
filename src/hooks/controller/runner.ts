import { userChangeErrorOf } from '../../core/send/error.ts';
import { ownCopy, type Method } from '../../core/send/method.ts';
import { isSameRequest } from '../../core/send/place.ts';
import type { Reply } from '../../core/send/reply.ts';
import { send } from '../../core/send/send.ts';
import { Aborter } from '../../core/values/aborter.ts';
import { ignore } from '../../core/values/callbacks.ts';
import { isThenable } from '../../core/values/kinds.ts';
import { currentUserOf, hasLeft } from '../../credentials/user.ts';
import type { SendOptions, WatchOptions } from '../types.ts';
import { emit, showsErrors, type Host } from './controller.ts';
import { throughMiddleware, type Conduit } from './middleware.ts';
import { AT_REST, decide, isExpendable, toMethod, type Run, type RunState, type Trigger } from './run.ts';
import type { Patch, State } from './state.ts';
import { Viewer, type UserChange } from './viewer.ts';

export const RUN_EVENTS = ['onSuccess', 'onError', 'onComplete'];

export type Outcome = { status: 'success'; data: unknown; fromCache: boolean } | { status: 'error'; error: unknown };

/** What an event says of its send. A handler that threw has left no method. */
type Sent = Partial<Pick<Run, 'method' | 'details'>> & Pick<Run, 'args'>;

type RunnerOptions = SendOptions & WatchOptions & { immediate?: boolean };

/** What sets one hook's sends apart from another's. `Own` is what the hook adds to its triggers. */
export interface Task<Fields, Own = object> {
  methodFor(trigger: Trigger & Own): unknown;
  /** Why a send that the app asks for cannot be made now. It then rejects, and leaves the state as it is. */
  refusal?(): Error | undefined;
  /** Default: it sends the method. */
  load?(method: Method, run: Run & Own): Promise<Reply>;
  /** The state to show as the run starts, beyond its being busy. */
  begin?(run: Run & Own): Patch<Fields>;
  /** The state to show at the end. */
  show?(run: Run & Own, data: unknown): Patch<Fields>;
  /** The state to show beside a failure. A handler that threw has left no run. */
  showFailure?(error: unknown, run?: Run & Own): Patch<Fields>;
  /** The hook has nothing to send for its inputs: the handler gave no method, or `sendable` declined. */
  skipped?(hasMethod: boolean): void;
  userChanged(change: UserChange): void;
  /** One of these follows the events of every run that was not aborted. */
  succeeded?(run: Run & Own): unknown;
  failed?(sent: Sent & Own, error: unknown): unknown;
}

const quietRejection = (error: Error): Promise<never> => {
  const rejection = Promise.reject(error);
  rejection.catch(ignore);
  return rejection;
};

/** Sends for a hook. Only the latest run writes state. It is a class because a page may hold thousands. */
export class Runner<Fields extends RunState = RunState, Own = object> implements Conduit<Own> {
  readonly host: Host<RunnerOptions>;
  readonly state: State<RunState>;
  /** The run that may write state, while it lasts. */
  latest: (Run & Own) | undefined;
  /** The variant of the hook's last answer. */
  variant: string | undefined;
  readonly viewer = new Viewer();
  readonly #task: Task<Fields, Own>;
  #triggerCount = 0;
  #runs: Set<Run & Own> | undefined;

  constructor(host: Host<RunnerOptions>, state: State<Fields>, task: Task<Fields, Own>) {
    this.host = host;
    this.state = state as State<RunState>;
    this.#task = task;
  }

  /** Made on first use: a hook that the cache has served has none. */
  get runs(): Set<Run & Own> {
    return (this.#runs ??= new Set());
  }

  /** Nothing announces a change of `identity`, so the hook looks whenever it is about to do anything. */
  noticeUser(): void {
    const change = this.viewer.takeChange();
    if (!change) return;
    if (change.isGone) {
      this.variant = undefined;
      this.abort(run => run.method.isRead);
      // A write runs on, but its answer belongs to the user who left.
      this.latest = undefined;
    }
    this.#task.userChanged(change);
  }

  /** Resolves with the run's own data, or with `undefined` if it was skipped. */
  run(trigger: Trigger | (Trigger & Partial<Own>)): Promise<unknown> {
    const refusal = trigger.manual && this.#task.refusal?.();
    if (refusal) return quietRejection(refusal);
    const signal = new Aborter();
    const outcome: Promise<unknown> = this.#perform(trigger as Trigger & Own, signal).catch((error: unknown) => {
      // Left unhandled only if the component has no way to show it.
      if (signal.aborted || showsErrors(this.host)) outcome.catch(ignore);
      throw error;
    });
    return outcome;
  }

  /** Aborts the runs that pass the test, by default all. */
  abort(test?: (run: Run & Own) => unknown): void {
    for (const run of this.#runs ?? []) {
      if (test && !test(run)) continue;
      run.signal.abort();
      this.#finish(run);
    }
  }

  /** Sends a run's method, or the one that middleware has put in its place, and gives the data. */
  async load(run: Run & Own, method = run.method): Promise<unknown> {
    // Middleware or `sendable` has put it off.
    if (hasLeft(run.user)) {
      this.abort(other => other === run);
      throw userChangeErrorOf(method);
    }
    const isSwapped = method !== run.method;
    run.method = method;
    if (isSwapped && this.latest === run) this.state.set(this.#task.begin?.(run));
    run.reply = await (this.#task.load ? this.#task.load(method, run) : send(method, run));
    this.variant = run.reply.variant;
    return run.reply.data;
  }

  /** Emits the success or error event, then the complete event. */
  report(sent: Sent, outcome: Outcome, prefix = 'on'): void {
    this.emit(prefix + (outcome.status === 'error' ? 'Error' : 'Success'), sent, outcome);
    this.emit(`${prefix}Complete`, sent, outcome);
  }

  emit(event: string, { method, args, details }: Sent, fields?: object): void {
    emit(this.host, event, () => ({ method, args, fromCache: false, ...fields, ...details }));
  }

  async #perform(trigger: Trigger & Own, signal: Aborter): Promise<unknown> {
    let run: (Run & Own) | undefined;
    try {
      const planned = this.#plan(trigger, signal);
      run = isThenable(planned) ? await planned : planned;
      if (!run) return this.#skip(trigger, signal);
      // A server sends only what it is asked to.
      if (!run.manual && run.method.config.ssr) return undefined;
      this.#begin(run);
      const data = await this.#obtain(run);
      this.noticeUser();
      return this.#succeed(run, data);
    } catch (error) {
      if (run) this.noticeUser();
      if (!signal.aborted) this.#fail(run, trigger, error);
      throw error;
    }
  }

  /** An effect that sends is to depend on what the handler reads, and not on what `beforeRequest` or middleware do. */
  #obtain(run: Run & Own): Promise<unknown> {
    const { options, untrack } = this.host;
    const work = (): Promise<unknown> => (options.middleware ? throughMiddleware(this, run) : this.load(run));
    return untrack ? untrack(work) : work();
  }

  /** The run, if there is a method and it is to be sent. It is a promise only if `force` or `sendable` gave one. */
  #plan(trigger: Trigger & Own, signal: Aborter): (Run & Own) | undefined | Promise<(Run & Own) | undefined> {
    this.#triggerCount++;
    this.noticeUser();
    if (trigger.background && this.viewer.isOrphaned) {
      // What the last user asked for is not refreshed for the next. The hook starts again as if it had just mounted.
      if (!this.viewer.wasRoutine) return undefined;
      Object.assign(trigger, { background: false, args: [] });
    }
    const method = toMethod(this.#task.methodFor(trigger));
    if (!method) return undefined;
    const takesHandover = !trigger.manual && !trigger.background;
    const run = Object.assign(trigger, { method, signal, takesHandover, user: currentUserOf(method.client) });
    const decision = decide(run, this.host.options);
    if (typeof decision !== 'boolean') return this.#waitFor(decision, run);
    return decision ? run : undefined;
  }

  async #waitFor(decision: PromiseLike<boolean>, run: Run & Own): Promise<(Run & Own) | undefined> {
    const triggerCount = this.#triggerCount;
    this.runs.add(run);
    try {
      const isWanted = await decision;
      // What the hook meant to send by itself was for inputs that it no longer has.
      if (!run.manual && triggerCount !== this.#triggerCount) run.signal.abort();
      return isWanted && !run.signal.aborted ? run : undefined;
    } finally {
      this.runs.delete(run);
    }
  }

  #skip(trigger: Trigger & Partial<Pick<Run, 'method'>>, signal: Aborter): undefined {
    // What the hook sent by itself earlier was for other inputs.
    const hasMovedOn = !signal.aborted && (!trigger.manual || trigger.hasNewInputs);
    const hasMethod = trigger.method !== undefined;
    if (hasMovedOn) this.abort(isExpendable);
    if (hasMovedOn && !(trigger.background && hasMethod)) this.#task.skipped?.(hasMethod);
    if (!this.latest) this.state.set({ loading: false });
    return undefined;
  }

  #begin(run: Run & Own): void {
    const { state } = this;
    this.latest = run;
    this.viewer.noteRun(run, this.host.options.immediate !== false);
    // An earlier run for the same key is left for this one to join.
    if (this.host.options.abortLast !== false)
      this.abort(earlier => isExpendable(earlier) && (run.background || !isSameRequest(run.method, earlier.method)));
    this.runs.add(run);
    const showProgress: Run['onProgress'] = (direction, progress) => {
      if (this.latest === run) state.set({ [direction]: progress });
    };
    run.onProgress = showProgress;
    if (run.background) state.set({ refreshing: !state.current.loading }, this.#task.begin?.(run));
    else state.set(AT_REST, { loading: true }, this.#task.begin?.(run));
  }

  #succeed(run: Run & Own, data: unknown): unknown {
    // Nobody else sees the data of an automatic send with no handlers, so it needs no copy.
    const own = run.manual || this.host.handlers.length > 0 ? ownCopy(data, run.method) : undefined;
    const hasNoAnswer = run.signal.aborted || (!run.reply && data === undefined);
    if (hasNoAnswer) {
      this.#finish(run);
      return own;
    }
    const patches = this.latest === run ? [this.#task.show?.(run, data), this.host.amend?.(run, own)] : [];
    this.#finish(run, { error: undefined }, ...patches);
    this.report(run, { status: 'success', data: own, fromCache: Boolean(run.reply?.fromCache) });
    this.#task.succeeded?.(run);
    return own;
  }

  #fail(run: (Run & Own) | undefined, trigger: Trigger & Own, error: unknown): void {
    if (run) this.#finish(run, this.latest === run && this.#task.showFailure?.(error, run), { error });
    else {
      // A handler that threw has left no run, and its error is the hook's latest news all the same.
      this.latest = undefined;
      const patch = trigger.hasNewInputs && this.#task.showFailure?.(error);
      this.state.set(patch, { error, loading: false, refreshing: false });
    }
    this.report(trigger, { status: 'error', error });
    this.#task.failed?.(trigger, error);
  }

  #finish(run: Run & Own, ...patches: Patch<RunState>[]): void {
    this.runs.delete(run);
    if (this.latest !== run) return this.state.set();
    this.latest = undefined;
    const loading = Boolean(run.controlsLoading) && this.state.current.loading;
    this.state.set(...patches, { loading, refreshing: false });
  }
}
