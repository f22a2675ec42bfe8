import { describe, expect, it } from 'vitest';
import { Reply, until } from '../support/server.ts';
import { fakeClock } from '../support/setup.ts';
import { PLANS, serveRenderedPages } from '../support/ssr/site.ts';

describe('a real server renderer', { timeout: 60_000 }, () => {
  const site = serveRenderedPages();

  const startRender = (plan, user = 'ann') => {
    const page = { html: '' };
    page.done = site.render(plan, `user=${user}; session=cookie-secret`, chunk => (page.html += chunk));
    return page;
  };

  const htmlOf = async (plan, user?) => {
    const page = startRender(plan, user);
    await page.done;
    return page.html;
  };

  it.each(PLANS)('shows each of 200 concurrent users their own data alone: %j', async plan => {
    const users = Array.from({ length: 200 }, (_, index) => `user${index}`);
    site.api.hold();
    const pages = Promise.all(users.map(user => htmlOf(plan, user)));
    await expect.poll(() => site.api.requests.length, { timeout: 30_000 }).toBe(200);
    for (const request of site.api.requests.toReversed()) request.release();

    // Once in the markup, and once in the data for the browser.
    expect((await pages).map(html => html.match(/(?<=Note of )\w+/g))).toEqual(users.map(user => [user, user]));
    expect((await pages).join()).not.toMatch(/secret|127\.0\.0\.1/);
    expect(site.api.requests).toHaveLength(200);
  });

  it.each(PLANS.filter(({ page }) => page === 'Plain'))('shows nothing outside a scope: $framework', async plan => {
    const html = await htmlOf({ ...plan, unscoped: true });
    expect([html.includes('Loading'), html.includes('Note of')]).toEqual([true, false]);
    expect(site.api.requests).toHaveLength(1);
  });

  describe.each(['react', 'solid'])('with useSuspenseRequest in %s', framework => {
    const plan = { framework, page: 'Suspense' };

    it('streams the fallback before the answer is there', async () => {
      site.api.hold();
      const page = startRender(plan);
      await site.api.request(1);
      await until(() => expect(page.html).toContain('Loading'));
      site.api.resume();
      await page.done;
      expect(page.html).toContain('Note of ann');
    });

    it('hands over an uncached answer, however slow the rest of the page is', async () => {
      const clock = fakeClock();
      let html = '';
      await site.render({ ...plan, cacheFor: 0 }, 'user=ann', chunk => {
        html += chunk;
        clock.advance(5000);
      });
      expect([html.match(/Note of ann/g).length, site.api.requests.length]).toEqual([2, 1]);
    });

    it('keeps the headers of a failed request out of the page', async () => {
      site.api.handler = () => new Reply(503, 'Busy', { 'X-Upstream': 'header-secret' });
      const html = await htmlOf(plan);
      expect(html).toContain('status 503');
      expect(html).not.toContain('secret');
    });
  });
});
