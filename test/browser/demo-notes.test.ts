import { expect, it } from 'vitest';
import { describeInChromium, openPage, openTab } from '../support/browser.ts';
import { button, eventually, serveDemo, textsOf } from '../support/demo.ts';

const SAMPLES = ['Pack the lanterns', 'Count the herons'];
const CONNECTION_LOST = /ERR_(INTERNET_DISCONNECTED|CONTENT_LENGTH_MISMATCH).*\/api\//;

const notesIn = page => textsOf(page.locator('.notes li > :first-child'));
const rowOf = (page, text) => page.locator('.notes li').filter({ hasText: text });

const write = async (page, text) => {
  await page.getByRole('textbox', { name: 'Note' }).fill(text);
  await page.keyboard.press('Enter');
  await rowOf(page, text).waitFor();
};

const edit = async (page, text, newText) => {
  await button(rowOf(page, text), 'Edit').click();
  await write(page, newText);
};

const remove = async (page, text) => {
  await button(rowOf(page, text), 'Delete').click();
  await rowOf(page, text).waitFor({ state: 'detached' });
};

/** Takes the browser offline, but hands it the page's own files, as a service worker would. */
const goOffline = async context => {
  await context.routeWebSocket(/token=/, () => {});
  await context.route(
    url => !url.pathname.startsWith('/api/'),
    async route => route.fulfill({ response: await route.fetch() }),
  );
  await context.setOffline(true);
};

describeInChromium('the offline notes', () => {
  const site = serveDemo();
  const askServer = async (path, init) => (await fetch(`${site.url}/api${path}`, init)).text();
  const serverLog = async () => JSON.parse(await askServer('/server')).log;

  const openNotes = async (...expectedErrors) => {
    const page = await openPage(`${site.url}/notes`, { expectedErrors: [CONNECTION_LOST, ...expectedErrors] });
    await notesIn(page).toEqual(SAMPLES);
    return page;
  };

  it(
    'applies each change once and in order, through a reload, a second tab and lost answers',
    { timeout: 120_000 },
    async () => {
      const page = await openNotes();
      await goOffline(page.context());
      await write(page, 'Buy milk');
      await write(page, 'Feed the newts');
      await edit(page, 'Buy milk', 'Buy oats');
      await remove(page, 'Feed the newts');
      await edit(page, 'Count the herons', 'Count the wrens');
      await remove(page, 'Pack the lanterns');

      const expected = ['Count the wrens', 'Buy oats'];
      await page.reload();
      const tabs = [page, await openTab(page)];
      for (const tab of tabs) {
        await notesIn(tab).toEqual(expected);
        expect(await tab.evaluate(() => navigator.onLine)).toBe(false);
      }
      expect(await serverLog()).toEqual([]);

      await askServer('/server', { method: 'PUT', body: JSON.stringify({ connection: 'Loses answers' }) });
      await page.context().setOffline(false);
      await eventually(serverLog).toMatchObject(
        [
          'Added “Buy milk”',
          'Added “Feed the newts”',
          'Changed “Buy milk” to “Buy oats”',
          'Deleted “Feed the newts”',
          'Changed “Count the herons” to “Count the wrens”',
          'Deleted “Pack the lanterns”',
        ].map(change => ({ change, arrivals: 2 })),
      );
      expect(JSON.parse(await askServer('/notes')).map(({ text }) => text)).toEqual(expected);
      for (const tab of tabs) {
        await textsOf(tab.locator('.notes .badge')).toEqual([]);
        await notesIn(tab).toEqual(expected);
      }
    },
  );

  it('lets a visitor do the same with the switch on the page', async () => {
    const page = await openNotes(/503.*\/api\/notes/);
    await page.getByRole('radio', { name: 'Online', checked: true }).waitFor();
    await page.getByRole('radio', { name: 'Offline' }).click();
    await eventually(() => askServer('/server')).toContain('Offline');
    await write(page, 'Buy milk');
    await eventually(() => site.calls).toContain('POST /api/notes');
    await page.reload();
    await notesIn(page).toEqual([...SAMPLES, 'Buy milk']);
    await textsOf(page.locator('.notes .badge')).toEqual(['Waiting']);

    await page.getByRole('radio', { name: 'Loses answers' }).click();
    await textsOf(page.locator('.log li > *')).toEqual(['Added “Buy milk”', 'Sent 2×, applied once']);
    await textsOf(page.locator('.notes .badge')).toEqual([]);
    await textsOf(page.getByRole('alert')).toEqual([]);
  });

  it('keeps a change that the server refuses until it is discarded', async () => {
    const page = await openNotes(/404.*\/api\/notes\/1/);
    await page.context().setOffline(true);
    await edit(page, 'Pack the lanterns', 'Pack the torches');
    await askServer('/notes/1', { method: 'DELETE', headers: { 'Idempotency-Key': 'elsewhere' } });
    await page.context().setOffline(false);

    const refusal = page.getByRole('alert').filter({ hasText: 'refused the change to “Pack the torches”' });
    await button(refusal, 'Discard').click();
    await refusal.waitFor({ state: 'detached' });
    expect(await rowOf(page, 'Pack the torches').count()).toBe(0);
  });
});
