import { describe, expect, it } from 'vitest';
import { describeInChromium, openPage } from '../support/browser.ts';
import { button, eventually, hold, serveDemo, textsOf } from '../support/demo.ts';

describeInChromium('the roster', () => {
  const site = serveDemo();

  describe.each(['react', 'vue', 'svelte', 'solid'])('in %s', framework => {
    const openRoster = async ({ query = '', ...options } = {}) => {
      const page = await openPage(`${site.url}/roster/${framework}${query}`, options);
      const names = page.locator('.students li > :first-child');
      const status = page.locator('.students ~ .bar').getByRole('status');
      await textsOf(status).toEqual(['Page 1 of 5 · 28 in all']);
      return { page, names, status, rowOf: name => page.getByRole('listitem').filter({ hasText: name }) };
    };

    /** The names that the server has, in its order. */
    const namesOnServer = async (page, pageSize) => {
      const { data } = await (await fetch(`${site.url}/api/students?page=${page}&pageSize=${pageSize}`)).json();
      return data.map(({ name }) => name);
    };

    it('turns pages, filters by class, and searches once the typing rests', async () => {
      const { page, names, status } = await openRoster();
      await button(page, 'Next').click();
      await textsOf(names).toEqual(await namesOnServer(2, 6));
      await button(page, 'Previous').click();
      await textsOf(names).toEqual(await namesOnServer(1, 6));
      await button(page, 'Next').click();

      await page.getByLabel('Filter by class').selectOption('Birch');
      await textsOf(status).toEqual(['Page 1 of 2 · 9 in all']);
      await textsOf(page.locator('.students .badge')).toEqual(Array(6).fill('Birch'));

      // The page's clock stands still, so that a slow machine cannot stretch the gap between two keys.
      await page.clock.install({ time: 0 });
      await page.clock.pauseAt(3_600_000);
      await page.getByLabel('Search').pressSequentially('otter');
      await page.clock.resume();
      await textsOf(names).toEqual(['Quick Otter']);
      expect(site.calls.filter(call => call.includes('search=o'))).toEqual([expect.stringContaining('search=otter')]);

      await page.getByLabel('Search').fill('dragon');
      await textsOf(page.locator('.empty')).toEqual(['No student matches.']);
    });

    it('adds, edits and deletes', async () => {
      const { page, names, status, rowOf } = await openRoster({ expectedErrors: [/409.*\/api\/students/] });
      const form = page.getByRole('dialog');
      await button(page, 'Add').click();
      await form.getByLabel('Name').fill('Brave Otter');
      await form.getByLabel('Class').selectOption('Cedar');
      await form.getByLabel('Score').fill('91');
      await button(form, 'Save').click();
      await textsOf(form.getByRole('alert')).toEqual(['Brave Otter is already on the roster.']);
      await form.getByLabel('Name').fill('Shy Vole');
      await page.keyboard.press('Enter');
      await textsOf(rowOf('Shy Vole').locator('span, small')).toEqual(['Shy Vole', 'Cedar', '91']);
      await textsOf(status).toEqual(['Page 1 of 5 · 29 in all']);

      await button(rowOf('Shy Vole'), 'Edit').click();
      expect(await form.getByLabel('Class').inputValue()).toBe('Cedar');
      await form.getByLabel('Name').fill('Bold Vole');
      await button(form, 'Save').click();
      await textsOf(rowOf('Vole').locator('span, small')).toEqual(['Bold Vole', 'Cedar', '91']);

      await button(rowOf('Bold Vole'), 'Delete').click();
      await textsOf(status).toEqual(['Page 1 of 5 · 28 in all']);
      await textsOf(names).toEqual(await namesOnServer(1, 6));
    });

    it('loads more, and fills the gap that a deletion leaves', async () => {
      const { page, names, status } = await openRoster({ query: '?append' });
      await button(page, 'Load more').click();
      await textsOf(names).toEqual(await namesOnServer(1, 12));
      await button(page, 'Delete').nth(2).click();
      await textsOf(status).toEqual(['Page 2 of 5 · 27 in all']);
      await textsOf(names).toEqual(await namesOnServer(1, 12));
    });

    it('shows that it is loading, then a failure, and recovers', async () => {
      const { page, status } = await openRoster({ expectedErrors: [/ERR_FAILED.*\/api\/students/] });
      const acorns = /\/api\/students.*Acorn/;
      await page.route(acorns, route => route.abort());
      await page.getByLabel('Filter by class').selectOption('Acorn');
      await page.getByRole('alert').getByText('The server cannot be reached.').waitFor();

      const release = await hold(page, acorns);
      await button(page, 'Try again').click();
      await page.locator('.students[aria-busy=true]').waitFor();
      release();
      await textsOf(status).toEqual(['Page 1 of 2 · 10 in all']);
    });

    it('retries the report until it comes', async () => {
      const { page } = await openRoster({ expectedErrors: [/503.*\/api\/report/] });
      await button(page, 'Run report').click();
      await eventually(() => page.getByRole('meter').count()).toBe(3);
      expect(site.calls.filter(call => call === 'GET /api/report')).toHaveLength(3);
      expect(await page.getByRole('alert').count()).toBe(0);
    });
  });
});
