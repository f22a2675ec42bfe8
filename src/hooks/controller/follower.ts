import { claim, isFor } from '../../core/cache/content.ts';
import type { Change, Entry, Observer } from '../../core/cache/entry.ts';
import { isLive, type HookObserver } from '../../core/client/on-screen.ts';
import type { Method } from '../../core/send/method.ts';
import { entryKeyOf, openEntry } from '../../core/send/place.ts';
import { mayBeEdited, prepareCopy } from '../../core/send/prepare.ts';
import { ignore, isolate } from '../../core/values/callbacks.ts';
import { soon } from '../../core/values/soon.ts';
import type { SendOptions } from '../types.ts';
import type { Host } from './controller.ts';
import { decide, isExpendable, toMethod, type RunState, type Trigger } from './run.ts';
import type { Runner } from './runner.ts';
import type { Patch } from './state.ts';
import type { UserChange } from './viewer.ts';

/** Someone else's new data for one of the methods that a hook follows. */
export interface News {
  data: unknown;
  method: Method;
  /** The method's place among those followed. */
  index: number;
  change: Change;
  entry: Entry;
}

interface Followed {
  method: Method;
  /** Missing while the hook is not observing. */
  unobserve?: () => void;
}

/** What a hook does about the entries that it shows. */
export interface Reactions {
  /** Takes the place of the first send, if that would change nothing. Gives whether it has. */
  startFromCache?(): boolean;
  /** What is on screen is stale. */
  refetch(): unknown;
  adopt(news: News): void;
  /** The user has left. */
  reset(): void;
  /** The hook has stopped, and has not started again at once. */
  release?(): void;
}

/** What a send will show as it begins, for the render that comes before it. It has no effects. */
export const previewSend = <Fields extends RunState>(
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
    // The send meets the same fault, and reports it.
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
  #followed: Followed[] = [];
  #isObserving = false;
  #hasPaused = false;

  constructor(runner: Runner, reactions: Reactions) {
    this.#host = runner.host;
    this.#runner = runner;
    this.#reactions = reactions;
  }

  methodAt(index: number): Method | undefined {
    return this.#followed[index]?.method;
  }

  /** Follows these methods after the first `kept` of those that it follows now, and in the place of the others. */
  follow(methods: Method[], kept = 0): void {
    const dropped = this.#followed.splice(kept);
    const start = this.#followed.length;
    const added = methods.map(method => ({ method }));
    // An array that is pushed to takes room for many, and most hooks follow one.
    if (start === 0) this.#followed = added;
    else this.#followed.push(...added);
    for (let index = start; index < this.#followed.length; index++) this.#observe(index);
    // Last, so that an entry in both lists stays in memory.
    for (const { unobserve } of dropped) unobserve?.();
  }

  /** Makes the first send, or after a pause has a read catch up with what it missed, or had to abort. */
  start(): void {
    this.isActive = true;
    if (this.#isObserving) return;
    this.#isObserving = true;
    this.#runner.noticeUser();
    for (const index of this.#followed.keys()) this.#observe(index);
    if (this.#runner.latest) return;
    const shown = this.#runner.viewer.hasRun ? this.methodAt(0) : undefined;
    const mayHaveMissed = this.#hasPaused || this.#runner.variant !== undefined;
    if (shown?.isRead && mayHaveMissed) this.#reactions.refetch();
    else if (!shown && this.#host.options.immediate !== false && !this.#reactions.startFromCache?.())
      void this.#runner.run({ args: [] });
  }

  stop(): void {
    this.isActive = false;
    // Put off, because StrictMode stops and starts again at once.
    soon(() => {
      if (this.isActive) return;
      this.#runner.abort(isExpendable);
      this.#reactions.release?.();
      this.#isObserving = false;
      this.#hasPaused = true;
      for (const followed of this.#followed) {
        followed.unobserve?.();
        followed.unobserve = undefined;
      }
    });
  }

  sync(): void {
    if (this.isActive) this.#runner.noticeUser();
  }

  /** Drops the data of a user who has gone, and fetches it for one who has come, unless the hook is about to anyway. */
  changeUser({ isGone, isArrival }: UserChange): void {
    if (isGone) this.#reactions.reset();
    if (!isArrival) return;
    queueMicrotask(() => {
      const method = this.methodAt(0);
      const { isServed } = this.#runner.viewer;
      if (this.isActive && method && isLive(method, this.#host.options) && !isServed) this.#reactions.refetch();
    });
  }

  #observe(index: number): void {
    const followed = this.#followed[index];
    if (!followed || !this.#isObserving) return;
    const { method } = followed;
    const react: Observer = (change, entry) => {
      // A run under way ends by showing the newest answer.
      if (change !== 'fetched' || !this.#runner.latest)
        void isolate(() => this.#react({ method, index, change, entry }));
    };
    const observer: HookObserver = Object.assign(react, { method, host: this.#host });
    followed.unobserve = openEntry(method).observe(observer);
  }

  #react(news: Omit<News, 'data'>): Promise<void> | void {
    const { method, change, entry } = news;
    this.#runner.noticeUser();
    if (change === 'cleared' || change === 'withdrawn') return;
    if (change !== 'pushed' && !isLive(method, this.#host.options)) return;
    if (change === 'invalidated') return void this.#reactions.refetch();
    const isAnotherUsers = method.config.identity && entry.key !== entryKeyOf(method);
    if (!isAnotherUsers) return this.#adopt(news);
  }

  async #adopt(news: Omit<News, 'data'>): Promise<void> {
    const { method, index, entry } = news;
    const runner = this.#runner;
    const { shown } = entry;
    // Fetched with other credentials: either this hook's have changed too, or the answer is not for it.
    const isUnknown = runner.variant === undefined && shown.variant !== undefined && mayBeEdited(method);
    if (isUnknown || !isFor(shown, runner.variant)) {
      // Nobody has asked for this, so a failure, as of a token's renewal, is left to the hook's next send.
      const prepared = await prepareCopy(method).catch(ignore);
      if (!prepared) return;
      runner.variant = prepared.variant;
    }
    if (shown !== entry.shown || this.methodAt(index) !== method || !isFor(shown, runner.variant)) return;
    claim(shown, runner.variant);
    this.#reactions.adopt({ ...news, data: shown.data });
  }
}
