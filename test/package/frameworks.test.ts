// A new user's first app in each framework: the manual's own examples, on the tarball.
import { readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import react from '@vitejs/plugin-react';
import vue from '@vitejs/plugin-vue';
import { build, createLogger } from 'vite';
import solid from 'vite-plugin-solid';
import { beforeAll, describe, expect, inject, it, vi } from 'vitest';
import { apiExample, blocksOf } from '../../scripts/markdown.js';
import { describeInChromium, openPage } from '../support/browser.ts';
import { Reply, startServer } from '../support/server.ts';
import variants from '../variants/package.json' with { type: 'json' };
import { installApp, pinned } from './app.ts';

const FRAMEWORKS = [
  {
    name: 'react',
    packages: ['react', 'react-dom'],
    plugin: react,
    mount: `import { createElement } from 'react';
      import { createRoot } from 'react-dom/client';
      import { Count } from './count.tsx';
      createRoot(root).render(createElement(Count));`,
  },
  {
    name: 'vue',
    packages: ['vue'],
    plugin: vue,
    mount: `import { createApp } from 'vue';
      import Count from './count.vue';
      createApp(Count).mount(root);`,
  },
  {
    name: 'svelte',
    packages: ['svelte'],
    plugin: () => svelte({ configFile: false }),
    mount: `import { mount } from 'svelte';
      import Count from './count.svelte';
      mount(Count, { target: root });`,
  },
  {
    name: 'solid',
    packages: ['solid-js'],
    plugin: solid,
    mount: `import { render } from 'solid-js/web';
      import { Count } from './count.tsx';
      render(Count, root);`,
  },
];

const PAGE = `<link rel="icon" href="data:,"><div id="root"></div><button id="add">Add</button>
  <script type="module" src="/main.js"></script>`;

const ADD_ON_CLICK = `import { addTodo } from './api.ts';
  add.onclick = () => addTodo('Milk').send();`;

const warningsOfBuild = async ({ folder }, plugins = []) => {
  const warn = vi.fn();
  const customLogger = { ...createLogger('error'), warn, warnOnce: warn };
  vi.stubEnv('NODE_ENV', 'production');
  await build({ root: folder, configFile: false, plugins, customLogger, logLevel: 'warn' }).finally(vi.unstubAllEnvs);
  return warn.mock.calls;
};

const serve = folder => {
  const todos = [];
  return startServer(({ method, path, body }) => {
    if (path === '/api/todos') return method === 'POST' ? todos.push(JSON.parse(body)) : todos;
    const type = extname(path) === '.js' ? 'text/javascript' : 'text/html';
    return new Reply(200, readFileSync(join(folder, 'dist', path)), { 'content-type': type });
  });
};

describe.each(FRAMEWORKS)('an app with only $name', ({ name, packages, plugin, mount }) => {
  let app;
  let warnings;

  beforeAll(async () => {
    app = await installApp(inject('packed').tarball, ...packages.map(each => pinned(each)));
    const example = blocksOf('docs/hooks.md').find(({ code }) => code.includes(`from 'reqwell/${name}'`));
    app.write(`count.${example.language}`, example.code);
    app.write('api.ts', apiExample());
    app.write('main.js', `${mount}\n${ADD_ON_CLICK}`);
    app.write('index.html', PAGE);
    warnings = await warningsOfBuild(app, [plugin()]);
  });

  it('builds with no warning', () => {
    expect(warnings).toEqual([]);
  });

  it("type-checks with the framework's own state types", async () => {
    expect(await app.typeCheck([`${name}.check.ts`], { module: 'preserve' })).toBe('');
  });

  describeInChromium('in a browser', () => {
    it('shows the list, and refreshes it after a write', async () => {
      const page = await openPage(`${(await serve(app.folder)).url}/index.html`);
      await page.getByText('0', { exact: true }).waitFor();
      await page.click('#add');
      await expect.poll(() => page.textContent('#root'), { timeout: 10_000 }).toBe('1');
    });
  });
});

it('installs beside Solid 2, whose types it fits and whose exports it finds', async () => {
  const app = await installApp(inject('packed').tarball, pinned('solid-js', variants));
  expect(await app.typeCheck(['solid.check.ts'], { module: 'preserve' })).toBe('');
  app.write('main.js', "import * as hooks from 'reqwell/solid';\nconsole.log(hooks);");
  app.write('index.html', PAGE);
  expect(await warningsOfBuild(app)).toEqual([]);
});
