import { describe, expect, it } from 'vitest';
import { describeInChromium } from '../support/browser.ts';
import { button, eventually } from '../support/demo.ts';
import {
  appShows,
  openView,
  rowsOf,
  selectEntry,
  serveInspectedApp,
  setNetwork,
  wordsOf,
} from '../support/devtools.ts';

const MILK = '[{"title":"Milk"}]';

describeInChromium('what the inspector does', () => {
  const site = serveInspectedApp();

  const openWithTodos = async (...options) => {
    const page = await site.open(...options);
    await page.evaluate(() => void show(todos()));
    await appShows(page).toBe(MILK);
    return page;
  };

  describe('to an entry', () => {
    it.each(['Refetch', 'Invalidate'])('%s has the hooks that show it fetch it once', async action => {
      const page = await openWithTodos();
      site.bodies['/api/todos'] = [];
      await selectEntry(page, 'todos');
      await button(page, action).click();
      await appShows(page).toBe('[]');
      await openView(page, 'Requests');
      await rowsOf(page).toEqual([
        expect.stringMatching(/network 200 TIME \w+ed in the inspector/),
        expect.any(String),
      ]);
    });

    it('refetches one that nothing shows, as the app made it, and invalidates it without a request', async () => {
      const page = await site.open();
      await page.evaluate(() => {
        const beforeRequest = method => (method.url += '/signed');
        return createClient({ baseURL: '/api', plugins: [devtools()], beforeRequest }).Get('/idle');
      });
      await selectEntry(page, '/api/idle');
      await button(page, 'Refetch').click();
      await eventually(() => site.calls).toEqual(['GET /api/idle/signed', 'GET /api/idle/signed']);
      await rowsOf(page).toEqual([expect.stringContaining('fresh')]);
      await button(page, 'Invalidate').click();
      await page.getByText('The cache is empty').waitFor();
      await wordsOf(page.locator('reqwell-devtools :focus')).toEqual(['Cache']);
      expect(site.calls).toHaveLength(2);
    });

    it('edits its data, and refuses what is not JSON', async () => {
      const page = await openWithTodos();
      await selectEntry(page, 'todos');
      await button(page, 'Edit').click();
      await page.getByLabel('Data as JSON').fill('[oops');
      await button(page, 'Save').click();
      await wordsOf(page.getByRole('alert')).toEqual([expect.stringMatching(/^Not saved\. .*JSON/)]);
      await page.getByLabel('Data as JSON').fill('["Edited"]');
      await button(page, 'Save').click();
      await appShows(page).toBe('["Edited"]');
      expect(site.calls).toHaveLength(1);
    });

    it('keeps masked values and dates through an edit, and never writes a mask', async () => {
      const page = await site.open();
      const users = [
        { name: 'One', token: 'HUSH1', link: '/a?sig=HUSH', seen: new Date(1) },
        { name: 'Two', token: 'HUSH2' },
      ];
      await page.evaluate(data => setCache(todos(), data), users);
      await selectEntry(page, 'todos');
      await button(page, 'Edit').click();
      const field = page.getByLabel('Data as JSON');
      const text = await field.inputValue();
      expect(text).not.toContain('HUSH');

      await field.fill(text.replace('/a?', '/b?'));
      await button(page, 'Save').click();
      await wordsOf(page.getByRole('alert')).toEqual([expect.stringContaining('holds a mask')]);
      expect(await page.evaluate(() => queryCache(todos()))).toEqual(users);

      await field.fill(JSON.stringify(JSON.parse(text.replace('One', 'Uno')).reverse()));
      await button(page, 'Save').click();
      expect(await page.evaluate(() => queryCache(todos()))).toEqual([users[1], { ...users[0], name: 'Uno' }]);
    });
  });

  describe('to the network', () => {
    it.each([
      ['Failing', 'GET /todos: status 500'],
      ['Offline', 'GET /todos: the inspector is set to Offline'],
    ])('%s reaches the app as an error, and the server not at all', async (condition, message) => {
      const page = await openWithTodos();
      await setNetwork(page, condition);
      await selectEntry(page, 'todos');
      await button(page, 'Refetch').click();
      await appShows(page).toBe(message);
      expect(site.calls).toHaveLength(1);
      await setNetwork(page, 'Normal');
      await button(page, 'Refetch').click();
      await appShows(page).toBe(MILK);
    });

    it('Slow holds each request for two seconds, unless it is aborted', async () => {
      const page = await site.open();
      await setNetwork(page, 'Slow');
      await page.clock.install({ time: 0 });
      await page.clock.pauseAt(60_000);
      await page.evaluate(() => {
        show(todos());
        void (window.dropped = client.Get('/dropped')).result();
      });
      await page.clock.runFor(1900);
      await rowsOf(page).toContain('GET /api/todos todos network … TIME Not in the cache yet');
      expect(site.calls).toEqual([]);
      await page.evaluate(() => dropped.abort());
      await page.clock.runFor(100);
      await appShows(page).toBe(MILK);
      expect(site.calls).toEqual(['GET /api/todos']);
    });

    it('Offline ends as a real outage does, with a refresh by useAutoRequest', async () => {
      const page = await site.open();
      await page.evaluate(() => void show(todos(), useAutoRequest));
      await appShows(page).toBe(MILK);
      await setNetwork(page, 'Offline');
      await page.evaluate(() => dispatchEvent(new Event('focus')));
      await setNetwork(page, 'Normal');
      await rowsOf(page).toEqual([expect.stringContaining('200 TIME The network came back'), expect.any(String)]);
    });
  });

  describe('as a panel', () => {
    it('works by keyboard alone', async () => {
      const page = await openWithTodos({ open: false });
      const press = async (...keys) => {
        for (const key of keys) await page.keyboard.press(key);
      };
      const focused = () => eventually(() => page.locator('reqwell-devtools :focus').ariaSnapshot());

      await press('Tab', 'Enter', 'ArrowRight');
      await focused().toMatch(/tab "Cache 1" \[selected\]/);
      await press('Tab', 'ArrowRight');
      await focused().toMatch(/radio "Slow" \[checked\]/);
      await press('ArrowLeft', 'Tab', 'Tab', 'Tab', 'ArrowDown', 'Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'ArrowRight');
      await wordsOf(page.getByRole('treeitem')).toEqual(['0: { 1 field }', 'title: "Milk"']);
      await press('ArrowDown', 'ArrowLeft', 'ArrowLeft');
      await wordsOf(page.getByRole('treeitem')).toHaveLength(1);
      await press('Shift+Tab', 'Enter', 'ControlOrMeta+a', '7', 'Control+Enter');
      await appShows(page).toBe('7');
      await focused().toMatch(/button "Edit"/);
      await press('Escape');
      await focused().toMatch(/listbox "Cache entries"/);
      await press('Escape');
      await focused().toMatch(/button "Open the Reqwell inspector"/);
      await press('Enter', 'Shift+Tab', 'ArrowUp');
      expect(await page.getByRole('separator').getAttribute('aria-valuenow')).toBe('43');
    });

    it('follows the colour scheme, and fits a phone', async () => {
      const page = await openWithTodos({}, { viewport: { width: 360, height: 740 } });
      const panel = page.getByRole('complementary');
      const background = () => panel.evaluate(element => getComputedStyle(element).backgroundColor);
      expect(await background()).toBe('rgb(255, 255, 255)');
      await page.emulateMedia({ colorScheme: 'dark' });
      expect(await background()).toBe('rgb(18, 24, 23)');
      for (const view of ['Requests', 'Cache', 'Invalidation', 'Pending']) {
        await openView(page, view);
        const widest = panel
          .locator('*')
          .evaluateAll(all => Math.max(...all.map(each => each.getBoundingClientRect().right)));
        expect(await widest).toBeLessThanOrEqual(360);
      }
    });

    it('is one for several clients, and leaves with the last plugin', async () => {
      const page = await openWithTodos();
      await page.evaluate(() => {
        window.second = devtools();
        window.other = createClient({ baseURL: '/api/other', plugins: [second] });
        return other.Get('/todos');
      });
      await openView(page, 'Cache');
      await rowsOf(page).toEqual([expect.stringContaining('/api/todos'), expect.stringContaining('/api/other/todos')]);
      await setNetwork(page, 'Offline');
      await page.evaluate(() => plugin.remove());
      await rowsOf(page).toEqual([expect.stringContaining('/api/other/todos')]);
      await page.evaluate(() => second.remove());
      await page.evaluate(() => queue(addTodo)('Tea'));
      await appShows(page).toContain('Tea');
      expect(await page.locator('reqwell-devtools').count()).toBe(0);
    });

    it('runs no timer while closed, and still records', async () => {
      const page = await site.open({ open: false });
      await page.clock.install();
      await button(page, 'Open the Reqwell inspector').click();
      await button(page, 'Close the inspector').click();
      const timers = await page.evaluateHandle(() => {
        const started = [];
        const { setTimeout: real } = window;
        window.setTimeout = (...given) => {
          const caller = new Error().stack.split('\n')[2];
          if (caller.includes('/src/devtools/')) started.push(caller);
          return real(...given);
        };
        return started;
      });
      await page.evaluate(() => todos());
      await page.clock.runFor(5000);
      expect(await timers.jsonValue()).toEqual([]);
      await button(page, 'Open the Reqwell inspector').click();
      await rowsOf(page).toHaveLength(1);
      expect(await timers.jsonValue()).not.toEqual([]);
    });
  });
});
