import { createReadStream } from 'node:fs';
import { Readable, Stream } from 'node:stream';
import { adapterFetch, createClient, dehydrate, hydrate } from 'reqwell';
import { defineApi, endpoint } from 'reqwell/api';
import { auth, retry } from 'reqwell/plugins';
import { retry as retryOnServer, withRequestScope } from 'reqwell/server';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { z } from 'zod';
import { Reply, startServer } from '../support/server.ts';
import { deferred, failureOf, fakeClock, muteConsole, setup } from '../support/setup.ts';

const FORM = { 'Content-Type': 'application/x-www-form-urlencoded' };
const MULTIPART = { 'Content-Type': 'multipart/form-data' };

const sentOf = ({ headers, body }) => [headers['content-type'], body];

const fieldsOf = async ({ headers, body }) => {
  const form = await new Response(body, { headers }).formData();
  return Promise.all([...form].map(async ([name, value]) => [name, value.name ? await value.text() : value]));
};

const refusal = pattern => ({ kind: 'request', message: expect.stringMatching(pattern) });

describe('a stream as the body', () => {
  it.each([
    ['a Node stream', () => Readable.from(['Zo', Buffer.from('ë')])],
    ['a web stream', () => new Blob(['Zoë']).stream()],
    [
      'an async generator',
      () =>
        (async function* () {
          yield Buffer.from('Zoë');
        })(),
    ],
  ])('is sent as its bytes, once: %s', async (_name, streamOf) => {
    const plugins = [retry({ backoff: { delay: 0 } }), auth({ token: 't', refresh() {} })];
    const { server, client } = await setup(
      { plugins, bodySerializer: () => 'no' },
      ({ path }) => new Reply(+path.slice(1)),
    );
    const api = defineApi(client, { upload: endpoint('PUT /200') });
    await api.upload({ body: streamOf() });
    for (const status of [200, 401, 503]) await client.Put(`/${status}`, streamOf()).result();
    expect(server.requests.map(sentOf)).toEqual(Array(4).fill([undefined, 'Zoë']));
  });

  it('is refused once it has been read', async () => {
    const { server, client } = await setup();
    for (const stream of [Readable.from(['a']), new Blob(['a']).stream()]) {
      await client.Put('/a', stream);
      expect(await failureOf(client.Put('/a', stream))).toMatchObject({ kind: 'request' });
    }
    expect(server.requests).toHaveLength(2);
  });

  it('fails the request if it fails itself', async () => {
    const { client } = await setup();
    const stream = new Readable({ read: () => stream.destroy(new Error('The disk has gone')) });
    expect(await failureOf(client.Put('/a', stream))).toMatchObject({ kind: 'network' });
  });

  it('fails the request, and not the process, if it fails before the request has left', async () => {
    const stream = createReadStream('no such file');
    const { client } = await setup({ beforeRequest: () => new Promise(resolve => stream.on('close', resolve)) });
    expect(await failureOf(client.Put('/a', stream))).toMatchObject({ kind: 'request' });
  });

  it.each([
    ['in JSON', { file: Readable.from(['a']) }, {}],
    ['in a multipart form', { file: Readable.from(['a']) }, MULTIPART],
    ['that can only be piped', new Stream(), {}],
  ])('is refused, and never sent as its internals: one %s', async (_name, body, headers) => {
    const { client } = await setup();
    expect(await failureOf(client.Put('/a', body, { headers }))).toMatchObject(refusal(/body.* a stream/));
  });

  it("is refused if it is the form-data package's, which fetch would send as a word", async () => {
    const { client } = await setup();
    const form = Object.assign(new Stream(), { [Symbol.toStringTag]: 'FormData' });
    expect(await failureOf(client.Put('/a', form))).toMatchObject(refusal(/stream/));
  });
});

