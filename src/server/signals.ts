import type { Signal } from '../core/values/aborter.ts';

/** Runs the work, and calls `onAbort` if one of the signals has aborted, or does so before the work is over. */
export const whileListening = async <Result>(
  signals: (Signal | null | undefined)[],
  onAbort: () => void,
  work: () => Promise<Result>,
): Promise<Result> => {
  for (const signal of signals) signal?.addEventListener('abort', onAbort);
  if (signals.some(signal => signal?.aborted)) onAbort();
  try {
    return await work();
  } finally {
    for (const signal of signals) signal?.removeEventListener('abort', onAbort);
  }
};

/** Settles as the work does, or rejects as soon as the signal aborts. The work itself cannot be stopped. */
export const unlessAborted = <Result>(signal: Signal, work: () => Promise<Result>): Promise<Result> =>
  new Promise((resolve, reject) => {
    const giveUp = (): void => reject(signal.reason);
    if (signal.aborted) giveUp();
    else whileListening([signal], giveUp, work).then(resolve, reject);
  });
