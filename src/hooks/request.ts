import { copy } from '../core/copy.ts';
import { Method } from '../core/method.ts';
import type { Host } from './controller.ts';
import { Follower, isLive } from './follower.ts';
import { AT_REST, cachedFor, newestOf, type Run, type RunState, type Trigger } from './run.ts';
import type { Bind } from './states-hook.ts';
import type { RequestOptions, UseRequest } from './types.ts';

export interface RequestState extends RunState {
  data: unknown;
}

export interface RequestArguments extends RequestOptions {
  source: unknown;
}

export const initialDataOf = ({ initialData }: { initialData?: unknown }): unknown =>
  typeof initialData === 'function' ? initialData() : copy(initialData);

/** Shows one request. Other hooks are this one with parts of its task replaced. */
export class RequestController extends Follower<RequestState, RequestArguments> {
  /** The arguments of the method on screen, and that method. */
  #args: unknown[] | undefined;
  #method: Method | undefined;
  /** The data that the view was made from, with the `select` that made it. */
  #selected: [data: unknown, select: RequestOptions['select']] | undefined;
  /** The last view made, whose unchanged parts the next one reuses. */
  #view: unknown;

  /** Runs before the method of a send is made, unless it is a refresh. */
  beforeSend?(): void;

  constructor(host: Host<RequestArguments>) {
    super(host);
    this.setFirstState();
    this.actions.update = (patch: Partial<RequestState>) => {
      if ('data' in patch) this.#selected = undefined;
      this.set(patch);
    };
  }

  preview(options: RequestArguments): Partial<RequestState> | undefined {
    return this.#selected && this.#selected[1] !== options.select
      ? { data: this.#viewOf(this.#selected[0], options.select) }
      : undefined;
  }

  override methodFor(run: Trigger): unknown {
    if (run.background) return this.#method;
    this.beforeSend?.();
    const source = this.host.options.source;
    return typeof source === 'function' ? source(...run.args) : source;
  }

  override begin(run: Run): Partial<RequestState> | undefined {
    const cached = cachedFor(run.method, run, this.host);
    this.#args = run.args;
    this.follow([(this.#method = run.method)]);
    return cached && this.#present(cached.data);
  }

  override show(run: Run, data: unknown): Partial<RequestState> {
    return this.#present(newestOf(data, run.reply));
  }

  override succeeded(run: Run): void {
    // Only while its method is on screen: a later send's may be a write.
    if (this.isActive && this.#args === run.args && run.reply?.stale) this.refetch();
  }

  override refetch(): void {
    void this.run({ args: this.#args!, background: true });
  }

  override reset(): void {
    this.#selected = undefined;
    this.set({ data: initialDataOf(this.host.options) }, AT_REST);
  }

  override adopt(data: unknown): void {
    this.set(this.#present(data));
  }

  #viewOf(data: unknown, select?: RequestOptions['select']): unknown {
    const needsCopy = select || (this.host.editsState && this.#method!.config.copy !== false);
    return (this.#view = needsCopy ? copy(select ? select(copy(data)) : data, this.#view) : data);
  }

  #present(data: unknown): Partial<RequestState> {
    const state = { loading: false, error: undefined, data: this.#viewOf(data, this.host.options.select) };
    this.#selected = [data, this.host.options.select];
    return state;
  }
}

/** What a hook is about. When that changes, as it can in React, the hook starts afresh. */
export const subjectOf = (options: RequestArguments): unknown =>
  options.source instanceof Method && isLive(options.source, options) ? options.source.key : !options.source;

export const requestHook = <Framework>(bind: Bind): UseRequest<Framework> =>
  ((source: unknown, options?: RequestOptions) =>
    bind(host => new RequestController(host), { source, ...options })) as never;
