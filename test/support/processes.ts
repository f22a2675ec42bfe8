import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { onTestFinished, vi } from 'vitest';
import { alias } from '../../vite.config.ts';

const REPO = resolve(import.meta.dirname, '../..');

export const temporaryFolder = async () => {
  const folder = await mkdtemp(join(tmpdir(), 'reqwell-'));
  onTestFinished(() => rm(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
};

/** Waits until an async function gives something truthy. */
export const eventually = check => vi.waitUntil(check, { interval: 5, timeout: 15_000 });

/** A copy of the library that shares no memory with any other, as if it ran in another process. */
export const loadLibrary = async () => {
  vi.resetModules();
  return { ...(await import('reqwell/plugins')), ...(await import('reqwell')), ...(await import('reqwell/server')) };
};

const toSource = {
  name: 'reqwell',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^reqwell/ }, ({ path }) => ({ path: alias.find(({ find }) => find.test(path)).replacement })),
};

/** Bundles a script of the repo with the library's source, and gives the code. */
export const bundle = async (script, options = {}) => {
  const settings = { entryPoints: [join(REPO, script)], bundle: true, format: 'esm', write: false, ...options };
  return (await build({ ...settings, plugins: [toSource] })).outputFiles[0].text;
};

/** Makes a script of the repo runnable by Node, and gives its path. */
export const compile = async (script, { withPackages = true } = {}) => {
  const folder = await temporaryFolder();
  const file = join(folder, 'script.mjs');
  await writeFile(file, await bundle(script, { platform: 'node', packages: 'external' }));
  if (withPackages) await symlink(join(REPO, 'node_modules'), join(folder, 'node_modules'));
  return file;
};

/** Runs a compiled script until the test ends. */
export const startProcess = (file, options = {}) => {
  const child = fork(file, { execArgv: [], ...options });
  const kill = async () => void (child.kill('SIGKILL') && (await once(child, 'exit')));
  onTestFinished(kill);
  return { child, kill };
};

/** Starts test/server/worker.ts in several processes. `call(name, ...args)` runs one of its commands. */
export const startWorkers = async (count, settingsFor) => {
  const file = await compile('test/server/worker.ts');
  const startWorker = async (_, index) => {
    const { child, kill } = startProcess(file);
    const calls = [];
    child.on('message', ({ id, result, error }) => (error ? calls[id].reject(error) : calls[id].resolve(result)));
    const call = (name, ...args) =>
      new Promise((resolve, reject) => child.send({ id: calls.push({ resolve, reject }) - 1, name, args }));
    await call('start', settingsFor(index));
    return { call, kill, signal: name => child.kill(name) };
  };
  return Promise.all(Array.from({ length: count }, startWorker));
};
