import type { Lease } from './flight.ts';
import { isolate } from './isolate.ts';
import { createLoop } from './loop.ts';
import { Method } from './method.ts';
import { ownCopy, send } from './send.ts';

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

/** The pause after a failure while an `interval` function has no result to go by. */
const PAUSE_WITHOUT_RESULT = 1000;

/** Sends a method again and again, past the cache. */
export const poll = <Data, Args extends unknown[] = []>(
  source: Method<Data> | ((...args: Args) => Method<Data> | null | undefined),
  { interval, maxRepeats = Infinity, autoStart = true, signal }: PollOptions<NoInfer<Data>>,
): Poller<Data, Args> => {
  if (!(source instanceof Method) && typeof source !== 'function') {
    throw new TypeError('poll needs a method, such as client.Get(url), or a function that returns one.');
  }
  if (typeof interval !== 'function' && !(interval >= 0)) throw new TypeError('poll needs an `interval` in ms.');
  const resultHandlers: ((result: PollResult<Data>) => unknown)[] = [];
  const errorHandlers: ((error: unknown) => unknown)[] = [];
  /** The readers that wait for a result, or for the end. */
  const wakers = new Set<() => void>();
  let args = [] as unknown as Args;
  let last: PollResult<Data> | undefined;
  let ticks = 0;
  let lease: Lease | undefined;
  let phase: 'new' | 'running' | 'ended' = 'new';

  const wakeReaders = (): void => wakers.forEach(wake => wakers.delete(wake) && wake());

  const report = (error: unknown): void => {
    if (!errorHandlers.length) console.error(error);
    for (const handler of errorHandlers) void isolate(() => handler(error));
  };

  const fetchResult = async (isCurrent: () => boolean): Promise<void> => {
    const method = typeof source === 'function' ? source(...args) : source;
    if (!method) return;
    const { data } = await send(method, (lease = { force: true }));
    if (!isCurrent()) return;
    const result = (last = { current: ownCopy(data, method) as Data, previous: last?.current });
    for (const handler of resultHandlers) void isolate(() => handler(result));
    wakeReaders();
  };

  const nextPause = (): number | false => {
    if (++ticks >= maxRepeats) return false;
    try {
      const pause = typeof interval !== 'function' ? interval : last ? interval(last.current) : PAUSE_WITHOUT_RESULT;
      return typeof pause === 'number' && pause >= 0 && pause;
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
    const pause = nextPause();
    if (pause === false) stop();
    return pause;
  });

  const halt = (): void => {
    loop.stop();
    lease?.abort!();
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
    onResult: handler => (resultHandlers.push(handler), poller),
    onError: handler => (errorHandlers.push(handler), poller),
    async *[Symbol.asyncIterator]() {
      if (phase === 'new') start();
      try {
        for (let read: typeof last; phase === 'running' || (last && last !== read);) {
          if (last && last !== read) yield (read = last);
          else await new Promise<void>(resolve => wakers.add(resolve));
        }
      } finally {
        stop();
      }
    },
  };
  if (autoStart) start();
  return poller;
};
