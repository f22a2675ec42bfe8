import { describe, expect, it } from 'vitest';
import { describeInChromium, openPage } from '../support/browser.ts';
import { bundle } from '../support/processes.ts';
import { Reply, startServer } from '../support/server.ts';

const SCRIPT = await bundle('test/browser/http-cache/page.ts');
const PAGE = new Reply(200, `<script type="module">${SCRIPT}</script>`, { 'content-type': 'text/html; charset=utf-8' });

const CORS = { 'access-control-allow-origin': '*' };

/** The headers of each version of a resource, by which the browser takes it to be fresh. */
const FRESHNESS = {
  '/max-age': () => ({ 'cache-control': 'max-age=60' }),
  '/last-modified': version => ({ 'last-modified': new Date(Date.UTC(2020, 0, version)).toUTCString() }),
  '/same-second': () => ({ 'last-modified': new Date(Date.UTC(2020, 0)).toUTCString() }),
};

/** A page, and an API whose reads give `api.version`, which a POST raises. It consents to no preflight. */
const open = async (adapter, origin = 'its own', expectedErrors = []) => {
  const api = { version: 1, requests: [] };
  const handler = request => {
    const { method, path, headers } = request;
    if (path === '/') return PAGE;
    if (path === '/favicon.ico') return new Reply(204);
    api.requests.push(request);
    if (path === '/moved') return new Reply(302, undefined, { location: `${other.url}/max-age` });
    if (method === 'POST') api.version++;
    const freshness = FRESHNESS[path]?.(api.version);
    const isUnchanged = headers['if-modified-since'] && headers['if-modified-since'] === freshness?.['last-modified'];
    return isUnchanged ? new Reply(304, undefined, CORS) : new Reply(200, api.version, { ...CORS, ...freshness });
  };
  const [own, other] = [await startServer(handler), await startServer(handler)];
  const baseURL = origin === 'its own' ? '' : other.url;
  const page = await openPage(`${own.url}/?${new URLSearchParams({ adapter, baseURL })}`, { expectedErrors });
  const get = (url, config?, force?) => page.evaluate(args => client.Get(...args).send(args[2]), [url, config, force]);
  const save = () => page.evaluate(() => client.Post('/save', undefined, { name: 'save' }).send());
  return { api, page, get, save };
};

