import { runWork } from '../work.js';

/** Leaves the work for the runner to call. */
export const perform = (work, parts) => {
  globalThis.runTrial = settings => runWork(work, parts, settings);
};
