import { Method } from '../../core/send/method.ts';
import type { Reply } from '../../core/send/reply.ts';
import { send, sendAtOnce } from '../../core/send/send.ts';
import { atOnce } from '../../core/values/callbacks.ts';
import { copy } from '../../core/values/copy.ts';
import { soon } from '../../core/values/soon.ts';
import { currentUserOf } from '../../credentials/user.ts';
import type { RequestOptions } from '../types.ts';
import type { Behaviour, Host } from './controller.ts';
import { Follower, previewSend, type News, type Reactions } from './follower.ts';
import { Inputs, type WatchArguments } from './inputs.ts';
import { AT_REST, cachedFor, isAtRest, newestOf, wasNotForIt, type Run, type RunState, type Trigger } from './run.ts';
import { RUN_EVENTS, Runner, type Task } from './runner.ts';
import { State, type Patch } from './state.ts';
import { peek } from './subject.ts';
import { View } from './view.ts';
import type { UserChange } from './viewer.ts';

export interface RequestState extends RunState {
  data: unknown;
}

export interface RequestArguments extends RequestOptions, WatchArguments {
  source: unknown;
}

/** What a hook does in its own way. All else it does as `useRequest` does. */
export interface RequestTask<Own = object>
  extends
    Partial<Pick<Task<RequestState, Own>, 'refusal' | 'methodFor' | 'load' | 'succeeded' | 'failed'>>,
    Pick<Reactions, 'release'> {
  /** What the first send will be for, asked in a render. Default: the source with no arguments. */
  firstMethod?(): unknown;
  /** Whether it sends when one of its `watchingStates` changes. */
  watches?: boolean;
}

const USUAL_TASK = {};

type Planned = Trigger & { method: Method };

export const initialDataOf = ({ initialData }: { initialData?: unknown }): unknown =>
  atOnce('initialData', typeof initialData === 'function' ? initialData() : copy(initialData));

export const methodFrom = ({ source }: { source: unknown }, args: unknown[]): unknown =>
  typeof source === 'function' ? source(...args) : source;

/** A read that is given as a method can change only where the hook runs for each render, and then starts it afresh. */
export const tracksKey = ({ track, keepPrevious, source }: RequestArguments): boolean =>
  track ?? Boolean(keepPrevious && source instanceof Method && source.isRead);

/** Sends for one request at a time, shows its data and follows it. Most hooks are made around one of these. */
export class ShownRequest<Own = object> implements Task<RequestState, Own>, Reactions {
  readonly state = new State<RequestState>();
  readonly runner: Runner<RequestState, Own>;
  readonly follower: Follower;
  readonly #host: Host<RequestArguments>;
  readonly #task: RequestTask<Own>;
  readonly #inputs: Inputs<RequestArguments> | undefined;
  readonly #view: View;
  /** What the hook is about, and would refresh. Missing once its inputs have moved on without a send. */
  #current: Pick<Planned, 'method' | 'args'> | undefined;

  constructor(host: Host<RequestArguments>, task: RequestTask<Own> = USUAL_TASK) {
    this.#host = host;
    this.#task = task;
    this.#view = new View(host);
    this.runner = new Runner(host, this.state, this);
    this.follower = new Follower(this.runner, this);
    this.#inputs = task.watches || tracksKey(host.options) ? this.#watchInputs() : undefined;
    const firstMethod = (): unknown => (task.firstMethod ? task.firstMethod() : methodFrom(host.options, []));
    const data = initialDataOf(host.options);
    this.state.set(
      { data },
      AT_REST,
      previewSend(host.options, firstMethod, first => {
        this.runner.viewer.notePreview(first.method);
        return this.#turnTo(first);
      }),
    );
  }

  /** `useRequest`, to which another hook adds. */
  behaviour(): Behaviour<RequestState, RequestArguments> & { request: ShownRequest<Own> } {
    const inputs = this.#inputs;
    return {
      request: this,
      start: () => this.start(),
      stop: () => this.stop(),
      sync: () => this.sync(),
      preview: options => this.preview(options),
      readInputs: inputs && (() => inputs.read()),
      events: RUN_EVENTS,
      actions: {
        abort: () => this.abort(),
        send: (...args) => this.runner.run({ args, manual: true }),
        update: (patch: Partial<RequestState>) => this.update(patch),
      },
    };
  }

  start(): void {
    this.follower.start();
    this.#inputs?.start();
  }

  stop(): void {
    this.#inputs?.stop();
    this.follower.stop();
  }

  sync(): void {
    this.follower.sync();
    this.#inputs?.sync();
  }

