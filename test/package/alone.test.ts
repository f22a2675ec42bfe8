import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { build as viteBuild } from 'vite';
import { beforeAll, describe, expect, inject, it } from 'vitest';
import { describeInChromium, openPage } from '../support/browser.ts';
import { Reply, startServer } from '../support/server.ts';
import { ENTRIES, ENTRIES_WITHOUT_PEER, installApp, namespacesOf, PEER_OF } from './app.ts';

const { tarball, repository } = inject('packed');
let app;

beforeAll(async () => void (app = await installApp(tarball)));

const expectCachedRequest = async ({ node }, loader) => {
  const server = await startServer();
  expect(JSON.parse(await node('cached-request.cjs', loader, server.url))).toEqual([{ count: 1 }, { count: 1 }]);
  expect(server.requests).toHaveLength(1);
};

const bundleForBrowser = options =>
  build({ absWorkingDir: app.folder, bundle: true, format: 'esm', write: false, logLevel: 'silent', ...options });

const BUNDLERS = {
  esbuild: async file => (await bundleForBrowser({ entryPoints: [file], minify: true })).outputFiles[0].text,
  async Vite(file) {
    const options = { write: false, modulePreload: false, rolldownOptions: { input: join(app.folder, file) } };
    return (await viteBuild({ root: app.folder, configFile: false, logLevel: 'silent', build: options })).output[0]
      .code;
  },
};

describe('the tarball, with nothing beside it', () => {
  it('brings no peer along', () => {
    const installed = readdirSync(join(app.folder, 'node_modules')).filter(name => !name.startsWith('.'));
    expect(installed).toEqual(['eventsource-parser', 'idb-keyval', 'reqwell']);
  });

  it.each(['import', 'require'])('runs a cached request in Node by %s', loader => expectCachedRequest(app, loader));

  it('gives the same modules to import and require, for each entry that needs no peer', async () => {
    const script = `Promise.all(process.argv.slice(1).map(async entry => {
      const [imported, required] = [await import(entry), require(entry)];
      if (Object.keys(imported).every(name => imported[name] === required[name])) return entry;
    })).then(entries => console.log(entries.join()))`;
    expect(await app.node('-e', script, ...ENTRIES_WITHOUT_PEER)).toBe(ENTRIES_WITHOUT_PEER.join());
  });

  it.each([[[]], [['--no-experimental-require-module']]])(
    'gives require the default export itself, with %j',
    async flags => {
      const script = `const adapterFetch = require('reqwell/fetch');
      console.log([adapterFetch, adapterFetch.default, adapterFetch.adapterFetch].map(make => typeof make()).join())`;
      expect(await app.node(...flags, '-e', script)).toBe('function,function,function');
    },
  );

  it('has one set of clients and one Method class in a process that imports and requires it', async () => {
    expect(await app.node('both-ways.js')).toBe('true 1 2');
  });

  it.each(['esbuild', 'Vite'])('has them in a bundle by %s too, which leaves out what is not used', async bundler => {
    const code = await BUNDLERS[bundler]('both-ways.js');
    app.write(`${bundler}.js`, code);
    expect(await app.node(`${bundler}.js`)).toBe('true 1 2');
    app.write('one-name.js', "import { RequestError } from 'reqwell';\nconsole.log(RequestError);");
    expect((await BUNDLERS[bundler]('one-name.js')).length).toBeLessThan(code.length / 10);
  });

  it.each(Object.entries(PEER_OF))('%s names its missing peer, %s', async (entry, peer) => {
    await expect(app.node('-e', `import('${entry}')`)).rejects.toThrow(`Cannot find package '${peer}'`);
  });

  it('has declarations that need neither a peer nor the types of Node', async () => {
    app.write('entries.ts', namespacesOf(ENTRIES_WITHOUT_PEER));
    app.write('required.cts', "import reqwell = require('reqwell');\nreqwell.createClient().Get('/');");
    expect(await app.typeCheck(['entries.ts', 'required.cts'])).toBe('');
  });

  it('has the same types for import and require', async () => {
    app.write(
      'made.cts',
      "import reqwell = require('reqwell');\nexport const method = reqwell.createClient().Get('/');",
    );
    app.write(
      'taken.ts',
      "import type { Method } from 'reqwell';\nimport { method } from './made.cjs';\nmethod satisfies Method;",
    );
    app.write('default.cts', "import adapterXhr from 'reqwell/xhr';\nadapterXhr();");
    expect(await app.typeCheck(['taken.ts', 'default.cts'])).toBe('');
  });

  it("has declarations for a server, where the types of Node stand in for the DOM's", async () => {
    app.write('server.ts', namespacesOf(['reqwell', 'reqwell/api', 'reqwell/plugins', 'reqwell/server']));
    const options = { lib: ['es2023'], types: ['node'], typeRoots: [resolve('node_modules/@types')] };
    expect(await app.typeCheck(['server.ts'], options)).toBe('');
  });

  it('reaches a module of Node from the server entry alone', async () => {
    const bundle = entries =>
      bundleForBrowser({
        stdin: { contents: namespacesOf(entries), resolveDir: app.folder },
        external: Object.values(PEER_OF),
      });
    expect(await bundle(ENTRIES.filter(entry => !/server|scope/.test(entry)))).toMatchObject({ warnings: [] });
    await expect(bundle(['reqwell/server'])).rejects.toThrow('Could not resolve "node:');
  });

  it('needs no module of Node but async_hooks for a request scope', async () => {
    const { outputFiles } = await bundleForBrowser({
      stdin: { contents: namespacesOf(['reqwell', 'reqwell/scope', 'reqwell/sveltekit']), resolveDir: app.folder },
      external: ['node:async_hooks'],
    });
    expect(outputFiles[0].text.match(/from "node:\w+"/g)).toEqual(['from "node:async_hooks"']);
  });
});

describeInChromium('the core', () => {
  it('caches and invalidates in a Web Worker', async () => {
    const { outputFiles } = await bundleForBrowser({ entryPoints: ['worker.js'] });
    const files = {
      '/': new Reply(200, '<link rel="icon" href="data:,">', { 'content-type': 'text/html' }),
      '/worker.js': new Reply(200, outputFiles[0].text, { 'content-type': 'text/javascript' }),
    };
    const server = await startServer(({ path, count }) => files[path] ?? count);
    const page = await openPage(server.url);
    const message = await page.evaluate(
      () =>
        new Promise((answer, reject) =>
          Object.assign(new Worker('/worker.js', { type: 'module' }), {
            onmessage: event => answer(event.data),
            onerror: event => reject(new Error(event.message)),
          }),
        ),
    );
    expect(message).toEqual({ answers: [1, 1, 2], globals: ['undefined', 'undefined'] });
  });
});

// npm installs all of the development dependencies again in order to build, which is too slow for every run.
it.runIf(process.env.CI)('builds itself when it is installed from a git URL', { timeout: 360_000 }, async () => {
  const fromGit = await installApp(`git+${pathToFileURL(repository)}`);
  for (const loader of ['import', 'require']) await expectCachedRequest(fromGit, loader);
});
