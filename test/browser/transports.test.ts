import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { describeInBrowser, isFirefox, openPage } from '../support/browser.ts';
import { bundle } from '../support/processes.ts';
import { Reply, startServer, until } from '../support/server.ts';

const SCRIPT = await bundle('test/browser/transports/page.ts');
const PAGE = new Reply(200, `<script type="module">${SCRIPT}</script>`, { 'content-type': 'text/html; charset=utf-8' });

const JSON_TYPE = { 'content-type': 'application/json' };
const DATA = { name: 'Zoë' };
const TEXT = JSON.stringify(DATA);
const LONG = 'x'.repeat(200_000);

const json = (body, headers = {}, status = 200) => new Reply(status, body, { ...JSON_TYPE, ...headers });
const typed = (body, type) => json(body, { 'content-type': type });

/** Sends the headers and this much of a body, then does `next` with the response. */
const partly =
  (status, body, next = _response => {}) =>
  ({ response }) =>
    void response.writeHead(status, JSON_TYPE).write(body, () => next(response));

const hangUp = response => response.socket.end();

/** A page whose server answers each path as `routes` says. `requests` has those that were for them. */
const open = async (adapter, routes) => {
  const requests = [];
  const server = await startServer(request => {
    const route = routes[request.path];
    if (!route) return request.path === '/' ? PAGE : new Reply(204);
    requests.push(request);
    return typeof route === 'function' ? route(request) : route;
  });
  const page = await openPage(`${server.url}/#${adapter}`, { expectedErrors: [/Failed to load resource|CORS/] });
  const get = (url, config?) => page.evaluate(args => outcomeOf(client.Get(...args)), [url, config]);
  return { server, page, requests, get };
};

/** The outcome of a GET for each of the named answers. */
const outcomesOf = async (adapter, answers, config?) => {
  const names = Object.keys(answers);
  const { get } = await open(adapter, Object.fromEntries(names.map(name => [`/${name}`, answers[name]])));
  return Object.fromEntries(await Promise.all(names.map(async name => [name, await get(`/${name}`, config)])));
};

const failure = (kind, message, details = {}) =>
  expect.objectContaining({ kind, message: expect.stringMatching(message), ...details });

