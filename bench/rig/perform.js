import { writeSync } from 'node:fs';
import { runWork } from './work.js';

/** The whole life of a trial's process: does the work, and prints its figure for the runner. */
export const perform = async (work, parts) => {
  // Node would print the minified line that threw, which is the whole bundle.
  process.on('uncaughtException', error => {
    writeSync(2, `${error.stack}\n`);
    process.exit(1);
  });
  const result = await runWork(work, parts, JSON.parse(process.argv[2]));
  // Some peers leave timers that would keep the process alive for minutes.
  process.stdout.write(JSON.stringify(result), () => process.exit());
};
