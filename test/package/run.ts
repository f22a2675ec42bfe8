import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

/** As in a user's shell: without the settings of the npm and the Vitest that run these tests. */
export const USER_ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local)|VITEST|NODE_(ENV|PATH))/.test(name),
  ),
);

/** What a command prints. If it fails, the error has all of its output. */
export const run = async (cwd, command, ...args) => {
  try {
    return (await promisify(execFile)(command, args, { cwd, env: USER_ENV, timeout: 300_000 })).stdout.trim();
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
};
