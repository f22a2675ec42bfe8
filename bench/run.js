// Measures the built package beside its peers. docs/performance.md describes the method.
import { execFileSync } from 'node:child_process';
import { parseArgs } from 'node:util';
import { chromiumPath, launchChromium, NO_CHROMIUM } from '../scripts/chromium.js';
import { CASES } from './cases.js';
import { LIBRARIES } from './libraries.js';
import { ROOT } from './paths.js';
import { profileCase } from './profile.js';
import { writePage } from './report/page.js';
import { describeResults } from './report/tables.js';
import { startServer } from './rig/server.js';
import { prepareTrial } from './trial.js';

const USAGE = `npm run bench -- [options]

  --case a,b     Only the cases whose ids start with one of these
  --library a,b  Only these libraries
  --rounds n     Fresh processes for each figure. Default: 3
  --quick        One round of tiny counts, only to show that it works
  --profile      Profile Reqwell, unminified, in one case at its largest size
  --write        Rewrite docs/performance.md and docs/performance.svg from a full run

Cases: ${CASES.map(({ id }) => id).join(', ')}
Libraries: ${Object.keys(LIBRARIES).join(', ')}`;

const readOptions = () => {
  const [text, flag] = [{ type: 'string' }, { type: 'boolean' }];
  const { values } = parseArgs({
    options: { case: text, library: text, rounds: text, quick: flag, profile: flag, write: flag, help: flag },
  });
  const rounds = Number(values.rounds ?? (values.quick ? 1 : 3));
  if (!Number.isInteger(rounds) || rounds < 1) throw new Error('--rounds takes a whole number, 1 or more.');
  const partial = ['case', 'library', 'quick', 'profile'].find(name => name in values);
  if (values.write && partial) throw new Error(`--write needs a full run, so it cannot go with --${partial}.`);
  return { ...values, rounds };
};

/** The names that a comma-separated filter picks, or all of them without one. */
const pick = (kind, names, filter) =>
  filter?.split(',').flatMap(start => {
    const picked = names.filter(name => name.startsWith(start));
    if (!picked.length) throw new Error(`There is no ${kind} "${start}". Choose from: ${names.join(', ')}.`);
    return picked;
  }) ?? names;

const selectCases = options => {
  const ids = pick(
    'case',
    CASES.map(({ id }) => id),
    options.case,
  );
  const libraries = pick('library', Object.keys(LIBRARIES), options.library);
  const selected = CASES.map(each => ({
    ...each,
    libraries: each.libraries.filter(library => libraries.includes(library)),
    sizes: (options.quick && each.quickSizes) || (each.sizes ?? [1]),
    rounds: Math.min(each.rounds ?? Infinity, options.rounds),
  })).filter(each => ids.includes(each.id) && each.libraries.length);
  if (!selected.length) throw new Error('None of those cases runs any of those libraries.');
  return selected;
};

/** Without Chromium its cases are left out, except in CI, where launching it then fails the run. */
const keepRunnable = cases => {
  const skipped = chromiumPath || process.env.CI ? [] : cases.filter(each => each.inChromium);
  if (skipped.length) console.error(`Skipping ${skipped.map(({ id }) => id).join(', ')}. ${NO_CHROMIUM}`);
  return cases.filter(each => !skipped.includes(each));
};

/** The case with its `samples`: for each library, for each size, a figure from each round. */
const measure = async (benchCase, settings) => {
  const { id, libraries, largestFor, rounds } = benchCase;
  const start = performance.now();
  const samples = {};
  const turns = [];
  const trials = await Promise.all(libraries.map(library => prepareTrial(benchCase, library, settings)));
  for (const library of libraries) {
    const trial = trials[libraries.indexOf(library)];
    const sizes = benchCase.sizes.filter(size => size <= (largestFor?.[library] ?? Infinity));
    samples[library] = sizes.map(() => []);
    turns.push(...sizes.map((size, index) => async () => samples[library][index].push((await trial(size)).figure)));
  }
  for (let round = 0; round < rounds; round++) {
    if (settings.quick) await Promise.all(turns.map(turn => turn()));
    else for (const turn of turns) await turn();
    // No library always goes first, or always after the same one.
    turns.reverse();
  }
  console.error(`${id}: ${((performance.now() - start) / 1000).toFixed(1)} s`);
  return { ...benchCase, samples };
};

const report = async (cases, options, settings) => {
  const results = [];
  for (const each of cases) results.push(await measure(each, settings));
  if (options.quick) console.log('\nA quick run: every check passed, and the times mean nothing.');
  console.log(`\n${describeResults(results)}`);
  if (options.write) writePage(results, { rounds: options.rounds, browser: settings.browser });
};

const main = async () => {
  const options = readOptions();
  if (options.help) return console.log(USAGE);
  const cases = keepRunnable(selectCases(options));
  if (!cases.length) return;
  execFileSync(process.execPath, [`${ROOT}/scripts/install.js`], { cwd: import.meta.dirname, stdio: 'inherit' });
  const browser = cases.some(each => each.inChromium) ? await launchChromium() : undefined;
  try {
    const settings = { quick: options.quick, serverURL: await startServer(), browser };
    await (options.profile ? profileCase(cases, settings) : report(cases, options, settings));
  } finally {
    await browser?.close();
  }
};

await main().catch(error => {
  console.error(error.message);
  process.exitCode = 1;
});
