import { beforeEach } from 'vitest';
import { openPage, servePages } from './browser.ts';
import { eventually } from './demo.ts';

const FAILED_REQUEST = /Failed to load resource/;

/**
 * The app in `test/browser/devtools-page`, with a fresh API for each test. Besides its todos, the API echoes what is
 * posted, answers a GET with `site.bodies[path]`, and fails with each status in `?fail=` before it succeeds.
 */
export const serveInspectedApp = () => {
  const answer = async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, site.url);
    const text = Buffer.concat(await request.toArray()).toString();
    const call = `${request.method} ${request.url}`;
    const status = +searchParams.getAll('fail')[site.countOf(call)] || 200;
    site.calls.push(call);
    if (call === 'POST /api/todos') site.bodies['/api/todos'].push(JSON.parse(text));
    const body = text ? JSON.parse(text) : (site.bodies[pathname] ?? { path: pathname });
    response.writeHead(status, { 'content-type': typeof body === 'string' ? 'text/html' : 'application/json' });
    response.end(typeof body === 'string' ? body : JSON.stringify(body));
  };

  const site = servePages('test/browser/devtools-page', {
    handler: (request, response, next) => (request.url.startsWith('/api/') ? answer(request, response) : next()),
  });
  site.countOf = call => site.calls.filter(each => each === call).length;
  beforeEach(() => {
    site.calls = [];
    site.bodies = { '/api/todos': [{ title: 'Milk' }] };
  });

  site.open = async (options?, contextOptions?) => {
    const page = await openPage(site.url, { expectedErrors: [FAILED_REQUEST], ...contextOptions });
    await page.evaluate(given => start(given), options);
    return page;
  };
  return site;
};

export const openView = (page, name) => page.getByRole('tab', { name }).click();

export const setNetwork = (page, name) => page.getByRole('radio', { name }).check();

/** The words of each element that the locator finds, for a matcher to wait on. Durations read `TIME`. */
export const wordsOf = locator =>
  eventually(async () =>
    (await locator.allInnerTexts()).map(text =>
      text
        .replace(/\s+/g, ' ')
        .replace(/<?[\d.]+ m?s\b/g, 'TIME')
        .trim(),
    ),
  );

export const rowsOf = page => wordsOf(page.getByRole('option'));

export const selectEntry = async (page, text) => {
  await openView(page, 'Cache');
  await page.getByRole('option').filter({ hasText: text }).click();
};

export const appShows = page => eventually(() => page.locator('output').textContent());