  abort(): void {
    const run = this.runner.latest;
    this.runner.abort();
    if (run && this.#view.isForAnother(run.method) && !this.#keepsPrevious(run)) this.state.set(this.#noData());
  }

  /** Goes back to `initialData`, and follows nothing. */
  leave(): void {
    this.#current = undefined;
    this.follower.follow([]);
    this.reset();
  }

  update(patch: Partial<RequestState>): void {
    if ('data' in patch) this.#view.forget();
    this.state.set(patch);
  }

  /** What a render shows of a change that the hook has yet to react to. */
  preview(options: RequestArguments): Partial<RequestState> | undefined {
    if (this.runner.viewer.hasLeft) return { ...AT_REST, data: initialDataOf(options) };
    const showsChangeAtOnce = (tracksKey(options) || options.keepPrevious === false) && !options.debounce;
    if (!showsChangeAtOnce || !this.#inputs?.haveChanged(options)) return this.#view.preview(options);

    const method = peek(() => methodFrom(options, []));
    if (!method) return { ...AT_REST, data: initialDataOf(options) };
    const look = (next: Planned): Patch<RequestState> => {
      const cached = cachedFor(method, next);
      if (cached) return { ...AT_REST, data: this.#view.of(cached.data, method, options) };
      return this.#dropsAtOnce(method, options)
        ? { error: undefined, data: initialDataOf(options) }
        : { error: undefined };
    };
    return previewSend({ ...options, immediate: true }, () => method, look) || undefined;
  }

  /** A refresh is for the method on screen, and any other send asks the source. */
  usualMethodFor({ background, args }: Trigger): unknown {
    return background ? this.#current?.method : methodFrom(this.#host.options, args);
  }

  /* What the runner asks. */

  refusal(): Error | undefined {
    return this.#task.refusal?.();
  }

  methodFor(trigger: Trigger & Own): unknown {
    // Any send but a refresh covers the inputs as they are then, so their change must not send again.
    if (!trigger.background && this.#inputs?.take()) trigger.hasNewInputs = true;
    return this.#task.methodFor ? this.#task.methodFor(trigger) : this.usualMethodFor(trigger);
  }

  begin(run: Run): Patch<RequestState> {
    const patch = this.#turnTo(run);
    this.follower.follow([run.method]);
    return patch;
  }

  load(method: Method, run: Run & Own): Promise<Reply> {
    return this.#task.load ? this.#task.load(method, run) : send(method, run);
  }

  show(run: Run, data: unknown): Patch<RequestState> {
    return this.#present(newestOf(data, run.reply), run.method);
  }

  succeeded(run: Run & Own): void {
    // Only while its method is on screen: a later send's may be a write.
    if (this.follower.isActive && this.#current?.args === run.args && run.reply?.stale) this.refetch();
    this.#task.succeeded?.(run);
  }

  showFailure(error: unknown, run?: Run): Patch<RequestState> {
    if (run && wasNotForIt(this.#view.unconfirmed, run, error)) return this.#noData();
    const isPrevious = !run || this.#view.isForAnother(run.method);
    return isPrevious && !this.#keepsPrevious(run) && this.#noData();
  }

  failed(sent: Trigger & Own, error: unknown): void {
    this.#task.failed?.(sent, error);
  }

  skipped(hasMethod: boolean): void {
    if (hasMethod) this.#current = undefined;
    else this.leave();
  }

  userChanged(change: UserChange): void {
    // It followed that method only for the data that `sendable` had left on screen.
    if (change.isGone && !this.#current) this.follower.follow([]);
    this.follower.changeUser(change);
  }

  /* What the follower asks. */

  startFromCache(): boolean {
    const { options, handlers } = this.#host;
    const { source, middleware, sendable, force } = options;
    const isObserved = handlers.length > 0 || middleware || sendable !== undefined || force;
    const isPlain = this.#task === USUAL_TASK && !this.#inputs && source instanceof Method && source.isRead;
    const isSettled = this.#view.hasAnswer && isAtRest(this.state.current);
    if (isObserved || !isPlain || !isSettled || source.config.ssr) return false;
    const reply = sendAtOnce(source);
    if (!reply || !this.#view.confirm(reply.data, source)) return false;
    const current = (this.#current = { method: source, args: [] });
    this.runner.variant = reply.variant;
    this.runner.viewer.noteRun({ method: source, args: [], user: currentUserOf(source.client) }, true);
    this.follower.follow([source]);
    soon(() => {
      // A child may have bound a handler since, which a send would have reached.
      const isAwaited = this.#host.handlers.length > 0 && this.#current === current && this.follower.isActive;
      if (isAwaited) void this.runner.run({ args: [] });
    });
    return true;
  }

  refetch(): void {
    // A send that is due will be for the inputs as they are now.
    if (this.#current && !this.#inputs?.isSendDue) void this.runner.run({ args: this.#current.args, background: true });
  }

  adopt({ data, method }: News): void {
    this.state.set(this.#present(data, method));
  }

  reset(): void {
    this.runner.latest = undefined;
    this.#view.forget();
    this.state.set({ data: initialDataOf(this.#host.options) }, AT_REST);
  }

  release(): void {
    this.#task.release?.();
  }

  #watchInputs(): Inputs<RequestArguments> {
    return new Inputs(this.#host, {
      send: () => void this.runner.run({ args: [] }),
      methodFor: options => methodFrom(options, []),
      tracksKey: this.#task.watches ? this.#host.options.track : true,
    });
  }

  /** Makes a method the one that the hook is about, and gives what it shows until that is answered. */
  #turnTo(planned: Planned): Patch<RequestState> {
    const { method, args } = planned;
    const cached = cachedFor(method, planned, this.#host);
    this.#current = { method, args };
    if (!cached) return this.#dropsAtOnce(method, this.#host.options) && this.#noData();
    const patch = this.#present(cached.data, method);
    if (cached.variant !== undefined && cached.variant !== this.runner.variant) this.#view.unconfirmed = method;
    return patch;
  }

  /** Whether the data on screen has to go while this method loads. */
  #dropsAtOnce(method: Method, options: RequestArguments): boolean {
    return options.keepPrevious === false && this.#view.isForAnother(method);
  }

  /** Unless it is told otherwise, a hook that only sends when it is asked to shows its last answer. */
  #keepsPrevious(run?: Run): boolean {
    return this.#host.options.keepPrevious ?? (Boolean(run?.manual) && !this.#inputs);
  }

  #noData(): Patch<RequestState> {
    if (!this.#view.hasAnswer) return undefined;
    this.#view.forget();
    return { data: initialDataOf(this.#host.options) };
  }

  #present(data: unknown, method: Method): Partial<RequestState> {
    return { loading: false, error: undefined, data: this.#view.show(data, method) };
  }
}
