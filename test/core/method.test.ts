import fc from 'fast-check';
import { createClient, Method } from 'reqwell';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Reply, until } from '../support/server.ts';
import { failureOf, quiet, setup } from '../support/setup.ts';

describe('a method', () => {
  it('sends nothing until it is awaited', async () => {
    const { client, server } = await setup();
    const method = client.Get('/a', { meta: { note: 1 } });
    await quiet();
    expect(server.requests).toEqual([]);
    expect(method).toBeInstanceOf(Method);
    expect(method).toMatchObject({ type: 'GET', url: '/a', baseURL: server.url, meta: { note: 1 } });
    expect([await method, method.fromCache]).toEqual([{ count: 1 }, false]);
    expect([await method, method.fromCache]).toEqual([{ count: 1 }, true]);
    expect([await method.send(true), method.fromCache]).toEqual([{ count: 2 }, false]);
  });

  it('exists for each verb', async () => {
    const { client, server } = await setup();
    for (const verb of ['Get', 'Head', 'Options']) await client[verb]('/', { params: { verb } });
    for (const verb of ['Post', 'Put', 'Patch', 'Delete']) await client[verb]('/', [1], { params: { verb } });
    await client.Request({ url: '/', method: 'put', data: [2], params: { verb: 'Put' } });
    await client.Request({ url: '/', params: { verb: 'get' } });
    expect(server.requests.every(({ method, query }) => method === query.verb.toUpperCase())).toBe(true);
    expect(server.requests.map(({ body }) => body)).toEqual(['', '', '', '[1]', '[1]', '[1]', '[1]', '[2]', '']);
  });

  it('has catch and finally', async () => {
    const { client } = await setup({}, () => new Reply(500));
    const onSettled = vi.fn();
    expect(await client.Get('/').catch(error => error.status)).toBe(500);
    await failureOf(client.Get('/').finally(onSettled));
    expect(onSettled).toHaveBeenCalledOnce();
  });

  it('is a value that later edits of its arguments do not change', async () => {
    const { client, server } = await setup();
    const params = { page: 1 };
    const data = { tags: ['a'] };
    const method = client.Post('/', data, { params });
    params.page = 2;
    data.tags.push('b');
    await method;
    expect(server.requests[0]).toMatchObject({ url: '/?page=1', body: '{"tags":["a"]}' });
  });

  it('caches what transform returns', async () => {
    const { client } = await setup();
    const transform = vi.fn(async (body, headers) => [body.count, headers.get('content-type')]);
    await client.Get('/', { transform });
    expect(await client.Get('/', { transform })).toEqual([1, 'application/json']);
    expect(transform).toHaveBeenCalledOnce();
  });

  it("passes fetch's options on, the method's over the client's", async () => {
    const fetch = vi.fn(async () => Response.json(1));
    vi.stubGlobal('fetch', fetch);
    const client = createClient({ credentials: 'include', redirect: 'error' });
    await client.Get('/a', { redirect: 'manual', credentials: undefined }).finally(() => vi.unstubAllGlobals());
    expect(fetch).toHaveBeenCalledWith('/a', expect.objectContaining({ credentials: 'include', redirect: 'manual' }));
  });

  it('reports download progress', async () => {
    const { client } = await setup({}, () => new Reply(200, 'x'.repeat(200_000), { 'content-length': 200_000 }));
    const method = client.Get('/');
    const seen = [];
    const removed = vi.fn();
    method.onDownload(progress => seen.push(progress));
    method.onDownload(removed)();
    await method;
    expect(seen.length).toBeGreaterThan(1);
    expect(seen.at(-1)).toEqual({ loaded: 200_000, total: 200_000 });
    expect(removed).not.toHaveBeenCalled();
  });
});

