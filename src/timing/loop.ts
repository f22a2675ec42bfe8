import { startTimer, type Timer } from '../core/values/timer.ts';

export interface Loop {
  /** Starts afresh, with a first tick after the delay, or else at once. */
  start(this: void, delay?: number): void;
  stop(this: void): void;
}

/** Runs one tick after another. Each resolves with the pause before the next, or with `false` if it was the last. */
export const createLoop = (tick: (isCurrent: () => boolean) => Promise<number | false>): Loop => {
  let timer: Timer | undefined;
  let generation = 0;

  const stop = (): void => {
    clearTimeout(timer);
    generation++;
  };

  const run = async (): Promise<void> => {
    const own = generation;
    const pause = await tick(() => own === generation);
    if (own === generation && pause !== false) start(pause);
  };

  const start = (delay?: number): void => {
    stop();
    if (delay !== undefined) timer = startTimer(() => void run(), delay);
    else void run();
  };

  return { start, stop };
};
