import { startTimer } from '../core/values/timer.ts';

/** Rejects if a store takes longer over its work. The cache's `storeTimeout` is too short for those who cannot go on without. */
export const answerWithin = <Result>(user: string, work: Promise<Result>, time: number): Promise<Result> =>
  new Promise((resolve, reject) => {
    const timer = startTimer(() => reject(new Error(`${user}: the store gave no answer in time.`)), time);
    void work.then(resolve, reject).then(() => clearTimeout(timer));
  });
