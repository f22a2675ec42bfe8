import { describe, expect, it } from 'vitest';
import { describeInChromium, openPage } from '../support/browser.ts';
import { bundle } from '../support/processes.ts';
import { Reply, startServer } from '../support/server.ts';

const SCRIPT = await bundle('test/browser/transports/page.ts');
const PAGE = new Reply(200, `<script type="module">${SCRIPT}</script>`, { 'content-type': 'text/html; charset=utf-8' });

const CORS = { 'access-control-allow-origin': '*', 'access-control-allow-headers': '*' };

const open = async (adapter, handler = _request => ({})) => {
  const server = await startServer(request => (request.path === '/' ? PAGE : handler(request)));
  const page = await openPage(`${server.url}/#${adapter}`, { expectedErrors: [/Failed to load resource|same-origin/] });
  return { page, sent: () => server.requests.filter(({ path }) => path === '/a') };
};

describeInChromium('HTTP in a browser', () => {
  describe.each(['fetch', 'xhr'])('with %s', adapter => {
    it('writes an object as its content type or its serializer says', async () => {
      const { page, sent } = await open(adapter);
      await page.evaluate(async () => {
        const typed = type => ({ headers: { 'Content-Type': type } });
        await client.Post('/a', { a: ['é', 2] }, typed('application/x-www-form-urlencoded'));
        await client.Post('/a', { file: new File(['contents'], 'a.txt') }, typed('multipart/form-data'));
        await client.Post('/a', { id: 1n }, { bodySerializer: async ({ id }) => `{"id":${id}}` });
      });
      expect(sent().map(({ headers, body }) => `${headers['content-type']} ${body}`)).toEqual([
        'application/x-www-form-urlencoded a=%C3%A9&a=2',
        expect.stringMatching(/^multipart\/form-data; boundary=.*filename="a.txt".*contents/s),
        'application/json {"id":1}',
      ]);
    });

    it.each(['a generator', 'a list of files'])('refuses %s, which the browser would send as a word', async name => {
      const { page, sent } = await open(adapter);
      const outcome = await page.evaluate(isGenerator => {
        const body = isGenerator ? (async function* () {})() : new DataTransfer().files;
        return outcomeOf(client.Put('/a', body));
      }, name === 'a generator');
      expect([outcome.kind, sent()]).toEqual(['request', []]);
    });

    it("keeps the client's credentials from an origin that is not listed", async () => {
      const other = await startServer(() => new Reply(200, {}, CORS));
      const { page, sent } = await open(adapter);
      await page.evaluate(async url => {
        Object.assign(client.options, { origins: [], headers: { 'X-Api-Key': 'k' } });
        for (const each of ['/a', url, url.replace('http:', ''), url.replace('http://', '/\\')]) await client.Get(each);
      }, other.url);
      const keys = [...sent(), ...other.requests].map(({ headers }) => headers['x-api-key']);
      expect(keys).toEqual(['k', undefined, undefined, undefined]);
    });

    it('reads by the essence of a type, and within the limits', async () => {
      const answers = {
        '/named': new Reply(200, '{}', { 'content-type': 'text/plain; name="x.json"' }),
        '/charset': new Reply(200, '"Zoë"', { 'content-type': 'application/json; charset=utf8mb4' }),
        '/deep': new Reply(200, '['.repeat(600) + ']'.repeat(600), { 'content-type': 'application/json' }),
        '/long': new Reply(500, 'x'.repeat(2000), { 'content-type': 'image/png' }),
      };
      const { page } = await open(adapter, ({ path }) => answers[path] ?? {});
      const outcomes = await page.evaluate(() =>
        Promise.all([
          ...['/named', '/charset', '/deep'].map(url => outcomeOf(client.Get(url))),
          outcomeOf(client.Get('/long', { responseType: 'blob', maxResponseBytes: 1000 })),
        ]),
      );
      expect(outcomes).toMatchObject([
        { data: '{}' },
        { data: 'Zoë' },
        { kind: 'decode', message: expect.stringMatching(/nested/) },
        { kind: 'http', status: 500, body: undefined },
      ]);
    });
  });

  it('invalidates after a write whose answer the page may not see', async () => {
    const other = await startServer();
    const { page } = await open('fetch', ({ method, count }) =>
      method === 'GET' ? count : new Reply(303, undefined, { location: '/done' }),
    );
    const seen = await page.evaluate(async url => {
      const read = client.Get('/a', { cacheFor: 60_000, hitSource: 'write' });
      const write = async (to, config) => {
        const { kind, status } = await outcomeOf(client.Post(to, 'a', { name: 'write', ...config }));
        return [kind, status, await read];
      };
      return [await read, await write('/b', { redirect: 'manual' }), await write(url, { mode: 'no-cors' })];
    }, other.url);
    expect(seen).toEqual([1, ['http', 0, 2], ['http', 0, 3]]);
  });

  it('takes what fetch refuses for a request error', async () => {
    const other = await startServer();
    const { page, sent } = await open('fetch');
    const kinds = await page.evaluate(url => {
      const locked = new Blob(['a']).stream();
      locked.getReader();
      const methods = [
        client.Get(url, { mode: 'same-origin' }),
        client.Get('/a', { cache: 'only-if-cached' }),
        client.Put('/a', 'a', { mode: 'no-cors' }),
        client.Post('/a', 'x'.repeat(70_000), { keepalive: true }),
        client.Put('/a', locked),
      ];
      return Promise.all(methods.map(async method => (await outcomeOf(method)).kind));
    }, other.url);
    expect([kinds, sent(), other.requests]).toEqual([Array(5).fill('request'), [], []]);
  });
});
