import { observe, openEntry, type Change, type Entry, type Observer } from '../core/cache/entries.ts';
import { isFor } from '../core/cache/policy.ts';
import { isolate } from '../core/isolate.ts';
import type { Method } from '../core/method.ts';
import { copyForSending, prepare } from '../core/send.ts';
import type { Host } from './controller.ts';
import { isExpendable } from './run.ts';
import type { Runner } from './runner.ts';
import type { SendOptions } from './types.ts';

/** What a hook does about changes to what it shows. */
export interface Reactions {
  /** What is on screen is stale. */
  refetch(): unknown;
  /** Someone else has new data for one of the methods followed. */
  adopt(data: unknown, method: Method): void;
  reset(): void;
  /** The hook is unmounted or paused. */
  release?(): void;
}

export interface Follower {
  /** Whether the hook is mounted and not paused. */
  isActive?: boolean;
  follow(this: void, methods: Method[]): void;
  start(this: void): void;
  stop(this: void): void;
}

/** An observer that `updateState` can ask for the hook behind it. */
export interface HookObserver extends Observer {
  host?: Host<SendOptions>;
}

export const isLive = (method: Method, { live = method.config.live }: SendOptions): boolean =>
  method.isRead && live !== false;

/** Follows the entries that a hook shows, for as long as the hook is mounted. */
export const createFollower = (
  host: Host<SendOptions & { immediate?: boolean }>,
  runner: Runner,
  reactions: Reactions,
): Follower => {
  let methods: Method[] = [];
  /** Missing while the hook is not observing. */
  let unobserves: (() => void)[] | undefined;

  const react = async (change: Change, entry: Entry, method: Method): Promise<unknown> => {
    const cached = entry.cached;
    if (change === 'cleared') {
      runner.abort(run => run.method.isRead);
      // A write runs on, but its answer belongs to the user who left.
      runner.latest = undefined;
      return reactions.reset();
    }
    // A run under way ends by showing the newest answer.
    if (change !== 'pushed' && (!isLive(method, host.options) || (change === 'fetched' && runner.latest)))
      return undefined;
    if (change === 'invalidated') return void reactions.refetch();
    // Fetched with other credentials: either this hook's have changed too, or the answer is not for it.
    if (!isFor(cached, runner.variant)) runner.variant = await prepare(copyForSending(method));
    return (
      cached === entry.cached &&
      methods.includes(method) &&
      isFor(cached, runner.variant) &&
      reactions.adopt(cached.data, method)
    );
  };

  const follow = (next: Method[]): void => {
    const earlier = unobserves;
    methods = next;
    // The new ones first, so that an entry in both lists stays in memory.
    unobserves &&= next.map(method => {
      const observer: HookObserver = (change, entry) => void isolate(() => react(change, entry, method));
      observer.host = host;
      return observe(openEntry(method), observer);
    });
    earlier?.forEach(unobserve => unobserve());
  };

  const follower: Follower = {
    follow,
    start() {
      follower.isActive = true;
      if (unobserves) return;
      unobserves = [];
      follow(methods);
      if (runner.latest) return;
      // After a pause, a read catches up with what it missed, or had to abort.
      if (methods[0]?.isRead) reactions.refetch();
      else if (!methods[0] && host.options.immediate !== false) void runner.run({ args: [] });
    },
    stop() {
      follower.isActive = false;
      // Put off, because StrictMode stops and starts again at once.
      queueMicrotask(() => {
        if (follower.isActive) return;
        runner.abort(isExpendable);
        reactions.release?.();
        unobserves = unobserves?.forEach(unobserve => unobserve()) as undefined;
      });
    },
  };
  return follower;
};
