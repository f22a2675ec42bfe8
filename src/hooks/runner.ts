import { ignore, isolate } from '../core/isolate.ts';
import type { Method } from '../core/method.ts';
import { ownCopy, send, type Reply } from '../core/send.ts';
import type { Controller, Host } from './controller.ts';
import { throughMiddleware } from './middleware.ts';
import { AT_REST, isExpendable, planRun, type Run, type RunState, type Trigger } from './run.ts';
import type { SendOptions } from './types.ts';

export type Outcome = { status: 'success'; data: unknown; fromCache: boolean } | { status: 'error'; error: unknown };

type Patch<State> = Partial<State | RunState> | false | undefined;

type Sent = Pick<Run, 'method' | 'args'>;

/**
 * Holds a hook's state and sends for it. Only the latest send writes state.
 * It is a class because a page may hold thousands, which then share their functions.
 */
export class Runner<
  State extends RunState = RunState,
  Options extends SendOptions & { abortLast?: boolean } = SendOptions,
> {
  declare readonly host: Host<Options>;
  /** Missing until the first `set`, which is part of building a controller. */
  declare state: State;
  /** The run that may write state, while it lasts. */
  declare latest?: Run;
  /** The `vary` digest of the hook's last answer. */
  declare variant?: string;
  events = ['onSuccess', 'onError', 'onComplete'];
  actions: Controller['actions'] = {
    abort: () => this.abort(),
    send: (...args) => this.run({ args, manual: true }),
    update: patch => this.set(patch),
  };
  readonly #listeners = new Set<() => void>();
  readonly #runs = new Set<Run>();

  constructor(host: Host<Options>) {
    this.host = host;
  }

  /* The task: what sets one hook's sends apart from another's. Only `methodFor` is required. */

  methodFor?(trigger: Trigger): unknown;
  load: (method: Method, run: Run) => Promise<Reply> = send;
  /** The state to show as the run starts, beyond its being busy. */
  begin?(run: Run): Partial<State> | undefined;
  /** The state to show at the end. */
  show?(run: Run, data: unknown): Partial<State> | undefined;
  /** State that follows from the runs under way. */
  derive?(runs: Set<Run>): Partial<State>;
  /** One of these follows the events of every run that was not aborted. */
  succeeded?(run: Run): unknown;
  failed?(run: Run, error: unknown): unknown;

  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  getSnapshot(): State {
    return this.state;
  }

  /** Publishes a new snapshot, with the patches applied in order. Each binding works out which fields changed. */
  set(...patches: Patch<State>[]): void {
    this.state = Object.assign({}, this.state, ...patches, this.derive?.(this.#runs));
    this.#listeners.forEach(listener => listener());
  }

  /** Emits the success or error event, then the complete event. */
  report(run: Sent, outcome: Outcome, prefix = 'on'): void {
    this.emit(prefix + (outcome.status === 'error' ? 'Error' : 'Success'), run, outcome);
    this.emit(`${prefix}Complete`, run, outcome);
  }

  emit(event: string, { method, args }: Sent, details: object): void {
    for (const [name, handler] of this.host.handlers)
      if (event === name) void isolate(() => handler({ method, args, fromCache: false, ...details } as never));
  }

  /** Aborts the runs that pass the test, by default all. */
  abort(test: (run: Run) => unknown = Boolean): void {
    for (const run of this.#runs) {
      if (!test(run)) continue;
      run.aborted = true;
      run.abort?.();
      this.#finish(run);
    }
  }

  run(trigger: Trigger): Promise<unknown> {
    const outcome: Promise<unknown> = this.#perform(trigger as Run).catch((error: unknown) => {
      // Left unhandled only if the component has no way to show it.
      if (trigger.aborted || this.host.used.has('error') || this.host.handlers.some(bound => bound[0] === 'onError'))
        outcome.catch(ignore);
      throw error;
    });
    return outcome;
  }

  /** Notes a run's reply, and gives its data. */
  receive(run: Run, reply: Reply): unknown {
    this.variant = reply.variant;
    run.reply = reply;
    return reply.data;
  }

  #finish(run: Run, patch?: Patch<State>): void {
    this.#runs.delete(run);
    if (this.latest !== run) return this.set();
    this.latest = undefined;
    this.set(patch, { loading: !!run.controlsLoading && this.state.loading, refreshing: false });
  }

  async #perform(run: Run): Promise<unknown> {
    try {
      if (!planRun(this.methodFor!(run), run, this.host.options)) {
        // What the hook sent by itself earlier was for other inputs.
        if (!run.manual) this.abort(isExpendable);
        return this.latest ? undefined : this.set({ loading: false });
      }
      if (!run.manual && run.method.config.ssr) return undefined;
      this.latest = run;
      // An earlier run for the same key is left for this one to join.
      if (this.host.options.abortLast !== false)
        this.abort(earlier => isExpendable(earlier) && (run.background || run.method.key !== earlier.method.key));

      this.#runs.add(run);
      run.onProgress = progress => this.latest === run && this.set(progress);
      if (run.background) this.set({ refreshing: !this.state.loading }, this.begin?.(run));
      else this.set(AT_REST, { loading: true }, this.begin?.(run));
      const data = this.host.options.middleware
        ? await throughMiddleware(this, run)
        : this.receive(run, await this.load(run.method, run));
      // Nobody else sees the data of an automatic send with no handlers, so it needs no copy.
      const own = (run.manual || this.host.handlers[0]) && ownCopy(data, run.method);
      if (run.aborted || (!run.reply && data === undefined)) this.#finish(run);
      else {
        this.#finish(run, { error: undefined, ...(this.latest === run && this.show?.(run, data)) });
        this.report(run, { status: 'success', data: own, fromCache: !!run.reply?.fromCache });
        this.succeeded?.(run);
      }
      return own;
    } catch (error) {
      // A handler that threw left no run, and its error is the hook's latest news all the same.
      if (!run.method) this.latest = run;
      if (!run.aborted) {
        this.#finish(run, { error });
        this.report(run, { status: 'error', error });
        this.failed?.(run, error);
      }
      throw error;
    }
  }
}

/** Gives a runner its task, or replaces parts of the one that its class has. */
export const withTask: <Given>(runner: Given, task: Partial<NoInfer<Given>>) => Given = Object.assign;
