import { setImmediate, setTimeout } from 'node:timers/promises';
import { readClock } from './clock.js';

/** When the measured work ran, on the clock that a CPU profile uses. */
export const measuredSpans = [];

/** The CPU time that the work takes, in µs. */
export const cpuTime = async work => {
  const start = await readClock();
  await work();
  const end = await readClock();
  measuredSpans.push([start.wall, end.wall]);
  return end.cpu - start.cpu;
};

/**
 * For passes of a thousand requests or components. The compiler's threads take up to half of the first four,
 * and the mean has to span several full collections.
 */
export const passesFor = ({ scaled }) => ({ warmUps: scaled(4), passes: scaled(8) });

/** Runs a pass, which returns its cost, to warm up and then in earnest. Gives the mean cost. */
export const meanCost = async (pass, { warmUps, passes }) => {
  for (let done = 0; done < warmUps; done++) await pass();
  measuredSpans.length = 0;
  let total = 0;
  for (let done = 0; done < passes; done++) total += await pass();
  return total / passes;
};

/** Lets the timers and effects that are due run, and those that they schedule, so that no cost is left unpaid. */
export const settle = async () => {
  for (let turn = 0; turn < 3; turn++) {
    await setTimeout(2);
    await setImmediate();
  }
};

/** The target of a weak reference lives at least until its task ends, so this waits for the next. */
export const collectGarbage = async () => {
  await setImmediate();
  globalThis.gc();
};

/** The bytes of heap that survive collection. */
export const liveHeap = async () => {
  await settle();
  // What a finalizer frees needs another collection.
  for (let turn = 0; turn < 3; turn++) await collectGarbage();
  return process.memoryUsage().heapUsed;
};