describe('an object under a form type', () => {
  const BODY = { name: 'Zoë & co', tags: ['a', 'b'], filter: { on: true }, at: new Date(0), none: null, id: 5n };
  const FIELDS = [
    ['name', 'Zoë & co'],
    ['tags', 'a'],
    ['tags', 'b'],
    ['filter[on]', 'true'],
    ['at', '1970-01-01T00:00:00.000Z'],
    ['id', '5'],
  ];

  it.each([FORM, MULTIPART, { 'content-type': 'Application/X-WWW-Form-Urlencoded; charset=UTF-8' }])(
    'is encoded as %j says, whoever sets that',
    async headers => {
      const { server, client } = await setup();
      const beforeRequest = method => Object.assign(method.config.headers, headers);
      await client.Post('/a', BODY, { headers });
      await createClient({ baseURL: server.url, headers }).Post('/a', BODY);
      await createClient({ baseURL: server.url, beforeRequest }).Post('/a', BODY);
      await defineApi(client, { add: endpoint('POST /a', { headers }) }).add({ body: BODY });
      expect(await Promise.all(server.requests.map(fieldsOf))).toEqual(Array(4).fill(FIELDS));
    },
  );

  it('takes files as multipart, also on a retry', async () => {
    const plugins = [retry({ backoff: { delay: 0 } })];
    const { server, client } = await setup({ plugins }, ({ count }) => new Reply(count > 1 ? 200 : 503));
    await client.Put('/a', { files: [new File(['one'], 'a.txt'), new Blob(['two'])] }, { headers: MULTIPART });
    expect(await fieldsOf(server.requests[1])).toEqual([
      ['files', 'one'],
      ['files', 'two'],
    ]);
  });

  it.each([
    ['a file that is not multipart', { file: new Blob(['a']) }, FORM],
    ['an array', [1], FORM],
    ['bytes', { file: Uint8Array.of(1) }, MULTIPART],
    ['a Buffer', { file: Buffer.from('a') }, MULTIPART],
  ])('is refused for %s', async (_name, body, headers) => {
    const { client } = await setup();
    expect(await failureOf(client.Post('/a', body, { headers }))).toMatchObject(refusal(/body/));
  });
});

describe('bodySerializer', () => {
  const withBigInts = data => JSON.stringify(data, (_name, value) => (typeof value === 'bigint' ? `${value}` : value));

  it('writes what would be JSON, and nothing else', async () => {
    const { server, client } = await setup({ bodySerializer: withBigInts });
    for (const body of [{ id: 1n }, 'text', new URLSearchParams('a=1'), new Blob(['b']), undefined])
      await client.Post('/a', body);
    expect(server.requests.map(({ body }) => body)).toEqual(['{"id":"1"}', 'text', 'a=1', 'b', '']);
    expect(server.requests[0].headers['content-type']).toBe('application/json');
  });

  it("of a method or an endpoint goes over the client's, and may be async", async () => {
    const { server, client } = await setup({ bodySerializer: withBigInts });
    const csv = { bodySerializer: async (rows, { url }) => `${url},${rows}`, headers: { 'Content-Type': 'text/csv' } };
    await client.Post('/a', [1, 2], csv);
    await defineApi(client, { add: endpoint('POST /b', { ...csv, body: z.array(z.coerce.number()) }) }).add({
      body: ['03'],
    });
    await client.Post('/a', [65], { bodySerializer: bytes => Uint8Array.from(bytes) });
    await client.Post('/a', { a: 1 }, { bodySerializer: fields => new URLSearchParams(fields) });
    expect(server.requests.map(sentOf)).toEqual([
      ['text/csv', '/a,1,2'],
      ['text/csv', '/b,3'],
      [undefined, 'A'],
      ['application/x-www-form-urlencoded;charset=UTF-8', 'a=1'],
    ]);
  });

  it('leaves cached searches apart', async () => {
    const { client } = await setup({ bodySerializer: withBigInts });
    const search = async id => (await client.Post('/a', { id }, { cacheFor: 1000 })).count;
    expect([await search(1n), await search(2n), await search(1n)]).toEqual([1, 2, 1]);
  });

  it('must not give an object, and what it throws is passed on', async () => {
    const { client } = await setup();
    const error = new Error('mine');
    expect(await failureOf(client.Post('/a', {}, { bodySerializer: data => data }))).toMatchObject(
      refusal(/bodySerializer/),
    );
    expect(await failureOf(client.Post('/a', {}, { bodySerializer: () => Promise.reject(error) }))).toBe(error);
  });
});

