import { startTimer } from '../core/values/timer.ts';

/** Rejects if the store takes longer over its work. Unlike the cache, its callers cannot do without it, so they wait longer than `storeTimeout`. */
export const answerWithin = <Result>(work: Promise<Result>, time: number): Promise<Result> =>
  new Promise((resolve, reject) => {
    const timer = startTimer(() => reject(new Error(`The store gave no answer in ${Math.round(time)} ms.`)), time);
    void work.then(resolve, reject).then(() => clearTimeout(timer));
  });
