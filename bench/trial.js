// One library doing one case's work: a production bundle, run in a fresh process.
import { measureBundle } from '../scripts/bundle-size.js';
import { bundle } from './bundle.js';
import { runInChromium } from './hosts/chromium.js';
import { runInNode } from './hosts/node.js';
import { BENCH, ROOT } from './paths.js';

const TIME_LIMIT = 300_000;

/** Returns a function that runs the trial at a size. With `profile`, each run writes a CPU profile to that path. */
export const prepareTrial = async (benchCase, library, { quick, serverURL, browser, profile }) => {
  const { id, entries, framework, inChromium, options } = benchCase;
  if (entries) {
    const resolveDir = library === 'reqwell' ? ROOT : BENCH;
    return async () => ({ figure: (await measureBundle(entries[library], resolveDir)).bytes });
  }

  const file = await bundle(benchCase, library, !profile);
  const run = inChromium ? runInChromium : runInNode;
  const host = { browser, needsDom: !!framework, profile, timeLimit: TIME_LIMIT };
  return size =>
    run(file, { ...options, size, quick, serverURL }, host).catch(error => {
      throw new Error(`${id} failed with ${library}: ${error.message}`);
    });
};
