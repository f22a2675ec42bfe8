import { readFileSync, writeFileSync } from 'node:fs';
import { arch, cpus, totalmem, type } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../paths.js';
import { drawChart } from './chart.js';
import { describeResults } from './tables.js';

const GENERATED = /(?<=<!-- results -->\n)[^]*(?=<!-- \/results -->)/;

const read = path => readFileSync(join(ROOT, path), 'utf8');

const listVersions = () => {
  const { version, devDependencies } = JSON.parse(read('package.json'));
  const { react, vue, svelte, 'solid-js': solid, esbuild } = devDependencies;
  const peers = JSON.parse(read('bench/package.json')).devDependencies;
  return Object.entries({ reqwell: version, ...peers, react, vue, svelte, 'solid-js': solid, esbuild })
    .map(pair => pair.join(' '))
    .join(', ');
};

const describeRun = ({ rounds, browser }) => `## This run

- Command: \`npm run bench -- --rounds ${rounds} --write\`
- Hardware: ${cpus()[0].model.trim()}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GB, ${type()} ${arch()}
- Versions: Node ${process.versions.node}, ${browser ? `Chromium ${browser.version()}, ` : ''}${listVersions()}`;

/** Redraws the chart, and rewrites the part of the page between its two markers. */
export const writePage = (results, run) => {
  const page = read('docs/performance.md');
  if (!GENERATED.test(page)) throw new Error('docs/performance.md has lost its <!-- results --> markers.');
  const generated = `\n${describeResults(results)}\n\n${describeRun(run)}\n\n`;
  writeFileSync(
    join(ROOT, 'docs/performance.md'),
    page.replace(GENERATED, () => generated),
  );
  writeFileSync(join(ROOT, 'docs/performance.svg'), drawChart(results));
};
