import { mkdtemp, rm } from 'node:fs/promises';
import { createServer as createHttpServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createServer, mergeConfig } from 'vite';
import { afterAll, beforeAll, describe, expect, inject, it, onTestFinished } from 'vitest';
import { alias, frameworks } from '../../vite.config.ts';
import { chromiumPath, launchChromium, NO_CHROMIUM } from '../../scripts/chromium.js';
import { firefox } from './firefox.ts';

const REPO = resolve(import.meta.dirname, '../..');

const chromium = {
  name: 'Chromium',
  isInstalled: Boolean(chromiumPath),
  remedy: NO_CHROMIUM,
  launch: launchChromium,
  async openContext(browser, errors, options) {
    const context = await browser.newContext(options);
    context.setDefaultTimeout(20_000);
    context.on('weberror', event => errors.push(event.error().stack || String(event.error())));
    context.on('console', message => {
      if (message.type() === 'error') errors.push(`${message.text()} (${message.location().url})`);
    });
    return context;
  },
};

let running;

const describeIn = engine => (name, body) =>
  describe(name, () => {
    if (!engine.isInstalled) {
      if (process.env.CI) return it(`has ${engine.name}`, () => expect.fail(engine.remedy));
      console.warn(`Skipped "${name}". ${engine.remedy}`);
      return it.skip(`needs ${engine.name}`);
    }
    beforeAll(async () => void (running = { engine, browser: await engine.launch() }));
    afterAll(() => running?.browser.close());
    body();
  });

/** A suite that has a browser for `openPage`. Without Chromium it is skipped, or fails where `CI` is set. */
export const describeInChromium = describeIn(chromium);

export const isFirefox = inject('browser') === 'firefox';

/** The same for a suite that the `firefox` project runs too. It may use what Playwright's and Puppeteer's pages share. */
export const describeInBrowser = describeIn(isFirefox ? firefox : chromium);

const visit = async (context, url) => {
  const page = await context.newPage();
  if (url) await page.goto(url);
  return page;
};

/**
 * A page in a context of its own, closed when the test ends. A console error or an uncaught error in any page of the
 * context fails the test, unless one of the RegExps in `expectedErrors` matches it. Chromium logs each failed request
 * as "Failed to load resource". Other options go to Playwright's `newContext`.
 */
export const openPage = async (url, { expectedErrors = [], ...options } = {}) => {
  const errors = [];
  const context = await running.engine.openContext(running.browser, errors, options);
  onTestFinished(async () => {
    const unexpected = errors.filter(error => !expectedErrors.some(pattern => pattern.test(error)));
    await context.close();
    expect(unexpected, 'errors in the page').toEqual([]);
  });
  return visit(context, url);
};

/** Another tab beside `page`, with the same storage. */
export const openTab = (page, url = page.url()) => visit(page.context(), url);

/**
 * Serves a folder of the repo through Vite for the suite that calls it, with `reqwell` resolved to its source.
 * `handler(request, response, next)` sees each request first, and other options go to Vite.
 * `url` and `vite` are set once the suite has started.
 */
export const servePages = (folder, { handler = (_request, _response, next) => next(), ...viteConfig } = {}) => {
  const site = {};
  const http = createHttpServer((request, response) => {
    // Chromium asks for an icon by itself, and would log the 404.
    if (request.url === '/favicon.ico') response.writeHead(204).end();
    else handler(request, response, () => site.vite.middlewares(request, response));
  });
  let cacheDir;

  beforeAll(async () => {
    cacheDir = await mkdtemp(join(tmpdir(), 'reqwell-vite-'));
    const config = {
      configFile: false,
      root: resolve(REPO, folder),
      cacheDir,
      appType: 'mpa',
      logLevel: 'error',
      plugins: frameworks(),
      resolve: { alias },
      // A dependency found late would reload the page in mid-test. Those not bundled are served as they are.
      optimizeDeps: { noDiscovery: true, include: ['react', 'react-dom/client', 'vue'] },
      server: { middlewareMode: true, hmr: { server: http }, watch: null, fs: { allow: [REPO] } },
    };
    site.vite = await createServer(mergeConfig(config, viteConfig));
    await new Promise(listening => http.listen(0, '127.0.0.1', listening));
    site.url = `http://127.0.0.1:${http.address().port}`;
  });

  afterAll(async () => {
    await site.vite?.close();
    http.close().closeAllConnections();
    await rm(cacheDir, { recursive: true, force: true });
  });

  return site;
};
