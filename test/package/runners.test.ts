// The tarball under Jest and Vitest, in an app whose packages are locked in runners/.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, inject, it } from 'vitest';
import { filesOf } from '../../scripts/markdown.js';
import { ENTRIES, installLockedApp } from './app.ts';
import { run } from './run.ts';

let app;

beforeAll(async () => void (app = await installLockedApp('runners', inject('packed').tarball)));

/** A folder of the app with these files, where no other test's settings apply. */
const projectOf = (name, files) => {
  for (const [file, code] of Object.entries({ 'package.json': '{}', ...files })) app.write(join(name, file), code);
  return join(app.folder, name);
};

/** How many tests pass. It rejects if one fails. */
const passedBy = async (runner, folder, ...flags) => {
  const command = [join(app.folder, 'node_modules/.bin', runner), ...flags];
  const report = JSON.parse(await run(folder, process.execPath, ...command));
  return report.numPassedTests;
};

const jest = (folder, ...flags) => passedBy('jest', folder, '--json', '--runInBand', '--no-cache', ...flags);

describe("Jest's default set-up", () => {
  // Svelte itself is ES modules only.
  const entries = ENTRIES.filter(entry => entry !== 'reqwell/svelte');

  it.each(['node', 'jsdom'])('requires each entry, and they share one set of clients, in %s', async environment => {
    const folder = projectOf(environment, { 'entries.json': JSON.stringify(entries) });
    cpSync(join(app.folder, 'required.jest.cjs'), join(folder, 'required.test.js'));
    expect(await jest(folder, `--env=${environment}`)).toBe(entries.length + 3);
  });
});

describe('the examples of docs/testing.md', () => {
  const files = filesOf('docs/testing.md');
  const testCount = Object.values(files).join('\n').match(/^it\(/gm).length;

  // An example must draw no warning, such as React's about `act`.
  files['test-setup.ts'] += `
    const logged = [];
    console.error = console.warn = (...args) => logged.push(args.join(' '));
    afterEach(() => expect(logged.splice(0)).toEqual([]));`;

  it('pass in Vitest', async () => {
    expect(
      await passedBy(
        'vitest',
        projectOf('vitest', { ...files, 'package.json': '{ "type": "module" }' }),
        'run',
        '--reporter=json',
      ),
    ).toBe(testCount);
  });

  it('pass in Jest, with the changes that the page lists', async () => {
    const forJest = code =>
      code
        .replace("'vitest'", "'@jest/globals'")
        .replace(/\bvi\b/g, 'jest')
        .replace('shouldAdvanceTime', 'advanceTimers');
    const changed = Object.entries(files).map(([name, code]) => [name, forJest(code)]);
    expect(await jest(projectOf('jest', Object.fromEntries(changed)))).toBe(testCount);
  });
});
