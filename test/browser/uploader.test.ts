import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { describeInChromium, openPage, servePages } from '../support/browser.ts';
import { button, eventually } from '../support/demo.ts';

const [WAITING, UPLOADING, DONE] = [0, 1, 2];

/** The large one is more than the sockets can hold, so it stops part of the way until the server reads. */
const SIZES = { 'first.txt': 1000, 'large.txt': 48_000_000, 'last.txt': 3000 };

const itemOf = (name, status, uploaded) => ({ name, status, uploaded, total: SIZES[name] });
const whole = (name, status = DONE) => itemOf(name, status, SIZES[name]);
const inPart = name =>
  itemOf(
    name,
    UPLOADING,
    expect.toSatisfy(bytes => bytes > 0 && bytes < SIZES[name]),
  );

describeInChromium('useUploader over XHR', () => {
  let folder;
  let received;
  /** By the name of a request's first file, what the server waits for before it reads. */
  let gates;

  const receive = async (request, response) => {
    await gates[new URL(request.url, site.url).searchParams.get('first')];
    const headers = { 'content-type': request.headers['content-type'] };
    const form = await new Response(await buffer(request), { headers }).formData();
    received.push(form.getAll('files'));
    response.writeHead(204).end();
  };

  const site = servePages('test/browser/uploader', {
    optimizeDeps: { include: ['react/jsx-dev-runtime'] },
    handler: (request, response, next) => (request.url.startsWith('/files') ? receive(request, response) : next()),
  });

  beforeAll(async () => {
    folder = await mkdtemp(join(tmpdir(), 'reqwell-uploads-'));
    for (const [name, size] of Object.entries(SIZES)) await writeFile(join(folder, name), Buffer.alloc(size));
  });
  afterAll(() => rm(folder, { recursive: true }));
  beforeEach(() => {
    received = [];
    gates = {};
  });

  const paths = () => Object.keys(SIZES).map(name => join(folder, name));
  const shownIn = async page => JSON.parse(await page.locator('output').textContent());
  const itemsOf = page => eventually(async () => (await shownIn(page)).items);

  const openDialog = async page => {
    const [dialog] = await Promise.all([page.waitForEvent('filechooser'), button(page, 'Browse').click()]);
    return dialog;
  };

  const SOURCES = {
    "an input's FileList": page => page.getByLabel('Files').setInputFiles(paths()),
    'the file dialog': async page => (await openDialog(page)).setFiles(paths()),
  };

  describe.each([
    {
      mode: 'each',
      held: 'large.txt',
      requests: 3,
      midway: [whole('first.txt'), inPart('large.txt'), whole('last.txt')],
    },
    {
      mode: 'batch',
      held: 'first.txt',
      requests: 1,
      midway: [whole('first.txt', UPLOADING), inPart('large.txt'), itemOf('last.txt', UPLOADING, 0)],
    },
  ])('in $mode mode', ({ mode, held, requests, midway }) => {
    it.each(Object.keys(SOURCES))('shows the progress of each file from %s', async source => {
      let release;
      gates[held] = new Promise(resolve => (release = resolve));
      const page = await openPage(`${site.url}/?mode=${mode}`);
      await SOURCES[source](page);
      await itemsOf(page).toEqual(Object.keys(SIZES).map(name => itemOf(name, WAITING, 0)));

      await button(page, 'Upload').click();
      await itemsOf(page).toEqual(midway);
      const { items, progress } = await shownIn(page);
      expect(progress).toEqual({ uploaded: items.reduce((sum, item) => sum + item.uploaded, 0), total: 48_004_000 });

      release();
      await itemsOf(page).toEqual(Object.keys(SIZES).map(name => whole(name)));
      expect(received).toHaveLength(requests);
      expect(Object.fromEntries(received.flat().map(file => [file.name, file.size]))).toEqual(SIZES);
    });

    it('previews a canvas, and sends it as a PNG', async () => {
      const page = await openPage(`${site.url}/?mode=${mode}`);
      await button(page, 'Draw').click();
      await eventually(() => page.getByAltText('image.png').evaluate(image => image.naturalWidth)).toBe(30);

      await button(page, 'Upload').click();
      await eventually(() => received).toHaveLength(1);
      const [[file]] = received;
      expect([file.name, file.type, await file.slice(1, 4).text()]).toEqual(['image.png', 'image/png', 'PNG']);
      await itemsOf(page).toEqual([{ name: 'image.png', status: DONE, uploaded: file.size, total: file.size }]);
    });
  });

  it('gives the dialog its options, and leaves no input behind when that is cancelled', async () => {
    const page = await openPage(`${site.url}/?mode=each`);
    const dialog = await openDialog(page);
    expect([dialog.isMultiple(), await dialog.element().getAttribute('accept')]).toEqual([true, '.txt']);
    // Playwright has no way to press the dialog's own button.
    await dialog.element().dispatchEvent('cancel');
    await eventually(() => page.evaluate(() => window.addedByDialog)).toBe(0);
    expect(await page.locator('input').count()).toBe(1);
  });
});