describe('params', () => {
  it('may be pairs', async () => {
    const { server, client } = await setup();
    await client.Get('/a', {
      params: [
        ['a', '1'],
        ['b', 'é &'],
        ['a', 2],
      ],
    });
    expect(server.urls()).toEqual(['/a?a=1&b=%C3%A9+%26&a=2']);
  });

  it.each([undefined, { key: 'k' }])('as text keep bytes that are not UTF-8, on a client with %j', async params => {
    const { server, client } = await setup({ params });
    for (const query of ['q=%D6%D0%20#', '?q=%B9%FA']) await client.Get('/a', { params: query });
    expect(server.urls().map(url => url.replace('key=k&', ''))).toEqual(['/a?q=%D6%D0%20%23', '/a?q=%B9%FA']);
  });

  describe.each([
    ['an object', { key: 'k', tag: ['a', 'b'] }],
    ['text', 'key=k&tag=a&tag=b'],
    ['URLSearchParams', new URLSearchParams('key=k&tag=a&tag=b')],
    [
      'pairs',
      [
        ['key', 'k'],
        ['tag', 'a'],
        ['tag', 'b'],
      ],
    ],
  ])('of a client, as %s,', (_name, params) => {
    it.each([
      [undefined, 'key=k&tag=a&tag=b'],
      [{ page: 1, key: undefined }, 'key=k&tag=a&tag=b&page=1'],
      [{ tag: 'c' }, 'key=k&tag=c'],
      [{ tag: null }, 'key=k'],
      ['tag=c&page=1', 'key=k&tag=c&page=1'],
    ])('under %j give %s, in the key too', async (own, query) => {
      const { server, client } = await setup({ params });
      const method = client.Get('/a', { params: own });
      await method;
      expect(server.urls()).toEqual([`/a?${query}`]);
      expect(method.key).toBe(createClient({ baseURL: server.url }).Get('/a', { params: query }).key);
    });

    it("leave a method's object to paramsSerializer and beforeRequest", async () => {
      const paramsSerializer = all =>
        Object.entries(all)
          .map(pair => pair.join('='))
          .join('&');
      const beforeRequest = method => void (method.config.params.shop = 1);
      const { server, client } = await setup({ params, paramsSerializer, beforeRequest });
      await client.Get('/a', { params: { tag: [1, 2] } });
      expect(server.urls()).toEqual(['/a?key=k&tag=1,2&shop=1']);
    });
  });

  it("of a client are neither checked nor dropped by an endpoint's schema", async () => {
    const { server, client } = await setup({ params: { key: 'k', page: 0 } });
    const shape = { page: z.number().default(1) };
    const api = defineApi(client, {
      loose: endpoint('GET /loose', { query: z.object(shape) }),
      strict: endpoint('GET /strict', { query: z.strictObject(shape) }),
      plain: endpoint('GET /plain'),
    });
    await api.loose();
    await api.strict({ query: { page: 2 } });
    await api.plain();
    expect(server.urls()).toEqual(['/loose?key=k&page=1', '/strict?key=k&page=2', '/plain?key=k&page=0']);
  });

  it("of a client may differ between a server and a browser, and a method's may not", async () => {
    const { server, client } = await setup({ params: { key: 'server', tag: 'a' } }, ({ url }) => ({ url }));
    const text = await withRequestScope(async () => {
      await client.Get('/a', { params: { page: 1 } });
      await client.Get('/b', { params: 'tag=a&tag=b' });
      return dehydrate(client);
    });
    const browser = createClient({ baseURL: server.url, params: { key: 'browser', tag: 'a' }, ssr: false });
    hydrate(browser, text);
    expect(await browser.Get('/a', { params: { page: 1 } })).toEqual({ url: '/a?key=server&tag=a&page=1' });
    expect(await browser.Get('/b', { params: 'tag=b' })).toEqual({ url: '/b?key=browser&tag=b' });
  });
});

describe('a base URL', () => {
  it.each([
    ['/v1?key=k', '/a', '/v1/a?key=k&page=1'],
    ['/v1/?key=k#top', 'a?b=c#d', '/v1/a?key=k&b=c&page=1'],
    ['/v1?next=/b/', '', '/v1?next=/b/&page=1'],
    ['/v1', 'users:search', '/v1/users:search?page=1'],
    ['/v1', '/go?to=https://a.test', '/v1/go?to=https://a.test&page=1'],
    ...['HTTPS://a.test/b', '//a.test/b', 'my-app+2://b', 'blob:https://a.test/1', 'data:,b', 'file:/b', 'urn:a:b'].map(
      url => ['/v1?key=k', url, `${url}?page=1`],
    ),
  ])('%s with %s gives %s', async (baseURL, url, expected) => {
    const requestAdapter = request => ({ response: () => request.url, headers() {}, abort() {} });
    expect(await createClient({ baseURL, requestAdapter }).Get(url, { params: { page: 1 } })).toBe(expected);
  });
});