describeInChromium("the browser's HTTP cache", () => {
  describe.each([
    ['fetch', 'its own'],
    ['fetch', 'another'],
    ['xhr', 'its own'],
  ])('with %s, for %s origin', (adapter, origin) => {
    it('answers an ordinary read, but none after its hitSource, in memory or not', async () => {
      const { api, get, save } = await open(adapter, origin);
      for (const cacheFor of [60_000, null]) {
        for (const path of Object.keys(FRESHNESS)) {
          const read = () => get(`${path}?${cacheFor}`, { hitSource: 'save', cacheFor });
          await read();
          await save();
          api.requests.length = 0;
          expect([path, await read(), await read()]).toEqual([path, api.version, api.version]);
          expect(api.requests.map(({ method }) => method)).toEqual(['GET']);
        }
      }
    });

    it('does not answer a forced read, or one after any other invalidation', async () => {
      const { api, page, get } = await open(adapter, origin);
      const invalidations = [
        path => invalidateCache(client.Get(path)),
        () => invalidateCache('read'),
        () => invalidateCache(/^re/),
        () => invalidateCache(),
        () => client.clear(),
      ];
      for (const path of ['/max-age', '/last-modified']) {
        await get(path);
        api.version++;
        expect(await get(path, {}, true)).toBe(api.version);
        for (const invalidate of invalidations) {
          await get(path, { name: 'read' });
          api.version++;
          await page.evaluate(invalidate, path);
          expect([`${invalidate}`, await get(path)]).toEqual([`${invalidate}`, api.version]);
        }
      }
    });

    it('does not answer the refetch of a hook', async () => {
      const { page, save } = await open(adapter, origin);
      await page.evaluate(() => void (window.hook = useRequest(client.Get('/max-age', { hitSource: 'save' }))));
      await page.waitForFunction(() => hook.data.value === 1);
      await save();
      await page.waitForFunction(() => hook.data.value === 2);
    });

    it('after a reload, answers only a read that nothing could have invalidated', async () => {
      const { page, get, save } = await open(adapter, origin);
      const readAll = async () => [
        await get('/max-age?source', { hitSource: 'save' }),
        await get('/last-modified?name', { name: 'read' }),
        await get('/max-age?plain'),
      ];
      await readAll();
      await save();
      await page.reload();
      expect(await readAll()).toEqual([2, 2, 1]);
    });
  });

  it("gives way to the app's own `cache` option", async () => {
    const { get, save } = await open('fetch');
    const config = { hitSource: 'save', cache: 'force-cache' };
    await get('/max-age', config);
    await save();
    expect([await get('/max-age', config), await get('/max-age', config, true)]).toEqual([1, 1]);
  });

  it.each(['fetch', 'xhr'])("does not answer a forced read with `cache: 'no-store'`, with %s", async adapter => {
    const { api, get } = await open(adapter);
    await get('/max-age', { cache: 'no-store' });
    api.version++;
    expect(await get('/max-age', { cache: 'no-store' }, true)).toBe(2);
  });

  it('is left to answer where XHR would need a preflight', async () => {
    const { api, get } = await open('xhr', 'another');
    expect([await get('/max-age', { name: 'read' }), await get('/max-age', {}, true)]).toEqual([1, 1]);
    expect(api.requests.map(({ method }) => method)).toEqual(['GET']);
  });

  it('costs no preflight when a named read is redirected elsewhere', async () => {
    const { api, get } = await open('fetch');
    expect(await get('/moved', { name: 'read' })).toBe(1);
    expect(api.requests.map(({ method }) => method)).toEqual(['GET', 'GET']);
  });

  it('is left to answer where XHR is redirected to an origin that refuses the preflight', async () => {
    const { api, get } = await open('xhr', 'its own', [/blocked by CORS policy/, /Failed to load resource/]);
    expect(await get('/moved', { name: 'read' })).toBe(1);
    expect(api.requests.map(({ method }) => method)).toEqual(['GET', 'OPTIONS', 'GET', 'GET']);
  });

  it.each([
    ['identity', () => clientWith({ identity: () => window.user })],
    [
      'a `vary` header',
      () => clientWith({ beforeRequest: ({ config }) => (config.headers.Authorization = window.user ?? 'ann') }),
    ],
  ])("does not give one user another's answer, where %s tells them apart", async (_by, clientFor) => {
    const { api, page, get } = await open('fetch');
    await page.evaluate(`window.client = (${clientFor})()`);
    await get('/max-age');
    api.version++;
    await page.evaluate(() => (window.user = 'bob'));
    expect(await get('/max-age')).toBe(2);
  });
});

describeInChromium('the default store, when localStorage is full', () => {
  const fill = async () => {
    const { page } = await open('fetch');
    const prepare = () => {
      window.errors = [];
      window.client = clientWith({ storeTimeout: 20_000, onCacheError: error => errors.push(error.name) });
      window.item = (number, size = 300_000) =>
        client.Get(`/items/${number}`, {
          hitSource: 'save',
          cacheFor: { mode: 'restore', expire: Infinity },
          transform: () => 'x'.repeat(size),
        });
      window.isStored = async number => (await item(number).result()).fromCache;
    };
    await page.evaluate(prepare);
    await page.evaluate(async () => {
      localStorage.setItem('theme', 'dark');
      for (let number = 0; number < 30; number++) await item(number);
    });
    return { page, reload: () => page.reload().then(() => page.evaluate(prepare)) };
  };

  it("drops its oldest entries, and nothing of the app's", async () => {
    const { page, reload } = await fill();
    expect(await page.evaluate(() => [errors, localStorage.getItem('theme')])).toEqual([[], 'dark']);
    await reload();
    expect(await page.evaluate(() => Promise.all([29, 20, 0].map(isStored)))).toEqual([true, true, false]);
    await page.evaluate(() => client.clear());
    expect(await page.evaluate(() => Object.keys(localStorage))).toEqual(['theme']);
  });

  it('reports an answer that can never fit, and keeps the others', async () => {
    const { page, reload } = await fill();
    expect(await page.evaluate(async () => [(await item(99, 6e6)).length, errors])).toEqual([
      6e6,
      ['QuotaExceededError'],
    ]);
    await reload();
    expect(await page.evaluate(() => Promise.all([29, 20].map(isStored)))).toEqual([true, true]);
  });
});
