import type { Method } from '../../core/send/method.ts';
import type { Reply } from '../../core/send/reply.ts';
import { send } from '../../core/send/send.ts';
import { atOnce } from '../../core/values/callbacks.ts';
import { copy } from '../../core/values/copy.ts';
import type { RequestOptions } from '../types.ts';
import type { Behaviour, Host } from './controller.ts';
import { Follower, previewFirstSend, type Reactions } from './follower.ts';
import { AT_REST, cachedFor, newestOf, type Run, type RunState, type Trigger } from './run.ts';
import { RUN_EVENTS, Runner, type Task } from './runner.ts';
import { State, type Patch } from './state.ts';

export interface RequestState extends RunState {
  data: unknown;
}

export interface RequestArguments extends RequestOptions {
  source: unknown;
}

/** What a hook does in its own way. All else it does as `useRequest` does. */
export interface RequestTask<Own = object>
  extends
    Partial<Pick<Task<RequestState, Own>, 'methodFor' | 'load' | 'succeeded' | 'failed'>>,
    Pick<Reactions, 'release'> {
  /** What the first send will be for, asked in a render. Default: the source with no arguments. */
  firstMethod?(): unknown;
}

export const initialDataOf = ({ initialData }: { initialData?: unknown }): unknown =>
  atOnce('initialData', typeof initialData === 'function' ? initialData() : copy(initialData));

export const methodFrom = ({ source }: RequestArguments, args: unknown[]): unknown =>
  typeof source === 'function' ? source(...args) : source;

/** Sends for one request at a time, shows its data and follows it. Most hooks are made around one of these. */
export class ShownRequest<Own = object> implements Task<RequestState, Own>, Reactions {
  readonly state = new State<RequestState>();
  readonly runner: Runner<RequestState, Own>;
  readonly follower: Follower;
  readonly #host: Host<RequestArguments>;
  readonly #task: RequestTask<Own>;
  /** The method on screen, with the arguments that it was made from. */
  #shown: { method: Method; args: unknown[] } | undefined;
  /** The data that the view was made from, with the `select` that made it. */
  #selected: { data: unknown; select: RequestOptions['select'] } | undefined;
  /** The last view made, whose unchanged parts the next one reuses. */
  #view: unknown;

  constructor(host: Host<RequestArguments>, task: RequestTask<Own> = {}) {
    this.#host = host;
    this.#task = task;
    this.runner = new Runner(host, this.state, this);
    this.follower = new Follower(this.runner, this);
    const firstMethod = (): unknown => (task.firstMethod ? task.firstMethod() : methodFrom(host.options, []));
    const data = initialDataOf(host.options);
    this.state.set(
      { data },
      AT_REST,
      previewFirstSend(host.options, firstMethod, first => this.#showCached(first)),
    );
  }

  /** `useRequest`, to which another hook adds. */
  behaviour(): Behaviour<RequestState, RequestArguments> & { request: ShownRequest<Own> } {
    return {
      request: this,
      start: () => this.follower.start(),
      stop: () => this.follower.stop(),
      preview: options => this.#preview(options),
      events: RUN_EVENTS,
      actions: {
        abort: () => this.runner.abort(),
        send: (...args) => this.runner.run({ args, manual: true } as Trigger & Partial<Own>),
        update: (patch: Partial<RequestState>) => this.update(patch),
      },
    };
  }

  update(patch: Partial<RequestState>): void {
    if ('data' in patch) this.#selected = undefined;
    this.state.set(patch);
  }

  /** A refresh is for the method on screen, and any other send asks the source. */
  usualMethodFor({ background, args }: Trigger): unknown {
    return background ? this.#shown?.method : methodFrom(this.#host.options, args);
  }

  methodFor(trigger: Trigger & Own): unknown {
    return this.#task.methodFor ? this.#task.methodFor(trigger) : this.usualMethodFor(trigger);
  }

  begin(run: Run): Patch<RequestState> {
    const cached = this.#showCached(run);
    this.follower.follow([run.method]);
    return cached;
  }

  load(method: Method, run: Run & Own): Promise<Reply> {
    return this.#task.load ? this.#task.load(method, run) : send(method, run);
  }

  show(run: Run, data: unknown): Patch<RequestState> {
    return this.#present(newestOf(data, run.reply));
  }

  succeeded(run: Run & Own): void {
    // Only while its method is on screen: a later send's may be a write.
    if (this.follower.isActive && this.#shown?.args === run.args && run.reply?.stale) this.refetch();
    this.#task.succeeded?.(run);
  }

  failed(sent: Trigger & Own, error: unknown): void {
    this.#task.failed?.(sent, error);
  }

  refetch(): void {
    void this.runner.run({ args: this.#shown?.args ?? [], background: true } as Trigger & Partial<Own>);
  }

  adopt(data: unknown): void {
    this.state.set(this.#present(data));
  }

  reset(): void {
    this.#selected = undefined;
    this.state.set({ data: initialDataOf(this.#host.options) }, AT_REST);
  }

  release(): void {
    this.#task.release?.();
  }

  #showCached(trigger: Trigger & { method: Method }): Patch<RequestState> {
    const { method, args } = trigger;
    const cached = cachedFor(method, trigger, this.#host);
    this.#shown = { method, args };
    return cached && this.#present(cached.data);
  }

  #preview({ select }: RequestArguments): Partial<RequestState> | undefined {
    const selected = this.#selected;
    return selected && selected.select !== select ? { data: this.#viewOf(selected.data, select) } : undefined;
  }

  #present(data: unknown): Partial<RequestState> {
    const { select } = this.#host.options;
    const view = this.#viewOf(data, select);
    this.#selected = { data, select };
    return { loading: false, error: undefined, data: view };
  }

  #viewOf(data: unknown, select: RequestOptions['select']): unknown {
    const mayBeEdited = this.#host.editsState && this.#shown?.method.config.copy !== false;
    if (select) this.#view = copy(atOnce('select', select(copy(data))), this.#view);
    else this.#view = mayBeEdited ? copy(data, this.#view) : data;
    return this.#view;
  }
}