describe('origins', () => {
  const headers = { Authorization: 'a', 'X-Api-Key': 'k', 'Accept-Language': 'de', 'X-App': '1' };
  const ALL = ['authorization', 'x-api-key', 'accept-language', 'x-app'];
  // Node's fetch has `*` for a language of its own.
  const namesAt = server => server.requests.map(request => ALL.filter(name => (request.headers[name] ?? '*') !== '*'));

  it.each([
    ['the client', { headers }],
    ['beforeRequest', { beforeRequest: method => Object.assign(method.config.headers, headers) }],
    ['middleware', { plugins: [{ name: 'sign', middleware: (request, next) => next({ ...request, headers }) }] }],
  ])("keeps the credentials that %s sets to the base URL's origin and those listed", async (_name, options) => {
    const [listed, other] = [await startServer(), await startServer()];
    const { server, client } = await setup({ ...options, origins: [`${listed.url}/`] });
    for (const url of ['/a', `${server.url}/b`, listed.url, other.url]) await client.Get(url);
    expect([server, listed, other].map(namesAt)).toEqual([[ALL, ALL], [ALL], [['accept-language', 'x-app']]]);
  });

  it('holds Authorization back even where `vary` leaves it out', async () => {
    const other = await startServer();
    const { client } = await setup({ headers, origins: [], vary: ['x-api-key'] });
    await client.Get(other.url);
    expect(namesAt(other)).toEqual([['accept-language', 'x-app']]);
  });

  it('lets a credential go that the method, the endpoint or its call was given', async () => {
    const other = await startServer();
    const { client } = await setup({ headers, origins: [] });
    const own = { headers: { authorization: 'mine' } };
    const api = defineApi(client, {
      fixed: endpoint(`GET ${other.url}/b`, own),
      open: endpoint(`GET ${other.url}/c`),
      checked: endpoint(`GET ${other.url}/d`, { headers: z.object({ authorization: z.string().default('mine') }) }),
    });
    for (const method of [client.Get(other.url, own), api.fixed(), api.open(own), api.checked()]) await method;
    expect(other.requests.map(request => [request.headers.authorization, request.headers['x-api-key']])).toEqual(
      Array(4).fill(['mine', undefined]),
    );
  });

  it("are trusted by auth, and auth's own get its header", async () => {
    const others = [await startServer(), await startServer(), await startServer()];
    const plugins = [auth({ token: 't', origins: [others[1].url] })];
    const { client } = await setup({ origins: [others[0].url], headers: { 'X-Api-Key': 'k' }, plugins });
    for (const { url } of others) await client.Get(url);
    expect(others.flatMap(namesAt)).toEqual([['authorization', 'x-api-key'], ['authorization'], []]);
  });

  it('when left out, lets credentials go anywhere, and warns once', async () => {
    const warn = muteConsole('warn');
    const other = await startServer();
    const { server, client } = await setup({ headers });
    await client.Get(`${server.url}/a`);
    expect(warn).not.toHaveBeenCalled();
    for (const path of ['/a', '/b']) await client.Get(other.url + path);
    expect(namesAt(other)).toEqual([ALL, ALL]);
    expect(warn.mock.calls).toEqual([[expect.stringContaining('`origins`')]]);
  });
});

describe('what fetch refuses', () => {
  it.each([
    ['a body on a GET', { data: { a: 1 } }],
    ['an unknown mode', { mode: 'nonsense' }],
    ['a cache mode that needs another mode', { cache: 'only-if-cached' }],
    ['a verb that no-cors does not allow', { method: 'PUT', mode: 'no-cors' }],
    ['a header that is its own to set', { headers: { 'Transfer-Encoding': 'chunked' } }],
    ['a control character in a header', { headers: { 'X-A': '\x7f' } }],
    ['a stream that is to be kept alive', { method: 'PUT', data: Readable.from(['a']), keepalive: true }],
    ['a URL that does not parse', { url: 'http://' }],
    ['a scheme that it does not know', { url: 'my-app://a' }],
  ])('is a request error, which is not retried and invalidates nothing: %s', async (_name, config) => {
    const onRetry = vi.fn();
    const { server, client } = await setup({ plugins: [retry(), { name: 'spy', onRetry }] });
    const read = client.Get('/read', { hitSource: 'refused' });
    await read;
    expect(await failureOf(client.Request({ url: '/a', name: 'refused', ...config }))).toMatchObject({
      kind: 'request',
    });
    await read;
    expect([server.urls(), onRetry.mock.calls]).toEqual([['/read'], []]);
  });

  it('is reported without the password in its URL', async () => {
    const { server, client } = await setup();
    const error = await failureOf(client.Get(server.url.replace('//', '//me:secret@')));
    expect([error.kind, `${error.message} ${error.cause}`]).toEqual(['request', expect.not.stringContaining('secret')]);
  });

  it.each(['getaddrinfo ENOTFOUND unlocked.test', 'connect ETIMEDOUT keepalive.test', 'blocked by the proxy'])(
    'does not include "%s"',
    async message => {
      const fetch = () => Promise.reject(new TypeError('fetch failed', { cause: new Error(message) }));
      const client = createClient({ requestAdapter: adapterFetch({ fetch }) });
      expect(await failureOf(client.Get('/a'))).toMatchObject({ kind: 'network' });
    },
  );
});