describe('the key', () => {
  const client = createClient({ baseURL: '/api' });
  const reversed = value =>
    Array.isArray(value)
      ? value.map(reversed)
      : value && typeof value === 'object'
        ? Object.fromEntries(
            Object.entries(value)
              .map(([name, part]) => [name, reversed(part)])
              .reverse(),
          )
        : value;

  it('does not depend on the order of properties', () => {
    const params = fc.dictionary(fc.string({ minLength: 1 }), fc.oneof(fc.string(), fc.array(fc.integer())));
    fc.assert(
      fc.property(params, fc.jsonValue(), (query, body) => {
        const one = client.Post('/a', body, { params: query, headers: { A: '1', b: '2' } });
        const other = client.Post('/a', reversed(body), { params: reversed(query), headers: { B: '2', a: '1' } });
        expect(one.key).toBe(other.key);
      }),
      { seed: 1 },
    );
  });

  it('differs for any two different bodies', () => {
    fc.assert(
      fc.property(fc.jsonValue({ maxDepth: 0 }), fc.jsonValue({ maxDepth: 1 }), (one, other) => {
        fc.pre(JSON.stringify(one) !== JSON.stringify(other));
        expect(client.Post('/a', [one]).key).not.toBe(client.Post('/a', [other]).key);
      }),
      { seed: 1 },
    );
    const keys = Array.from({ length: 50_000 }, (_key, id) => client.Post('/a', { id }).key);
    expect(new Set(keys).size).toBe(keys.length);
  });

  it('covers every part of the request', () => {
    const keys = [
      client.Get('/a'),
      client.Head('/a'),
      client.Get('/b'),
      createClient({ baseURL: '/other' }).Get('/a'),
      client.Get('/a', { params: { id: [1, 2] } }),
      client.Get('/a', { params: { id: [2, 1] } }),
      client.Get('/a', { headers: { a: '1' } }),
      client.Get('/a', { headers: { a: '2' } }),
      client.Get('/a', { responseType: 'text' }),
      client.Post('/a'),
      client.Post('/a', 0),
      client.Post('/a', '0'),
      client.Post('/a', new Date(0)),
      client.Post('/a', new Date(1)),
      client.Post('/a', new URLSearchParams('a=1')),
      client.Post('/a', new URLSearchParams('a=2')),
    ].map(method => method.key);
    expect(new Set(keys).size).toBe(keys.length);
  });

  it('holds no header or body in clear', () => {
    expect(client.Post('/a', { password: 'secret' }, { headers: { Authorization: 'secret' } }).key).not.toMatch(
      /secret/,
    );
  });

  it('can be given or written', async () => {
    const { client: own } = await setup();
    await own.Get('/a', { key: 'mine' });
    const other = own.Get('/b');
    other.key = 'mine';
    await other;
    expect(other.fromCache).toBe(true);
  });
});

describe('beforeRequest', () => {
  it('may be async, and edits a copy', async () => {
    const { client, server } = await setup({
      async beforeRequest(method) {
        await Promise.resolve();
        method.config.headers['X-Id'] = `${method.config.headers['X-Id']}!`;
        method.config.params.extra = 1;
        method.data.tags.push('b');
        method.meta.seen = true;
      },
    });
    const config = { headers: { 'X-Id': 'a' }, params: {}, meta: {} };
    const method = client.Post('/', { tags: ['a'] }, config);
    await method;
    await method;
    expect(server.requests[1]).toMatchObject({
      url: '/?extra=1',
      body: '{"tags":["a","b"]}',
      headers: { 'x-id': 'a!' },
    });
    expect(config).toEqual({ headers: { 'X-Id': 'a' }, params: {}, meta: {} });
    expect(method.data).toEqual({ tags: ['a'] });
  });

  it("leaves the caller's FormData as it was", async () => {
    const { client, server } = await setup({ beforeRequest: method => method.data.append('csrf', 'abc') });
    const form = new FormData();
    await client.Post('/', form);
    expect(server.requests[0].body).toContain('abc');
    expect([...form]).toEqual([]);
  });

  it('can abort the send', async () => {
    const { client, server } = await setup({ beforeRequest: method => method.abort() });
    expect((await failureOf(client.Get('/'))).kind).toBe('abort');
    await quiet();
    expect(server.requests).toEqual([]);
  });
});

