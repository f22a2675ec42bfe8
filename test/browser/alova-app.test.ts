import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { expect, it, onTestFinished } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { describeInChromium, openPage } from '../support/browser.ts';
import { Reply, startServer } from '../support/server.ts';

const tsc = (...args) => {
  const { stdout, status } = spawnSync('node_modules/.bin/tsc', args, { encoding: 'utf8' });
  expect({ stdout, status }).toEqual({ stdout: '', status: 0 });
};

/** Each puts its package into the folder of `alova`. */
const INSTALLERS = {
  alova: folder => symlinkSync(resolve('node_modules/alova'), folder),
  Reqwell(folder) {
    tsc('--outDir', join(folder, 'dist'), '--noCheck');
    cpSync('package.json', join(folder, 'package.json'));
    for (const name of Object.keys(manifest.dependencies))
      symlinkSync(resolve('node_modules', name), join(folder, '..', name));
  },
};

const installApp = install => {
  const app = mkdtempSync(join(tmpdir(), 'reqwell-alova-app-'));
  onTestFinished(() => rmSync(app, { recursive: true }));
  cpSync('test/compat/app', app, { recursive: true });
  // Copies and not links, so that the adapters' own imports of `alova` find the app's.
  cpSync('node_modules/@alova', join(app, 'node_modules/@alova'), { recursive: true });
  for (const name of ['vue', 'axios']) symlinkSync(resolve('node_modules', name), join(app, 'node_modules', name));
  install(join(app, 'node_modules/alova'));
  return app;
};

const serveApp = script => {
  const todos = ['Milk', 'Eggs', 'Rice'].map((title, id) => ({ id, title }));
  return startServer(({ method, path, query: { page, size, word }, body, count }) => {
    if (path === '/')
      return new Reply(200, '<body><script type="module" src="/main.js"></script>', { 'content-type': 'text/html' });
    if (path === '/main.js') return new Reply(200, script, { 'content-type': 'text/javascript' });
    if (path === '/api/report') return new Reply(count < 3 ? 503 : 200, `"report ${count}"`);
    if (path === '/api/search') return todos.filter(({ title }) => title.includes(word));
    if (method === 'POST') return todos.unshift({ id: todos.length, ...JSON.parse(body) });
    return { list: todos.slice((page - 1) * size, page * size), total: todos.length };
  });
};

describeInChromium('an app written for alova', () => {
  it.each(Object.keys(INSTALLERS))('type-checks and runs on %s', { timeout: 240_000 }, async name => {
    const app = installApp(INSTALLERS[name]);
    tsc('-p', app);
    const { outputFiles } = await build({
      entryPoints: [join(app, 'main.ts')],
      bundle: true,
      format: 'esm',
      write: false,
    });
    const server = await serveApp(outputFiles[0].text);
    const page = await openPage(server.url, { expectedErrors: [/status of 503/] });
    const shows = (selector, text) => page.locator(selector, { hasText: RegExp(`^${text}$`) }).waitFor();

    await shows('h1', 'SAMPLE TODOS');
    await shows('#report', 'report 3');
    await shows('#todos', 'Milk,Eggs of 3');
    await page.getByText('Next').click();
    await shows('#todos', 'Rice of 3');
    server.hold(({ method }) => method === 'POST');
    await page.getByText('Add').dblclick();
    server.resume();
    await shows('#todos', 'Tea,Milk of 4');
    await page.locator('input').fill('e');
    await shows('#found', 'Tea,Rice');

    const requests = server.requests.filter(({ path }) => /todos|search/.test(path));
    expect(requests.map(({ method, url, headers, body }) => [method, url, headers.token, body])).toEqual([
      ['GET', '/api/todos?page=1&size=2', 'sample', ''],
      ['GET', '/api/todos?page=2&size=2', 'sample', ''],
      ['POST', '/api/todos', 'sample', '{"title":"Tea"}'],
      ['GET', '/api/todos?page=1&size=2', 'sample', ''],
      ['GET', '/api/search?word=e', undefined, ''],
    ]);
  });
});