describe('a media type', () => {
  const TEXT = '{"name":"Zoë"}';
  const DATA = JSON.parse(TEXT);

  it.each([
    ['application/gzip; name="x.json.gz"', expect.any(Blob)],
    ['image/png; name=a+xml', expect.any(Blob)],
    ['text/plain; name="a, application/json"', TEXT],
    ['text/plain; name=x.json', TEXT],
    ['Application/JSON ; Charset="UTF-8"', DATA],
    ['application/json; charset=utf8mb4', DATA],
    ['application/json; charset=', DATA],
    ['application/json; name="a;charset=utf-16"', DATA],
    ['application/json; x-charset=utf-16', DATA],
    ['application/problem+json; profile="a\\"b"', DATA],
    [['text/html', 'application/json'], DATA],
    [['text/html; charset=iso-8859-1', 'application/json'], DATA],
    [['text/plain; charset=iso-8859-1', 'text/plain'], '{"name":"ZoÃ«"}'],
    [['application/json', '*/*'], DATA],
  ])('%j is read by its essence and its charset', async (type, expected) => {
    const { client } = await setup({}, () => new Reply(200, TEXT, { 'content-type': type }));
    expect(await client.Get('/a')).toEqual(expected);
  });

  it('is missed, with a decode error, by a form that has no content', async () => {
    const { client } = await setup({}, () => new Reply(204));
    expect(await failureOf(client.Get('/a', { responseType: 'formData' }))).toMatchObject({ kind: 'decode' });
  });
});

describe.each([
  ['alone', []],
  ['under retry', [retry()]],
])("a write with redirect: 'manual', %s,", (_name, plugins) => {
  it.each([...[301, 302, 303, 307, 308].map(status => [status, 2]), [304, 1], [409, 1]])(
    'rejects with %i, after which its read has been fetched %i times',
    async (status, count) => {
      const { client } = await setup({ plugins }, request =>
        request.method === 'GET' ? request.count : new Reply(status, undefined, { location: '/done' }),
      );
      const api = defineApi(client, { write: endpoint('PUT /b', { redirect: 'manual' }) });
      const read = client.Get('/a', { hitSource: 'write' });
      await read;
      expect(await failureOf(api.write())).toMatchObject({ kind: 'http', status });
      expect(await read).toBe(count);
    },
  );
});

describe('Retry-After', () => {
  describe.each(['UTC', 'Asia/Tokyo', 'America/Los_Angeles'])('in %s', zone => {
    it.each([
      ['90', 90_000],
      ['Wed, 06 Nov 2030 08:01:30 GMT', 90_000],
      ['Wednesday, 06-Nov-30 08:01:30 GMT', 90_000],
      ['Wed Nov  6 08:01:30 2030', 90_000],
      ['Wed, 06 Nov 2030 10:01:30 +0200', 90_000],
      ['Sunday, 06-Nov-94 08:49:37 GMT', 7],
      ['-5', 7],
      ['soon', 7],
    ])('%s is a wait of %i ms', async (asked, expected) => {
      vi.stubEnv('TZ', zone);
      onTestFinished(() => void vi.unstubAllEnvs());
      fakeClock();
      vi.setSystemTime(Date.UTC(2030, 10, 6, 8));
      const { promise, resolve } = deferred();
      const plugins = [retry({ backoff: { delay: 7, endQuiver: 0 } }), { name: 'spy', onRetry: resolve }];
      const { client } = await setup({ plugins }, () => new Reply(503, '', { 'retry-after': asked }));
      void client.Get('/a').result();
      expect(await promise).toMatchObject({ retryDelay: expected });
    });
  });

  it.each([
    { headers: { 'retry-after': '60' } },
    { headers: 'none' },
    { headers: { get: () => 60 } },
    { headers: { get: () => expect.fail() } },
    Object.create(null),
    'text',
    null,
  ])("is not missed in an app's own error (%#)", async error => {
    const transform = ({ count }) => (count < 3 ? Promise.reject(error) : count);
    const { client } = await setup();
    expect(await retryOnServer(client.Get('/a', { transform }), { retry: 2, backoff: { delay: 1 } })).toBe(3);
  });
});
