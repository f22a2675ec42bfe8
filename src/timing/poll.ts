import { Method, ownCopy } from '../core/send/method.ts';
import { send } from '../core/send/send.ts';
import { Aborter } from '../core/values/aborter.ts';
import { isolate } from '../core/values/callbacks.ts';
import { isNothing } from '../core/values/kinds.ts';
import { COUNT, FLAG, orFunction, readOption, readOptions, SIGNAL, TIME, type Rules } from '../core/values/options.ts';
import { currentUserOf, hasChanged, hasLeft, type User } from '../credentials/user.ts';
import { createLoop } from './loop.ts';

export interface PollOptions<Data = unknown> {
  /** The pause after each tick in ms, or a function of the last result that may return `false` to end the loop. */
  interval: number | ((last: Data) => number | false);
  /** How many ticks there are, failed ones included. Default: no limit. */
  maxRepeats?: number;
  /** Default: true. */
  autoStart?: boolean;
  /** Stops the loop for good. */
  signal?: AbortSignal;
}

export interface PollResult<Data = unknown> {
  current: Data;
  previous: Data | undefined;
}

/** Reading it with `for await` starts it, and leaving early stops it. A slow reader gets the latest result. */
export interface Poller<Data = unknown, Args extends unknown[] = []> extends AsyncIterable<PollResult<Data>> {
  /** Does nothing while it runs. */
  start(this: void): void;
  /** Aborts the tick in flight. */
  stop(this: void): void;
  /** Starts again with these arguments for the handler, and with no previous result. */
  restart(this: void, ...args: Args): void;
  onResult(this: void, handler: (result: PollResult<Data>) => unknown): this;
  /** With no such handler, errors go to the console. */
  onError(this: void, handler: (error: unknown) => unknown): this;
}

const RULES: Rules = { interval: orFunction(TIME), maxRepeats: COUNT, autoStart: FLAG, signal: SIGNAL };

/** The pause after a failure while an `interval` function has no result to go by. */
const PAUSE_WITHOUT_RESULT = 1000;

/**
 * Sends a method again and again, past the cache.
 *
 * @example
 * const job = poll(client.Get<{ done: boolean }>('/jobs/1'), { interval: ({ done }) => !done && 500 });
 * for await (const { current } of job) console.log(current);
 */
export const poll = <Data, Args extends unknown[] = []>(
  source: Method<Data> | ((...args: Args) => Method<Data> | null | undefined),
  options: PollOptions<NoInfer<Data>>,
): Poller<Data, Args> => {
  if (!(source instanceof Method) && typeof source !== 'function') {
    throw new TypeError('poll needs a method, such as client.Get(url), or a function that returns one.');
  }
  const {
    interval,
    maxRepeats = Infinity,
    autoStart = true,
    signal,
  } = readOptions<Partial<PollOptions<Data>>>('poll', RULES, options, {});
  if (interval === undefined) throw new TypeError('poll needs an `interval` in ms.');
  const resultHandlers: ((result: PollResult<Data>) => unknown)[] = [];
  const errorHandlers: ((error: unknown) => unknown)[] = [];
  /** The readers that wait for a result, or for the end. */
  const wakers: (() => void)[] = [];
  let args = [] as unknown as Args;
  let last: PollResult<Data> | undefined;
  let ticks = 0;
  /** Whose the last tick was. */
  let user: User | undefined;
  let tick: Aborter | undefined;
  let phase: 'new' | 'running' | 'ended' = 'new';

  const wakeReaders = (): void => {
    for (const wake of wakers.splice(0)) wake();
  };

  const report = (error: unknown): void => {
    if (!errorHandlers.length) console.error(error);
    for (const handler of errorHandlers) void isolate(() => handler(error));
  };

  const fetchResult = async (isCurrent: () => boolean): Promise<void> => {
    const method = typeof source === 'function' ? source(...args) : source;
    if (!method) return;
    if (user && hasChanged(user)) last = undefined;
    // A write belongs to the user who started it.
    if (user && hasChanged(user) && !method.isRead) return stop();
    user = currentUserOf(method.client);
    tick = new Aborter();
    const { data } = await send(method, { force: true, signal: tick });
    if (!isCurrent() || (method.isRead && hasLeft(user))) return;
    const result = { current: ownCopy(data, method) as Data, previous: last?.current };
    last = result;
    for (const handler of resultHandlers) void isolate(() => handler(result));
    wakeReaders();
  };

  const nextPause = async (): Promise<number | false> => {
    if (++ticks >= maxRepeats) return false;
    try {
      if (typeof interval !== 'function') return interval;
      const pause: unknown = last ? await Promise.resolve(interval(last.current)) : PAUSE_WITHOUT_RESULT;
      if (isNothing(pause) || pause === false) return false;
      return readOption('poll', 'interval', pause, TIME) as number;
    } catch (error) {
      report(error);
      return false;
    }
  };

  const loop = createLoop(async isCurrent => {
    // The caller gets to add its handlers first.
    await Promise.resolve();
    if (isCurrent()) await fetchResult(isCurrent).catch((error: unknown) => isCurrent() && report(error));
    if (!isCurrent()) return false;
    const pause = await nextPause();
    if (pause === false && isCurrent()) stop();
    return pause;
  });

  const halt = (): void => {
    loop.stop();
    tick?.abort();
    signal?.removeEventListener('abort', stop);
    phase = 'ended';
  };

  const stop = (): void => {
    halt();
    wakeReaders();
  };

  const start = (): void => {
    if (phase === 'running') return;
    if (signal?.aborted || maxRepeats < 1) return stop();
    phase = 'running';
    ticks = 0;
    user = undefined;
    signal?.addEventListener('abort', stop);
    loop.start();
  };

  const poller: Poller<Data, Args> = {
    start,
    stop,
    restart(...next) {
      halt();
      args = next;
      last = undefined;
      start();
    },
    onResult(handler) {
      resultHandlers.push(handler);
      return poller;
    },
    onError(handler) {
      errorHandlers.push(handler);
      return poller;
    },
    async *[Symbol.asyncIterator]() {
      if (phase === 'new') start();
      try {
        for (let read: typeof last; ;) {
          if (last && last !== read) {
            read = last;
            yield read;
          } else if (phase === 'running') await new Promise<void>(resolve => wakers.push(resolve));
          else return;
        }
      } finally {
        stop();
      }
    },
  };
  if (autoStart) start();
  return poller;
};
