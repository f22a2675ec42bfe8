import { claim, isFor } from '../../core/cache/content.ts';
import type { Change, Entry, Observer } from '../../core/cache/entry.ts';
import type { Method } from '../../core/send/method.ts';
import { openEntry } from '../../core/send/place.ts';
import { currentVariantOf } from '../../core/send/prepare.ts';
import { ignore, isolate } from '../../core/values/callbacks.ts';
import type { SendOptions } from '../types.ts';
import type { Host } from './controller.ts';
import { decide, isExpendable, toMethod, type RunState, type Trigger } from './run.ts';
import type { Runner } from './runner.ts';
import type { Patch } from './state.ts';

/** An observer that `updateState` can ask for the hook behind it. */
export interface HookObserver extends Observer {
  host?: Host<SendOptions>;
}

/** What a hook does about the entries that it shows. */
export interface Reactions {
  /** What is on screen is stale. */
  refetch(): unknown;
  /** Someone else has new data for the method at this index of those followed. */
  adopt(data: unknown, index: number): void;
  /** The client was cleared. */
  reset(): void;
  /** The hook has stopped, and has not started again at once. */
  release?(): void;
}

export const isLive = (method: Method, { live = method.config.live }: SendOptions): boolean =>
  method.isRead && live !== false;

/** What the first send will show as it begins, for the render that comes before it. It has no effects. */
export const previewFirstSend = <Fields extends RunState>(
  options: SendOptions & { immediate?: boolean },
  methodFor: () => unknown,
  preview: (trigger: Trigger & { method: Method }) => Patch<Fields>,
): Patch<Fields> => {
  const busy = { loading: true } as Partial<Fields>;
  try {
    const method = options.immediate === false ? undefined : toMethod(methodFor());
    if (!method) return undefined;
    const trigger = { method, args: [] };
    const decision = decide(trigger, options);
    if (typeof decision === 'boolean') return decision && { ...busy, ...preview(trigger) };
    decision.then(ignore, ignore);
  } catch {
    // The first send meets the same fault, and reports it.
  }
  return busy;
};

/** Follows the entries that a hook shows, for as long as it is mounted. */
export class Follower {
  /** Whether the hook is mounted and not paused. */
  isActive = false;
  readonly #host: Host<SendOptions & { immediate?: boolean }>;
  readonly #runner: Runner;
  readonly #reactions: Reactions;
  #methods: Method[] = [];
  /** Missing while the hook is not observing. */
  #unobserves: (() => void)[] | undefined;

  constructor(runner: Runner, reactions: Reactions) {
    this.#host = runner.host;
    this.#runner = runner;
    this.#reactions = reactions;
  }

  /** Follows these methods in the place of others. The first `kept` must be for the same entries as before. */
  follow(methods: Method[], kept = 0): void {
    const earlier = this.#unobserves;
    this.#methods = methods;
    if (!earlier) return;
    // The new ones first, so that an entry in both lists stays in memory.
    this.#unobserves = methods.map((method, index) => (index < kept && earlier[index]) || this.#observe(method, index));
    for (const unobserve of earlier.slice(kept)) unobserve();
  }

  /** Makes the first send, or after a pause has a read catch up with what it missed, or had to abort. */
  start(): void {
    this.isActive = true;
    if (this.#unobserves) return;
    this.#unobserves = [];
    this.follow(this.#methods);
    const [shown] = this.#methods;
    if (this.#runner.latest) return;
    if (shown?.isRead) this.#reactions.refetch();
    else if (!shown && this.#host.options.immediate !== false) void this.#runner.run({ args: [] });
  }

  stop(): void {
    this.isActive = false;
    // Put off, because StrictMode stops and starts again at once.
    queueMicrotask(() => {
      if (this.isActive) return;
      this.#runner.abort(isExpendable);
      this.#reactions.release?.();
      for (const unobserve of this.#unobserves ?? []) unobserve();
      this.#unobserves = undefined;
    });
  }

  #observe(method: Method, index: number): () => void {
    const observer: HookObserver = (change, entry) => void isolate(() => this.#react(change, entry, index));
    observer.host = this.#host;
    return openEntry(method).observe(observer);
  }

  #react(change: Change, entry: Entry, index: number): Promise<void> | void {
    const method = this.#methods[index];
    if (change === 'cleared') return this.#clear();
    if (!method || (change !== 'pushed' && !isLive(method, this.#host.options))) return;
    if (change === 'invalidated') return void this.#reactions.refetch();
    // A run under way ends by showing the newest answer.
    if (change !== 'fetched' || !this.#runner.latest) return this.#adopt(entry, method, index);
  }

  #clear(): void {
    this.#runner.abort(run => run.method.isRead);
    // A write runs on, but its answer belongs to the user who left.
    this.#runner.latest = undefined;
    this.#reactions.reset();
  }

  async #adopt(entry: Entry, method: Method, index: number): Promise<void> {
    const runner = this.#runner;
    const { shown } = entry;
    // Fetched with other credentials: either this hook's have changed too, or the answer is not for it.
    if (!isFor(shown, runner.variant)) runner.variant = await currentVariantOf(method);
    if (shown !== entry.shown || this.#methods[index] !== method || !isFor(shown, runner.variant)) return;
    claim(shown, runner.variant);
    this.#reactions.adopt(shown.data, index);
  }
}
