import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { OUTPUT } from './paths.js';
import { prepareTrial } from './trial.js';

const LINES = 40;

/** The stack of each sample that fell in measured work, innermost first. Set-up and warm-up are left out. */
const measuredStacks = ({ nodes, samples, timeDeltas, startTime }, spans) => {
  const byId = new Map(nodes.map(node => [node.id, node]));
  for (const node of nodes) for (const child of node.children ?? []) byId.get(child).parent = node;
  const stackOf = node => (node.parent ? [node.callFrame, ...stackOf(node.parent)] : []);
  let time = startTime;
  return samples
    .filter((_, index) => {
      time += timeDeltas[index];
      return !spans.length || spans.some(([start, end]) => start <= time && time <= end);
    })
    .map(id => stackOf(byId.get(id)))
    .filter(([frame]) => frame && frame.functionName !== '(idle)');
};

/** Names frames by the module that they were bundled from, which esbuild writes in a comment above its code. */
const createNamer = bundleName => {
  let module;
  const moduleAtLine = readFileSync(join(OUTPUT, bundleName), 'utf8')
    .split('\n')
    .map(line => (module = /^\/\/ (?:.*node_modules\/)?(\S+\.(?:[cm]?js|svelte))$/.exec(line)?.[1] ?? module));
  return ({ functionName, url, lineNumber }) => {
    const place = url.endsWith(bundleName) ? `${moduleAtLine[lineNumber]} @${lineNumber + 1}` : url;
    return `${functionName || '(anonymous)'}  ${place.replace(/.*node_modules\//, '')}`;
  };
};

const tally = names => names.reduce((counts, name) => counts.set(name, (counts.get(name) ?? 0) + 1), new Map());

/** Profiles Reqwell in one case, and prints the functions that take the most time. */
export const profileCase = async (cases, settings) => {
  const [benchCase] = cases;
  if (cases.length > 1 || !benchCase.work) throw new Error('--profile needs --case to name one case that runs code.');
  const profile = `${benchCase.id}.cpuprofile`;
  const bundleName = `${benchCase.id}.reqwell.js`;
  const trial = await prepareTrial(benchCase, 'reqwell', { ...settings, profile: join(OUTPUT, profile) });
  const { measuredSpans } = await trial(benchCase.sizes.at(-1));

  const nameOf = createNamer(bundleName);
  const stacks = measuredStacks(JSON.parse(readFileSync(join(OUTPUT, profile), 'utf8')), measuredSpans);
  const own = tally(stacks.map(([frame]) => nameOf(frame)));
  const total = tally(stacks.flatMap(stack => [...new Set(stack.map(nameOf))]));
  const share = count => `${((100 * count) / stacks.length).toFixed(1)}%`.padStart(6);
  console.log('  self  total');
  for (const [name, count] of [...own].sort((one, other) => other[1] - one[1]).slice(0, LINES))
    console.log(`${share(count)} ${share(total.get(name))}  ${name}`);

  const folder = relative('.', OUTPUT);
  console.log(`\n${stacks.length} samples. @ is a line of ${join(folder, bundleName)}.`);
  console.log(`The whole process, for Chrome DevTools: ${join(folder, profile)}`);
};
