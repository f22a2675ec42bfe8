import { describe, expect, it } from 'vitest';
import { describeInBrowser, openPage, openTab } from '../support/browser.ts';
import { bundle } from '../support/processes.ts';
import { Reply, startServer } from '../support/server.ts';
import { STORE_CONTRACT } from '../support/store-contract.ts';
import { FIXTURE, readFixture } from '../support/store-fixtures.ts';

const script = async name =>
  new Reply(200, await bundle(`test/browser/stores/${name}.ts`), { 'content-type': 'text/javascript' });

const FILES = {
  '/': new Reply(200, '<script type="module" src="/page.js"></script>', { 'content-type': 'text/html' }),
  '/page.js': await script('page'),
  '/library.js': await script('library'),
  '/api/picture': new Reply(200, new Uint8Array([0, 255, 7]), { 'content-type': 'image/png' }),
};

/** In the page, `here` is what a case of the contract is given. */
const enter = async (page, place) => {
  await page.evaluate(name => void (window.here = window.use(name, '/api')), place);
  return page;
};

const setup = async place => {
  const server = await startServer(({ path, count }) => FILES[path] ?? { count });
  return { server, page: await enter(await openPage(server.url), place) };
};

describeInBrowser('stores in a browser', () => {
  describe.each(['localStorage', 'sessionStorage', 'IndexedDB'])('%s', place => {
    it.each(STORE_CONTRACT.map((each, index) => [each.title, index]))('%s', async (_title, index) => {
      const { page } = await setup(place);
      const seen = await page.evaluate(async at => [await window.STORE_CONTRACT[at].run(here), here.errors], index);
      expect(seen).toEqual([STORE_CONTRACT[index].expected, []]);
    });

    it('opens what version 1 of the format stored', async () => {
      const { page } = await setup(place);
      const records = await readFixture(place === 'IndexedDB' ? 'indexed-db.json' : 'web-storage.json');
      await page.evaluate(stored => here.fill(stored), records);
      expect(await page.evaluate(FIXTURE.open, await page.evaluateHandle(() => here.start))).toEqual(FIXTURE.expected);
    });
  });

  it.each(['localStorage', 'IndexedDB'])('%s loses nothing when two tabs write at once', async place => {
    const { page } = await setup(place);
    const tabs = [page, await enter(await openTab(page), place)];
    const readAll = (tab, index) =>
      tab.evaluate(async folder => {
        const { client } = await here.start();
        const read = async (_, id) => (await client.Get(`/${folder}/${id}`, { hitSource: 'save' })).count;
        return [...new Set(await Promise.all(Array.from({ length: 30 }, read)))];
      }, index);
    // Chromium hands one tab's changes to web storage on to the others a moment later.
    const allHold = count =>
      Promise.all(tabs.map(tab => tab.evaluate(n => here.until(async () => (await here.dump()).length === n), count)));

    await Promise.all(tabs.map(readAll));
    await allHold(60);
    expect(await Promise.all(tabs.toReversed().map(readAll))).toEqual([[1], [1]]);
    await page.evaluate(async () => (await here.start()).client.Post('/save', {}, { name: 'save' }));
    await allHold(1);
    expect(await Promise.all(tabs.map(readAll))).toEqual([[2], [2]]);
  });

  it('IndexedDB holds Blobs across a reload', async () => {
    const { server, page } = await setup('IndexedDB');
    const read = async () => {
      const blob = await (await here.start()).client.Get('/picture', { responseType: 'blob' });
      return [blob.type, [...new Uint8Array(await blob.arrayBuffer())]];
    };
    await page.evaluate(read);
    await page.reload();
    expect(await (await enter(page, 'IndexedDB')).evaluate(read)).toEqual(['image/png', [0, 255, 7]]);
    expect(server.count('/api/picture')).toBe(1);
  });

  describe('full web storage', () => {
    /** Writes nine entries, of which five fit, and defines `stored()`, which lists those that are there. */
    const setupFull = async () => {
      const { page } = await setup('localStorage');
      await page.evaluate(async () => {
        window.app = await here.start();
        window.large = size => 'x'.repeat(size * 1_000_000);
        localStorage.setItem('own', 'kept');
        await app.store.set('reqwell-queue:app', ['kept', 8.64e15, 1]);
        const methods = Array.from({ length: 9 }, (_, id) => app.client.Get(`/${id}`));
        for (const method of methods) {
          await app.setCache(method, large(1));
          const setAt = Date.now();
          await here.until(() => Date.now() > setAt);
        }
        window.stored = async () => {
          const found = await Promise.all(methods.map(method => app.queryCache(method, { policy: 'l2' })));
          return found.flatMap((data, id) => (data ? [id] : []));
        };
      });
      return page;
    };

    it('gives up its oldest cache entries, for new ones and for queued writes, and nothing else', async () => {
      const page = await setupFull();
      expect(await page.evaluate(() => stored())).toEqual([4, 5, 6, 7, 8]);
      await page.evaluate(() => app.store.set('reqwell-draft:app', [large(2), 8.64e15, 1]));
      const read = async () => [
        await stored(),
        localStorage.own,
        await app.store.get('reqwell-queue:app'),
        here.errors,
      ];
      expect(await page.evaluate(read)).toEqual([[6, 7, 8], 'kept', ['kept', 8.64e15, 1], []]);
    });

    it('keeps its entries when a value can never fit', async () => {
      const page = await setupFull();
      await page.evaluate(() => app.setCache(app.client.Get('/huge'), large(6)));
      expect(await page.evaluate(async () => [await stored(), here.errors])).toEqual([
        [4, 5, 6, 7, 8],
        [expect.stringContaining('QuotaExceededError')],
      ]);
    });
  });

  it('webStorage says what it needs', async () => {
    const { page } = await setup('localStorage');
    await expect(page.evaluate(async () => (await here.start()).webStorage())).rejects.toThrow('pass `localStorage`');
  });
});
