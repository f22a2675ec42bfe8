import { expect, it } from 'vitest';
import { describeInChromium, openPage } from '../support/browser.ts';
import { eventually, textsOf } from '../support/demo.ts';
import { Reply } from '../support/server.ts';
import { MARKUP, PLANS, serveRenderedPages } from '../support/ssr/site.ts';

const NOTES = ['Note of ann.', MARKUP];

describeInChromium('a page from a server', () => {
  const site = serveRenderedPages();

  const calls = () =>
    site.api.requests.map(each => `${each.headers['x-internal'] ? 'server' : 'browser'} ${each.method}`);

  const visit = async (plan, options?) => {
    const page = await openPage(undefined, options);
    const warnings = [];
    page.on('console', message => message.type() === 'warning' && warnings.push(message.text()));
    // A clock that stands still, years from the server's.
    await page.clock.setFixedTime(new Date('2040-01-01'));
    await page.context().addCookies([{ name: 'user', value: 'ann', url: site.url }]);
    await page.goto(`${site.url}/?${new URLSearchParams({ plan: JSON.stringify(plan) })}`);
    return { page, warnings, mounted: () => page.waitForSelector('body[data-mounted]') };
  };

  const uncached = ['react', 'solid'].map(framework => ({ framework, page: 'Suspense', cacheFor: 0 }));

  it.each([...PLANS, ...uncached])('is hydrated as it is, and stays live: %j', async plan => {
    const { page, warnings, mounted } = await visit(plan);
    await mounted();
    await textsOf(page.locator('li')).toEqual(NOTES);
    expect(await page.evaluate(() => [window.serverList.isConnected, window.injected])).toEqual([true, undefined]);

    await page.locator('ul').click();
    await textsOf(page.locator('li')).toEqual([...NOTES, 'Added']);
    expect(calls()).toEqual(['server GET', 'browser POST', 'browser GET']);
    expect(warnings).toEqual([]);
  });

  it.each(PLANS.filter(({ page }) => /^(Plain|AwaitRequest|Suspense)$/.test(page)))(
    'goes on to the newer data that the browser has: %j',
    async plan => {
      const data = ['Newer', 'than', 'the server'];
      const { page, warnings } = await visit({ ...plan, newerInBrowser: { data } });
      await textsOf(page.locator('li')).toEqual(data);
      expect([calls(), warnings]).toEqual([['server GET'], []]);
    },
  );

  it.each(['react', 'vue', 'svelte', 'solid'])('loads in the browser what nothing awaited: %s', async framework => {
    const { page, warnings } = await visit({ framework, page: 'Plain' });
    await textsOf(page.locator('li')).toEqual(NOTES);
    expect([calls(), warnings]).toEqual([['browser GET'], []]);
  });

  const failOnServer = () => {
    const { handler } = site.api;
    site.api.handler = request => (request.headers['x-internal'] ? new Reply(503) : handler(request));
  };

  it('asks again in the browser for what failed in a React stream', async () => {
    failOnServer();
    const { page } = await visit({ framework: 'react', page: 'Suspense' }, { expectedErrors: [/status 503/] });
    await textsOf(page.locator('li')).toEqual(NOTES);
    expect(calls()).toEqual(['server GET', 'browser GET']);
  });

  it('gives what failed in a Solid stream to the boundary, which can try again', async () => {
    failOnServer();
    const { page } = await visit({ framework: 'solid', page: 'Suspense' }, { expectedErrors: [/status 503/] });
    await page.getByRole('button', { name: 'Retry 503' }).click();
    await textsOf(page.locator('li')).toEqual(NOTES);
  });

  it('has null for an empty body in Solid', async () => {
    site.api.handler = () => new Reply(204);
    const { page } = await visit({ framework: 'solid', page: 'Suspense' });
    await eventually(() => page.evaluate(() => 'serverList' in window)).toBe(true);
    await textsOf(page.locator('main')).toEqual(['Empty']);
    expect(calls()).toEqual(['server GET']);
  });
});