describe('responded', () => {
  it('replaces the status check and the decoding', async () => {
    const responded = async response => [response.status, await response.text()];
    const { client } = await setup({ responded }, () => new Reply(404, 'gone'));
    expect(await client.Get('/')).toEqual([404, 'gone']);
  });

  it('recovers through onError, without caching', async () => {
    const onError = vi.fn((error, method) => (method.url === '/recover' ? error.status : undefined));
    const { client, server } = await setup({ responded: { onError } }, () => new Reply(500));
    expect([await client.Get('/recover'), await client.Get('/recover')]).toEqual([500, 500]);
    expect(server.count('/recover')).toBe(2);
    expect((await failureOf(client.Get('/other'))).status).toBe(500);
  });

  it('calls onComplete after a success, a cache hit and a failure', async () => {
    const onComplete = vi.fn();
    const { client } = await setup({ responded: { onComplete } }, ({ path }) => (path === '/bad' ? new Reply(500) : 1));
    await client.Get('/');
    await client.Get('/');
    await failureOf(client.Get('/bad'));
    expect(onComplete.mock.calls.map(([method]) => method.url)).toEqual(['/', '/', '/bad']);
  });

  it('still lets a method report progress', async () => {
    const { client } = await setup({ responded: response => response.json() }, () => 'abc');
    const method = client.Get('/');
    const listener = vi.fn();
    method.onDownload(listener);
    expect(await method).toBe('abc');
    expect(listener).toHaveBeenLastCalledWith({ loaded: 5, total: 5 });
  });
});

describe('a custom request adapter', () => {
  const hanging = abort => () => ({
    response: () => new Promise(() => {}),
    headers: () => new Promise(() => {}),
    abort,
  });

  it('gets the elements, and its response is passed on as it is', async () => {
    const requestAdapter = vi.fn(() => ({
      response: async () => ({ status: 500 }),
      headers: async () => ({ etag: 'a' }),
      abort() {},
      onUpload: report => report(1, 2),
      onDownload: report => report(3, 4),
    }));
    const client = createClient({ baseURL: '/api', requestAdapter });
    const method = client.Post('/a', { b: 1 }, { params: { c: 2 }, transform: (body, headers) => [body, headers] });
    const progress = [];
    method.onUpload(each => progress.push(['up', each]));
    method.onDownload(each => progress.push(['down', each]));
    expect(await method).toEqual([{ status: 500 }, { etag: 'a' }]);
    expect(requestAdapter).toHaveBeenCalledWith(
      expect.objectContaining({
        url: '/api/a?c=2',
        type: 'POST',
        headers: { 'Content-Type': 'application/json' },
        data: '{"b":1}',
      }),
      expect.any(Method),
    );
    expect(progress).toEqual([
      ['up', { loaded: 1, total: 2 }],
      ['down', { loaded: 3, total: 4 }],
    ]);
  });

  it('times out even if it ignores abort', async () => {
    const abort = vi.fn();
    const error = await failureOf(createClient({ requestAdapter: hanging(abort), timeout: 5 }).Get('/'));
    expect(error).toMatchObject({ kind: 'timeout', message: expect.stringContaining('network timeout') });
    expect(abort).toHaveBeenCalledOnce();
  });

  it('is aborted even if it ignores abort', async () => {
    const abort = vi.fn();
    const requestAdapter = vi.fn(hanging(abort));
    const method = createClient({ requestAdapter }).Get('/');
    const failure = failureOf(method.send());
    await until(() => expect(requestAdapter).toHaveBeenCalled());
    method.abort();
    expect((await failure).kind).toBe('abort');
    expect(abort).toHaveBeenCalledOnce();
  });
});

describe('a key that has been read many times', () => {
  it.each([
    ['url', method => (method.url = '/b')],
    ['verb', method => (method.type = 'HEAD')],
    ['base URL', method => (method.baseURL = '/v2')],
    ['body', method => (method.data = 'text')],
    ['value of a param', method => (method.config.params.page = 2)],
    ['new param', method => (method.config.params.size = 2)],
    ['lost param', method => delete method.config.params.page],
    ['params', method => (method.config.params = 'page=2')],
    ['header', method => (method.config.headers.a = 'b')],
    ['response type', method => (method.config.responseType = 'text')],
  ])('follows an edit: %s', (_name, edit) => {
    const [often, never] = [1, 2].map(() => createClient().Get('/a', { params: { page: 1 } }));
    const before = [often.key, often.key, often.key];
    for (const method of [often, never]) edit(method);
    expect(often.key).toBe(never.key);
    expect(before).not.toContain(often.key);
  });
});

it('resolves with the data where a library has replaced the global Promise', async () => {
  const { client } = await setup();
  onTestFinished(() => void vi.unstubAllGlobals());
  vi.stubGlobal('Promise', class extends Promise {});
  const method = client.Get('/');
  const [data] = [await method, await method.result()];
  expect(data).toEqual({ count: 1 });
});
