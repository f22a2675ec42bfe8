import { measuredSpans } from './meter.js';

const QUICK_DIVISOR = 100;

/** Does the work, and gives what the runner wants to know of it. */
export const runWork = async (work, parts, { quick, ...settings }) => {
  const scaled = count => Math.ceil(quick ? count / QUICK_DIVISOR : count);
  return { figure: await work({ ...parts, ...settings, scaled }), measuredSpans };
};
