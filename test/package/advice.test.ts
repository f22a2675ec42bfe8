import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'esbuild';
import { describe, expect, inject, it } from 'vitest';
import { describeInChromium, openPage } from '../support/browser.ts';
import { Reply, startServer } from '../support/server.ts';
import { run } from './run.ts';

const { repository } = inject('packed');

/** An app that makes both mistakes, and prints the advice that it is given. */
const APP = `
import { createClient } from './dist/index.js';
const advice = [];
console.warn = message => advice.push(message);
const client = createClient({ baseUrl: '/api' });
await client.Get('data:application/json,1', { transform: number => [number] });
await client.Get('data:application/json,1');
console.log(JSON.stringify(advice));
`;

const bundleFor = async mode => {
  const { outputFiles } = await build({
    stdin: { contents: APP, resolveDir: repository },
    define: { 'process.env.NODE_ENV': JSON.stringify(mode) },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  const code = outputFiles[0].text;
  return { code, advice: JSON.parse(await run(repository, process.execPath, '--input-type=module', '--eval', code)) };
};

describe('advice', () => {
  it('is given by a development bundle', async () => {
    const { advice } = await bundleFor('development');
    expect(advice).toEqual([
      expect.stringContaining('Did you mean `baseURL`'),
      expect.stringContaining('share this key'),
    ]);
  });

  it('leaves no trace in a production bundle', async () => {
    const { code, advice } = await bundleFor('production');
    expect(advice).toEqual([]);
    expect(code.match(/Did you mean|share this key|console\.warn\(|process\.env/g)).toBeNull();
  });
});

describeInChromium('the built files', () => {
  it('run as plain ES modules, with no bundler and no `process`', async () => {
    const server = await startServer(async ({ path }) => {
      if (path === '/') return new Reply(200, `<script type="module">${APP}</script>`, { 'content-type': 'text/html' });
      if (!path.startsWith('/dist/')) return new Reply(204);
      return new Reply(200, await readFile(join(repository, path)), { 'content-type': 'text/javascript' });
    });
    const page = await openPage();
    const [printed] = await Promise.all([page.waitForEvent('console'), page.goto(server.url)]);
    expect(printed.text()).toBe('[]');
  });
});
