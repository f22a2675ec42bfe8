import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { compile, temporaryFolder } from '../support/processes.ts';

it('runs with no optional package, names the one that a limiter needs, and keeps no process alive', async () => {
  const script = await compile('test/server/lone-script.ts', { withPackages: false });
  const { stdout } = await promisify(execFile)(process.execPath, [script, await temporaryFolder()], {
    timeout: 15_000,
  });
  expect(stdout).toMatch(/^stored\n.*npm install rate-limiter-flexible/);
});
