import type { Signal } from '../core/values/aborter.ts';
import { startTimer } from '../core/values/timer.ts';

/** Resolves after a time, or rejects with the signal's reason as soon as it aborts. */
export const wait = (time: number, signal: Signal): Promise<void> =>
  new Promise((resolve, reject) => {
    const end = (): void => {
      clearTimeout(timer);
      signal.removeEventListener('abort', end);
      if (signal.aborted) reject(signal.reason);
      else resolve();
    };
    const timer = startTimer(end, time);
    signal.addEventListener('abort', end);
    if (signal.aborted) end();
  });
