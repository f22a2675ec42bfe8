import { startTimer, type Timer } from '../core/values/timer.ts';

export interface Throttle {
  call(): void;
  cancel(): void;
}

/** Runs `work` after the tick of a call, and then at most once in each interval for as long as calls keep coming. */
export const createThrottle = (work: () => unknown, interval: number): Throttle => {
  let isDue = false;
  let timer: Timer | undefined;

  const run = (): void => {
    timer = isDue ? startTimer(run, interval) : undefined;
    if (!isDue) return;
    isDue = false;
    work();
  };

  return {
    call() {
      if (!isDue && !timer) queueMicrotask(() => timer ?? run());
      isDue = true;
    },
    cancel() {
      clearTimeout(timer);
      timer = undefined;
      isDue = false;
    },
  };
};