describeInBrowser('transports', () => {
  describe.each(['fetch', 'xhr'])('%s', adapter => {
    it('sends each kind of body with its content type', async () => {
      const { page, requests } = await open(adapter, { '/echo': {} });
      await page.evaluate(async () => {
        const form = new FormData();
        form.append('file', new File(['contents'], 'a.txt'));
        const bytes = new TextEncoder().encode('bytes');
        const blob = new Blob(['a,b'], { type: 'text/csv' });
        for (const body of [{ name: 'Zoë' }, 'Zoë', new URLSearchParams({ a: 'b c' }), blob, bytes, form, undefined])
          await client.Post('/echo', body);
      });
      expect(requests.map(({ headers, body }) => [headers['content-type'], body])).toEqual([
        ['application/json', TEXT],
        ['text/plain;charset=UTF-8', 'Zoë'],
        ['application/x-www-form-urlencoded;charset=UTF-8', 'a=b+c'],
        ['text/csv', 'a,b'],
        [undefined, 'bytes'],
        [expect.stringMatching(/^multipart\/form-data; boundary=/), expect.stringMatching(/a\.txt.*contents/s)],
        [undefined, ''],
      ]);
    });

    it('carries verbs, params, and headers both ways', async () => {
      const reply = json(TEXT, { 'X-Many': ['a', 'b'], 'X-Time': '12:30: noon', 'X-Empty': '' }, 201);
      const { page, requests } = await open(adapter, { '/echo': reply });
      const verbs = ['GET', 'HEAD', 'OPTIONS', 'POST', 'PUT', 'PATCH', 'DELETE'];
      const seen = await page.evaluate(async types => {
        const results = [];
        for (const method of types) {
          const request = client.Request({ url: '/echo', method, params: { q: 'a&é' }, headers: { 'X-Own': 1 } });
          const { data, status, headers } = await request.result();
          results.push([data, status, ...['x-many', 'x-time', 'x-empty'].map(name => headers.get(name))]);
        }
        return results;
      }, verbs);
      expect(seen).toEqual(verbs.map(verb => [verb === 'HEAD' ? undefined : DATA, 201, 'a, b', '12:30: noon', '']));
      expect(requests.map(({ method, query, headers }) => [method, query.q, headers['x-own']])).toEqual(
        verbs.map(verb => [verb, 'a&é', '1']),
      );
    });

    it('reads a body as real servers send it', async () => {
      const utf16 = Buffer.from(`\uFEFF${TEXT}`, 'utf16le');
      const answers = {
        clean: json(TEXT),
        marked: json(`\uFEFF${TEXT}`),
        utf16le: json(utf16),
        utf16be: json(Buffer.from(utf16).swap16()),
        legacy: typed(Buffer.from(TEXT, 'latin1'), 'application/json; charset=windows-1252'),
        spaced: typed(` \r\n${TEXT}\n`, 'Application/JSON ;  charset="UTF-8"'),
        repeated: typed(TEXT, ['application/json', 'application/json']),
        untyped: new Reply(200, TEXT),
        gzip: json(gzipSync(TEXT), { 'content-encoding': 'gzip' }),
        ...Object.fromEntries(
          [301, 302, 303, 307, 308].map(code => [code, new Reply(code, '', { location: '/clean' })]),
        ),
      };
      const expected = Object.keys(answers).map(name => [name, { data: DATA, status: 200 }]);
      expect(await outcomesOf(adapter, answers)).toEqual(Object.fromEntries(expected));
    });

    it('has no data for an empty body', async () => {
      const answers = Object.fromEntries([200, 204, 205].map(status => [status, json(undefined, {}, status)]));
      expect(await outcomesOf(adapter, answers)).toEqual({
        200: { status: 200 },
        204: { status: 204 },
        205: { status: 205 },
      });
    });

    it('gives each responseType', async () => {
      const { page, server } = await open(adapter, {
        '/data': json(TEXT),
        '/moved': new Reply(302, '', { location: '/data' }),
        '/image': typed(new Uint8Array([0, 255]), 'image/png'),
      });
      const seen = await page.evaluate(async () => {
        const as = responseType => client.Get('/moved', { responseType });
        const image = await client.Get('/image');
        return [
          await as('text'),
          await (await as('blob')).text(),
          new TextDecoder().decode(await as('arrayBuffer')),
          await new Response(await as('stream')).text(),
          (await as('response')).url,
          [image.type, ...new Uint8Array(await image.arrayBuffer())],
        ];
      });
      expect(seen).toEqual([TEXT, TEXT, TEXT, TEXT, `${server.url}/data`, ['image/png', 0, 255]]);
    });

    it('names the cause where a body cannot be read', async () => {
      const answers = { html: json('<html>Sign in'), cut: json('{"name":'), bytes: json(Buffer.from(TEXT, 'latin1')) };
      expect(await outcomesOf(adapter, answers)).toEqual({
        html: failure('decode', /starts: <html>Sign in/, { status: 200 }),
        cut: failure('decode', /JSON.*starts: {"name":/),
        bytes: failure('decode', new RegExp(`${isFirefox ? 'Decoding failed' : 'not valid'}.*starts: {"name":"Zo`)),
      });
    });

    it('keeps an error status, whatever its body', async () => {
      const answers = {
        clean: json(TEXT, {}, 404),
        html: json('<html>', {}, 502),
        broken: partly(503, '{"name":', hangUp),
        endless: partly(500, LONG),
        unchanged: new Reply(304),
        unheardOf: json(TEXT, {}, 999),
      };
      const http = (status, body?) => failure('http', `status ${status}`, { status, body });
      expect(await outcomesOf(adapter, answers, { maxResponseBytes: 1000 })).toEqual({
        clean: http(404, DATA),
        html: http(502, '<html>'),
        // Firefox passes off a body that broke off as whole, unless the status is 2xx.
        broken: http(503, isFirefox ? '{"name":' : undefined),
        endless: http(500),
        unchanged: http(304),
        unheardOf: http(999, DATA),
      });
    });

    it('reports a broken connection as a network error', async () => {
      const answers = {
        silent: ({ response }) => void response.destroy(),
        broken: partly(200, '{"name":', hangUp),
        loop: new Reply(302, '', { location: '/loop' }),
      };
      const kinds = Object.values(await outcomesOf(adapter, answers)).map(({ kind }) => kind);
      expect(kinds).toEqual(['network', 'network', 'network']);
    });

    it('refuses what cannot be sent', async () => {
      const { page, requests } = await open(adapter, { '/echo': {} });
      const kinds = await page.evaluate(() => {
        const methods = [
          client.Post('/echo', { big: 1n }),
          client.Get('/echo', { headers: { 'X-Text': 'two\nlines' } }),
          client.Get('/echo', { headers: { 'Bad Name': 'value' } }),
          client.Request({ url: '/echo', data: {} }),
          client.Get('http://'),
          client.Get('http://', { credentials: 'omit' }),
        ];
        return Promise.all(methods.map(async method => (await outcomeOf(method)).kind));
      });
      expect([kinds, requests]).toEqual([Array(6).fill('request'), []]);
    });

    it('times out before the headers and within the body', async () => {
      const answers = { headers: () => new Promise(() => {}), body: partly(200, '{"name":') };
      const timeout = failure('timeout', /timeout/);
      expect(await outcomesOf(adapter, answers, { timeout: 200 })).toEqual({ headers: timeout, body: timeout });
    });

    it('closes the connection on abort', async () => {
      const { page, requests } = await open(adapter, { '/slow': partly(200, '{"name":') });
      const outcome = page.evaluate(() => outcomeOf((window.method = client.Get('/slow'))));
      await until(() => expect(requests).toHaveLength(1));
      await page.evaluate(() => window.method.abort());
      expect(await outcome).toEqual(failure('abort', /aborted/));
      await until(() => expect(requests[0].wasAborted).toBe(true));
    });

    it('stops reading text at maxResponseBytes', async () => {
      const { get, requests } = await open(adapter, {
        '/endless': partly(200, LONG),
        '/gzip': json(gzipSync(LONG), { 'content-encoding': 'gzip' }),
        '/exact': typed(LONG.slice(0, 1000), 'text/plain'),
        '/image': typed(LONG, 'image/png'),
      });
      const limit = { maxResponseBytes: 1000 };
      for (const url of ['/endless', '/gzip'])
        expect(await get(url, limit)).toEqual(failure('decode', /maxResponseBytes/));
      for (const url of ['/exact', '/image']) expect(await get(url, limit)).not.toHaveProperty('kind');
      await until(() => expect(requests[0].wasAborted).toBe(true));
    });

    const zipped = gzipSync(LONG);
    // Firefox's XMLHttpRequest counts the bytes that travel, where all the others count those that they unpack to.
    const zippedTotals = isFirefox && adapter === 'xhr' ? [zipped.length, zipped.length] : [0, LONG.length];

    it.each([
      ['a length', Buffer.from(LONG), { 'content-length': LONG.length }, [LONG.length, LONG.length]],
      ['no length', Buffer.from(LONG), {}, [0, LONG.length]],
      ['a compressed length', zipped, { 'content-length': zipped.length, 'content-encoding': 'gzip' }, zippedTotals],
    ])('reports a download with %s', async (_what, bytes, headers, [totalMeanwhile, total]) => {
      const half = bytes.length >> 1;
      const { page, requests } = await open(adapter, {
        '/file': ({ response }) =>
          void response.writeHead(200, { 'content-type': 'text/csv', ...headers }).write(bytes.subarray(0, half)),
      });
      const finished = page.evaluate(() => progressOf(client.Get('/file'), 'onDownload'));
      await page.waitForFunction(() => window.reports?.length);
      requests[0].response.end(bytes.subarray(half));
      const reports = await finished;
      const loads = reports.map(({ loaded }) => loaded);
      expect([reports[0].total, loads[0] < total]).toEqual([totalMeanwhile, true]);
      expect(reports.at(-1)).toEqual({ loaded: total, total });
      expect(loads).toEqual(loads.toSorted((one, other) => one - other));
    });

    it('sends cookies to another origin only when asked, with no preflight for a GET', async () => {
      const { page, server, get } = await open(adapter, {});
      const allow = { 'access-control-allow-origin': server.url, 'access-control-allow-credentials': 'true' };
      const other = await startServer(({ headers }) => new Reply(200, [headers.cookie ?? 'none'], allow));
      await page.evaluate(() => void (document.cookie = 'user=ann'));
      const cookies = [];
      for (const credentials of [undefined, 'omit', 'include'])
        cookies.push(...(await get(other.url, { credentials })).data);
      expect([cookies, other.requests.length]).toEqual([['none', 'none', 'user=ann'], 3]);
    });
  });

  describe('xhr alone', () => {
    it('reports an upload', async () => {
      const { page } = await open('xhr', { '/upload': {} });
      const size = 4_000_000;
      const reports = await page.evaluate(
        length => progressOf(client.Post('/upload', new Blob([new Uint8Array(length)])), 'onUpload'),
        size,
      );
      expect(reports.at(-1)).toEqual({ loaded: size, total: size });
      expect(reports.filter(({ total }) => total !== size)).toEqual([]);
    });

    it('refuses what only fetch can do', async () => {
      const { page, get, requests } = await open('xhr', { '/echo': {} });
      const outcomes = await Promise.all([
        ...[{ redirect: 'manual' }, { credentials: 'omit' }, { integrity: 'sha256-x' }].map(config =>
          get('/echo', config),
        ),
        page.evaluate(() => outcomeOf(client.Post('/echo', new Blob(['a']).stream()))),
      ]);
      expect([outcomes, requests]).toEqual([Array(4).fill(failure('request', /Use adapterFetch/)), []]);
    });
  });
});
