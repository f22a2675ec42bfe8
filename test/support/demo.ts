import { beforeEach, expect } from 'vitest';
import { createDemoApi } from '../../demo/server/api.ts';
import { servePages } from './browser.ts';

/** The demo, with a fresh API for each test. `calls` lists what that API has been asked, as `GET /api/todos`. */
export const serveDemo = (apiOptions = {}) => {
  let api;
  const site = servePages('demo', {
    appType: 'spa',
    optimizeDeps: { include: ['zod'] },
    handler(request, response, next) {
      if (request.url.startsWith('/api/')) site.calls.push(`${request.method} ${request.url}`);
      api(request, response, next);
    },
  });
  beforeEach(() => {
    api = createDemoApi({ latency: 0, ...apiOptions });
    site.calls = [];
  });
  return site;
};

export const eventually = read => expect.poll(read, { timeout: 20_000, interval: 25 });

/** The text of each element that the locator finds, for a matcher to wait on. */
export const textsOf = locator => eventually(async () => (await locator.allTextContents()).map(text => text.trim()));

/** Keeps matching requests from the server until the function that it returns is called. */
export const hold = async (page, url) => {
  let release;
  const released = new Promise(resolve => (release = resolve));
  await page.route(url, route => released.then(() => route.continue()));
  return release;
};

export const button = (scope, name) => scope.getByRole('button', { name, exact: true });
