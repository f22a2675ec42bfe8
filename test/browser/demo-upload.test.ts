import { expect, it } from 'vitest';
import { describeInChromium, openPage } from '../support/browser.ts';
import { button, eventually, serveDemo, textsOf } from '../support/demo.ts';

const fileOf = (name, size) => ({ name, mimeType: 'text/plain', buffer: Buffer.alloc(size) });

const choose = async (page, ...files) => {
  const [dialog] = await Promise.all([page.waitForEvent('filechooser'), button(page, 'Choose files').click()]);
  await dialog.setFiles(files);
};

describeInChromium("the demo's uploads", () => {
  const site = serveDemo();
  const rowOf = (page, name) => page.locator('.outbox li', { hasText: name });
  const positionOf = (page, name) =>
    eventually(() => page.getByRole('progressbar', { name }).evaluate(bar => bar.position));

  it('lists a chosen file once it has arrived', async () => {
    const page = await openPage(`${site.url}/upload`);
    await page.locator('.empty').waitFor();
    await choose(page, fileOf('a & b.txt', 2500));
    await textsOf(page.locator('.uploads li > *')).toEqual(['a & b.txt', '2.5 kB']);
    await textsOf(page.locator('.outbox small')).toEqual(['2.5 kB of 2.5 kB']);
    await button(page, 'Clear').click();
    await textsOf(page.locator('.outbox li')).toEqual([]);
  });

  it('sends two at a time, and gives the turn of a cancelled one to the next', async () => {
    const page = await openPage(`${site.url}/upload`);
    await page.locator('.empty').waitFor();
    const session = await page.context().newCDPSession(page);
    const slowUplink = { offline: false, latency: 0, downloadThroughput: -1, uploadThroughput: 200_000 };
    await session.send('Network.enable');
    await session.send('Network.emulateNetworkConditions', slowUplink);

    await button(page, 'Send three samples').click();
    await positionOf(page, 'sample-40.bin').toBeGreaterThan(0);
    await positionOf(page, 'sample-20.bin').toBeGreaterThan(0);
    expect(await rowOf(page, 'sample-10.bin').locator('small').textContent()).toBe('Waiting');

    await button(rowOf(page, 'sample-40.bin'), 'Cancel').click();
    await positionOf(page, 'sample-10.bin').toBeGreaterThan(0);
    await textsOf(page.locator('.outbox button')).toEqual(['Retry', 'Cancel', 'Cancel']);
    expect(await page.getByRole('alert').or(page.locator('.uploads li')).count()).toBe(0);
  });

  it('says why a file failed, and sends it again only when asked', async () => {
    const page = await openPage(`${site.url}/upload`, { expectedErrors: [/507.*\/api\/uploads/] });
    await page.route('**/uploads?*', route => route.fulfill({ status: 507, json: { message: 'No room.' } }), {
      times: 1,
    });
    await choose(page, fileOf('first.txt', 10));
    await textsOf(page.getByRole('alert')).toEqual(['No room.']);
    await choose(page, fileOf('second.txt', 10));
    await textsOf(page.locator('.outbox button')).toEqual(['Retry', 'Clear']);

    await button(page, 'Retry').click();
    await textsOf(page.locator('.uploads span')).toEqual(['first.txt', 'second.txt']);
    expect(await page.getByRole('alert').count()).toBe(0);
  });
});
