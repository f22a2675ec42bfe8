import { expect, it } from 'vitest';
import { describeInChromium, openPage } from '../support/browser.ts';
import { button, eventually, serveDemo, textsOf } from '../support/demo.ts';
import { openView, selectEntry, wordsOf } from '../support/devtools.ts';

const OPENED_AT = Date.UTC(2030, 0);

const authorsOf = page => textsOf(page.locator('.messages .badge'));

const post = async (page, text) => {
  await page.getByLabel('New message').fill(text);
  await button(page, 'Post').click();
  await page.locator('.messages').getByText(text).waitFor();
};

const rename = async (page, name) => {
  await page.getByLabel('New name').fill(name);
  await button(page, 'Rename').click();
  await page.getByPlaceholder(`A new name for ${name}`).waitFor();
};

const postAsHeron = async page => {
  await button(page, 'Have Heron post from elsewhere').click();
  await textsOf(page.getByRole('status')).toEqual([expect.stringContaining('Done')]);
};

const comeBackLater = async page => {
  await page.clock.setFixedTime(OPENED_AT + 60_000);
  await page.evaluate(() => dispatchEvent(new Event('focus')));
};

describeInChromium("the demo's club", () => {
  const site = serveDemo();
  const listLoads = () => site.calls.filter(call => call === 'GET /api/messages').length;

  const open = async () => {
    const page = await openPage();
    await page.clock.setFixedTime(OPENED_AT);
    await page.goto(`${site.url}/club`);
    await authorsOf(page).toEqual(['Otter', 'Heron', 'Otter']);
    await page.getByPlaceholder('A new name for Otter').waitFor();
    site.calls = [];
    return page;
  };

  it('fetches the messages again after a post, and nothing else', async () => {
    await post(await open(), 'Bring a towel.');
    expect(site.calls).toEqual(['POST /api/messages', 'GET /api/messages']);
  });

  it("shows a member's new name on their messages, without fetching those", async () => {
    const page = await open();
    await rename(page, 'Lutra');
    await authorsOf(page).toEqual(['Lutra', 'Heron', 'Lutra']);
    expect(listLoads()).toBe(0);
  });

  it("shows another user's post on the return to the page", async () => {
    const page = await open();
    await postAsHeron(page);
    await authorsOf(page).toHaveLength(3);
    await comeBackLater(page);
    await authorsOf(page).toEqual(['Otter', 'Heron', 'Otter', 'Heron']);
    expect(listLoads()).toBe(1);
  });

  it('has the inspector give each plugin as the reason for its change', async () => {
    const PATCHED = 'records: patched with the answer to PATCH /api/members/1';
    const page = await open();
    // The member's refetch is never answered, so only the write's answer can bring the new name.
    await page.route('**/members/1', route => route.request().method() === 'PATCH' && route.continue());
    await post(page, 'Bring a towel.');
    await rename(page, 'Lutra');
    await button(page, 'Open the Reqwell inspector').click();
    await selectEntry(page, /GET\s*\/api\/messages/);
    await page.getByText(PATCHED).waitFor();

    await comeBackLater(page);
    await openView(page, 'Invalidation');
    const changes = page.getByRole('region', { name: 'Why each refetch or patch' }).getByRole('listitem');
    await wordsOf(changes.filter({ hasText: /^GET\s*\/api\/messages/ }).locator('p')).toEqual([
      'autoRefresh: the window gained focus',
      PATCHED,
      'invalidateByPath: its path was written by POST /api/messages',
    ]);
    await eventually(() => page.locator('.node.write').evaluateAll(nodes => nodes.map(node => node.title))).toEqual([
      'POST /api/messages invalidates GET /api/messages',
      'PATCH /api/members/1 invalidates GET /api/members/1 and patches GET /api/members/1, GET /api/messages',
    ]);
  });
});
