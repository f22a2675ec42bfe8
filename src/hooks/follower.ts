import { observe, openEntry, type Change, type Entry, type Observer } from '../core/cache/entries.ts';
import { isFor } from '../core/cache/policy.ts';
import { isolate } from '../core/isolate.ts';
import type { Method } from '../core/method.ts';
import { copyForSending, prepare } from '../core/send.ts';
import type { Host } from './controller.ts';
import { isExpendable, planRun, type Run, type RunState } from './run.ts';
import { Runner } from './runner.ts';
import type { SendOptions } from './types.ts';

/** An observer that `updateState` can ask for the hook behind it. */
export interface HookObserver extends Observer {
  host?: Host<SendOptions>;
}

export const isLive = (method: Method, { live = method.config.live }: SendOptions): boolean =>
  method.isRead && live !== false;

/** A runner that follows the entries it shows, for as long as its hook is mounted. */
export class Follower<
  State extends RunState = RunState,
  Options extends SendOptions & { immediate?: boolean } = SendOptions,
> extends Runner<State, Options> {
  /** Whether the hook is mounted and not paused. */
  declare isActive?: boolean;
  #methods: Method[] = [];
  /** Missing while the hook is not observing. */
  #unobserves: (() => void)[] | undefined;

  /* More of the task. A hook that follows anything must have `refetch`, `adopt` and `reset`. */

  /** What is on screen is stale. */
  refetch?(): unknown;
  /** Someone else has new data for the method at this index of those followed. */
  adopt?(data: unknown, index: number): void;
  reset?(): void;
  /** Each ends every start or stop, be it a repeated one. So `started` comes after the first send. */
  started?(): void;
  stopped?(): void;
  /** The hook has stopped, and has not started again at once. */
  release?(): void;
  readInputs?(): unknown[];
  sync?(): void;

  /** Shows what the first send will show as it begins, and has no other effect. */
  setFirstState(): void {
    const run = { args: [] as unknown[] } as Run;
    this.reset!();
    try {
      if (this.host.options.immediate !== false && planRun(this.methodFor!(run), run, this.host.options))
        this.set({ loading: true }, this.begin!(run));
    } catch {
      // The first send meets the same fault, and reports it.
      this.set({ loading: true });
    }
    // Nothing has been sent yet, so there is nothing to catch up with.
    this.#methods = [];
  }

  /** Follows these methods in the place of others. The first `kept` must be for the same entries as before. */
  follow(methods: Method[], kept = 0): void {
    const earlier = this.#unobserves;
    this.#methods = methods;
    // The new ones first, so that an entry in both lists stays in memory.
    this.#unobserves &&= methods.map((method, index) => {
      if (earlier![index] && index < kept) return earlier![index];
      const observer: HookObserver = (change, entry) => void isolate(() => this.#react(change, entry, index));
      observer.host = this.host;
      return observe(openEntry(method), observer);
    });
    earlier?.slice(kept).forEach(unobserve => unobserve());
  }

  start(): void {
    this.isActive = true;
    if (!this.#unobserves) {
      this.#unobserves = [];
      this.follow(this.#methods);
      // After a pause, a read catches up with what it missed, or had to abort.
      if (!this.latest && this.#methods[0]?.isRead) this.refetch!();
      if (!this.latest && !this.#methods[0] && this.host.options.immediate !== false) void this.run({ args: [] });
    }
    this.started?.();
  }

  stop(): void {
    this.isActive = false;
    this.stopped?.();
    // Put off, because StrictMode stops and starts again at once.
    queueMicrotask(() => {
      if (this.isActive) return;
      this.abort(isExpendable);
      this.release?.();
      this.#unobserves?.forEach(unobserve => unobserve());
      this.#unobserves = undefined;
    });
  }

  async #react(change: Change, entry: Entry, index: number): Promise<unknown> {
    const cached = entry.cached;
    const method = this.#methods[index]!;
    if (change === 'cleared') {
      this.abort(run => run.method.isRead);
      // A write runs on, but its answer belongs to the user who left.
      this.latest = undefined;
      return this.reset!();
    }
    // A run under way ends by showing the newest answer.
    if (change !== 'pushed' && (!isLive(method, this.host.options) || (change === 'fetched' && this.latest)))
      return undefined;
    if (change === 'invalidated') return void this.refetch!();
    // Fetched with other credentials: either this hook's have changed too, or the answer is not for it.
    if (!isFor(cached, this.variant)) this.variant = await prepare(copyForSending(method));
    return (
      cached === entry.cached &&
      this.#methods[index] === method &&
      isFor(cached, this.variant) &&
      this.adopt!(cached.data, index)
    );
  }
}
