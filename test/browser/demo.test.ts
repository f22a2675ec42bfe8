import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { PAGES } from '../../demo/shell/pages.ts';
import { describeInChromium, openPage } from '../support/browser.ts';
import { button, eventually, hold, serveDemo, textsOf } from '../support/demo.ts';

const FRAMEWORKS = ['React', 'Vue', 'Svelte', 'Solid'];
const SAMPLE_TODOS = ['Start the demo', 'Tick this in any card', 'Add one of your own'];

describeInChromium('the demo', () => {
  const site = serveDemo();
  const countOf = call => site.calls.filter(each => each === call).length;

  describe('home', () => {
    const cardOf = (page, framework) => page.getByRole('region', { name: `Todos in ${framework}` });
    const expectEverywhere = async (page, titles) => {
      for (const framework of FRAMEWORKS) await textsOf(cardOf(page, framework).getByRole('listitem')).toEqual(titles);
    };

    it('shows a write from any framework in all four, with one refetch', async () => {
      const page = await openPage(site.url);
      const titles = [...SAMPLE_TODOS];
      await expectEverywhere(page, titles);
      for (const framework of FRAMEWORKS) {
        const field = cardOf(page, framework).getByLabel('New todo');
        titles.push(`<b>${framework}</b>`);
        await field.fill(titles.at(-1));
        await field.press('Enter');
        await expectEverywhere(page, titles);
        expect(await field.inputValue()).toBe('');
      }
      expect(countOf('GET /api/todos')).toBe(1 + FRAMEWORKS.length);
    });

    it('ticks a todo in all four by keyboard, and keeps the focus', async () => {
      const page = await openPage(site.url);
      await expectEverywhere(page, SAMPLE_TODOS);
      const ticked = page.getByRole('checkbox', { name: SAMPLE_TODOS[1], checked: true });
      for (const [turn, framework] of FRAMEWORKS.entries()) {
        const card = cardOf(page, framework);
        await card.getByLabel(SAMPLE_TODOS[1]).press('Space');
        await eventually(() => countOf('GET /api/todos')).toBe(turn + 2);
        await eventually(() => ticked.count()).toBe(turn % 2 ? 0 : 4);
        expect(await card.locator(':focus').count()).toBe(1);
      }
    });

    it('opens the inspector, which says why the list was refetched and can make it fail', async () => {
      const page = await openPage(site.url);
      await expectEverywhere(page, SAMPLE_TODOS);
      const inspector = page.getByRole('complementary', { name: 'Reqwell inspector' });
      const card = cardOf(page, 'Svelte');
      await card.getByLabel(SAMPLE_TODOS[1]).click();
      await inspector.getByText('Invalidated by todos.update').first().waitFor();

      await inspector.getByRole('radio', { name: 'Failing' }).check();
      await card.getByLabel(SAMPLE_TODOS[2]).click();
      await card.getByRole('alert').waitFor();
      await eventually(() => page.getByRole('checkbox', { name: SAMPLE_TODOS[2], checked: true }).count()).toBe(0);

      await page.getByRole('link', { name: 'Feed' }).click();
      await button(page, 'Open the Reqwell inspector').waitFor();
    });

    it('says why a todo is not valid, and does not send it', async () => {
      const page = await openPage(site.url);
      const card = cardOf(page, 'Vue');
      await card.getByLabel('New todo').fill('   ');
      await button(card, 'Add').click();
      await textsOf(card.getByRole('alert')).toEqual(['Write something first.']);
      expect(countOf('POST /api/todos')).toBe(0);
    });
  });

  it('loads the feed to its end, and refreshes it after a post with no row doubled', async () => {
    const page = await openPage(`${site.url}/feed`);
    const posts = page.locator('.posts li > span');
    for (const count of [5, 10]) {
      await textsOf(posts).toHaveLength(count);
      await button(page, 'Load older posts').click();
    }
    await page.locator('.example').getByText('You have read them all.').waitFor();
    const before = await posts.allTextContents();
    expect(new Set(before).size).toBe(14);

    await page.getByLabel('New post').fill('A kingfisher!');
    await button(page, 'Post').click();
    await textsOf(posts).toEqual(['A kingfisher!', ...before]);
  });

  it('shows likes before the server answers, and takes back only the refused one', async () => {
    const page = await openPage(`${site.url}/likes`, { expectedErrors: [/403.*\/api\/ideas\/3\/like/] });
    const likes = page.locator('.like');
    const release = await hold(page, '**/like');
    await likes.nth(2).click();
    await likes.nth(0).click();
    await textsOf(likes).toEqual(['25', '17', '3', '11']);

    release();
    await textsOf(page.getByRole('alert')).toEqual(['Voting on this idea is closed.']);
    await textsOf(likes).toEqual(['25', '17', '2', '11']);
    await page.reload();
    await textsOf(likes).toEqual(['25', '17', '2', '11']);
  });

  it.each(['/', ...PAGES.map(({ path }) => path)])('%s fits a phone and shows its real source', async path => {
    const page = await openPage(site.url + path, { viewport: { width: 360, height: 740 } });
    await page.locator('.example :is(li, .empty)').first().waitFor();
    const source = page.getByRole('region', { name: 'Source' });
    for (const tab of await source.getByRole('button').all()) {
      await tab.click();
      const file = await source.getByRole('group').getAttribute('aria-label');
      expect(file).toContain(await tab.textContent());
      expect(await source.locator('pre').textContent()).toBe(readFileSync(file, 'utf8'));
    }
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
  });
});
