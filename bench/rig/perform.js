import { writeSync } from 'node:fs';
import { measuredSpans } from './meter.js';

const QUICK_DIVISOR = 100;

/** The whole life of a trial's process: does the work, and prints its figure for the runner. */
export const perform = async (work, parts) => {
  const { quick, ...settings } = JSON.parse(process.argv[2]);
  const scaled = count => Math.ceil(quick ? count / QUICK_DIVISOR : count);
  // Node would print the minified line that threw, which is the whole bundle.
  process.on('uncaughtException', error => {
    writeSync(2, `${error.stack}\n`);
    process.exit(1);
  });
  const figure = await work({ ...parts, ...settings, scaled });
  // Some peers leave timers that would keep the process alive for minutes.
  process.stdout.write(JSON.stringify({ figure, measuredSpans }), () => process.exit());
};
