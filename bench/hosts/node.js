import { execFile } from 'node:child_process';
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { BENCH } from '../paths.js';

/** Runs a bundle in a fresh process. */
export const runInNode = async (file, settings, { needsDom, profile, timeLimit }) => {
  const flags = [
    '--expose-gc',
    ...(needsDom ? ['--import', pathToFileURL(join(BENCH, 'rig/dom.js')).href] : []),
    ...(profile
      ? [
          '--cpu-prof',
          '--cpu-prof-interval=200',
          `--cpu-prof-dir=${dirname(profile)}`,
          `--cpu-prof-name=${basename(profile)}`,
        ]
      : []),
  ];
  try {
    const { stdout } = await promisify(execFile)(process.execPath, [...flags, file, JSON.stringify(settings)], {
      timeout: timeLimit,
    });
    return JSON.parse(stdout);
  } catch ({ stderr, killed }) {
    // A process that ends in silence had nothing left to do while it still waited for a render.
    throw new Error(killed ? 'it ran out of time' : stderr || 'its work never finished');
  }
};
