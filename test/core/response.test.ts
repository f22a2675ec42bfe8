import { inspect } from 'node:util';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { adapterFetch, createClient, RequestError } from 'reqwell';
import { describe, expect, it } from 'vitest';
import { Reply, until } from '../support/server.ts';
import { countResponses, failureOf, fakeTimers, setup } from '../support/setup.ts';

const JSON_TYPE = 'application/json';
const utf16 = text => Buffer.from(`\uFEFF${text}`, 'utf16le');

const answer = async (type, body, config?, status = 200, headers = {}) => {
  const { client } = await setup(
    {},
    () => new Reply(status, body, { ...(type && { 'content-type': type }), ...headers }),
  );
  return client.Get('/', config);
};

describe('decoding', () => {
  it.each([
    ['json', [1]],
    ['arrayBuffer', new TextEncoder().encode('[1]').buffer],
  ])('reads as %s no more than a chunk that is part of a larger buffer', async (responseType, expected) => {
    const chunk = new TextEncoder().encode('xx[1]xx').subarray(2, 5);
    const fetch = async () => new Response(ReadableStream.from([chunk]));
    const client = createClient({ requestAdapter: adapterFetch({ fetch }) });
    expect(await client.Get('/', { responseType })).toStrictEqual(expected);
  });

  it.each([
    ['JSON', JSON_TYPE, '{"a":"é"}', { a: 'é' }],
    ['+json in any case', 'Application/Problem+JSON', '[1]', [1]],
    ['odd spacing', 'application/json ;  charset = "UTF-8"', '"é"', 'é'],
    ['a repeated type', [JSON_TYPE, `${JSON_TYPE}; charset=utf-8`], '[1]', [1]],
    ['text', 'text/plain', '[1]', '[1]'],
    ['XML', 'application/xml', '<a/>', '<a/>'],
    ['lines of JSON', 'application/x-ndjson', '1\n2', '1\n2'],
    ['JSON with no type', undefined, '[1]', [1]],
    ['text with no type', undefined, 'hello', 'hello'],
    ['an empty body', JSON_TYPE, '', undefined],
    ['a UTF-8 mark', JSON_TYPE, '\uFEFF["é"]', ['é']],
    ['a mark alone', JSON_TYPE, '\uFEFF', undefined],
    ['UTF-16LE', JSON_TYPE, utf16('["é"]'), ['é']],
    ['UTF-16BE', JSON_TYPE, utf16('["é"]').swap16(), ['é']],
    ['a mark over a charset', `${JSON_TYPE}; charset=iso-8859-1`, '\uFEFF["é"]', ['é']],
    ['windows-1252', `${JSON_TYPE}; charset=windows-1252`, Buffer.from([0x22, 0x80, 0xe9, 0x22]), '€é'],
    ['Shift JIS', 'text/plain; charset=Shift_JIS', Buffer.from([0x82, 0xa0]), 'あ'],
  ])('reads %s', async (_name, type, body, expected) => {
    expect(await answer(type, body)).toEqual(expected);
  });

  it('gives any other type as a Blob', async () => {
    const blob = await answer('image/png', 'abc');
    expect([blob.type, await blob.text()]).toEqual(['image/png', 'abc']);
    expect(await answer('application/vnd.openxmlformats-officedocument.wordprocessingml.document', 'a')).toBeInstanceOf(
      Blob,
    );
    expect(await answer('application/vnd.oasis.opendocument.text', 'a')).toBeInstanceOf(Blob);
  });

  it('reads gzip, redirects, 204, 205 and HEAD', async () => {
    expect(await answer(JSON_TYPE, gzipSync('[1]'), {}, 200, { 'content-encoding': 'gzip' })).toEqual([1]);
    for (const status of [204, 205]) expect(await answer(JSON_TYPE, undefined, {}, status)).toBeUndefined();
    const { client } = await setup({}, ({ path }) =>
      path === '/old' ? new Reply(302, '', { location: '/new' }) : path,
    );
    expect([await client.Get('/old'), await client.Head('/new')]).toEqual(['/new', undefined]);
  });

  it('obeys responseType', async () => {
    expect(await answer('text/plain', '[1]', { responseType: 'json' })).toEqual([1]);
    expect(await answer(JSON_TYPE, '[1]', { responseType: 'text' })).toBe('[1]');
    expect(await (await answer(JSON_TYPE, '[1]', { responseType: 'blob' })).text()).toBe('[1]');
    expect((await answer(JSON_TYPE, '[1]', { responseType: 'arrayBuffer' })).byteLength).toBe(3);
    expect((await answer('application/x-www-form-urlencoded', 'a=1', { responseType: 'formData' })).get('a')).toBe('1');
    expect(await new Response(await answer(JSON_TYPE, '[1]', { responseType: 'stream' })).text()).toBe('[1]');
    expect(await (await answer(JSON_TYPE, '[1]', { responseType: 'response' })).json()).toEqual([1]);
  });

  it('uses responseParser', async () => {
    expect(await answer(JSON_TYPE, '12345678901234567890', { responseParser: BigInt })).toBe(12345678901234567890n);
  });

  it('gives any JSON back, however it is encoded and cut into chunks', () =>
    fc.assert(
      fc.asyncProperty(
        fc.jsonValue({ stringUnit: 'grapheme' }),
        fc.boolean(),
        fc.integer({ min: 1, max: 9 }),
        async (value, wide, size) => {
          const bytes = wide ? utf16(JSON.stringify(value)) : Buffer.from(JSON.stringify(value));
          const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_chunk, at) =>
            bytes.subarray(at * size, (at + 1) * size),
          );
          const fetch = async () =>
            new Response(ReadableStream.from(chunks), { headers: { 'content-type': JSON_TYPE } });
          expect(await createClient({ requestAdapter: adapterFetch({ fetch }) }).Get('/')).toEqual(
            JSON.parse(JSON.stringify(value)),
          );
        },
      ),
      { seed: 1 },
    ));

  it.each([
    ['an HTML page', '<!doctype html><title>Sign in', /not valid JSON.*starts: <!doctype html>/],
    ['cut-off JSON', '{"a":[1,', /end of JSON.*starts: \{"a":\[1,$/],
    ['bytes that are not UTF-8', Buffer.from('"café"', 'latin1'), /not valid for encoding utf-8.*starts: "caf/],
    ['deep nesting', '['.repeat(100_000) + ']'.repeat(100_000), /nested over 512/],
  ])('names the cause for %s', async (_name, body, message) => {
    expect(await failureOf(answer(JSON_TYPE, body))).toMatchObject({
      kind: 'decode',
      status: 200,
      message: expect.stringMatching(message),
    });
    expect(await failureOf(answer(JSON_TYPE, body, {}, 502))).toMatchObject({ kind: 'http', status: 502 });
  });

  it('stops reading text at maxResponseBytes', async () => {
    const { client, server } = await setup({ maxResponseBytes: 10 }, ({ response }) => {
      response.writeHead(200, { 'content-type': JSON_TYPE }).write('"and it never ends');
    });
    expect(await failureOf(client.Get('/'))).toMatchObject({
      kind: 'decode',
      message: expect.stringContaining('maxResponseBytes'),
    });
    await until(() => expect(server.requests[0].wasAborted).toBe(true));
    expect((await answer('image/png', 'x'.repeat(20), { maxResponseBytes: 10 })).size).toBe(20);
  });
});

describe('errors', () => {
  it('carries the status, the headers and the decoded body', async () => {
    const error = await failureOf(answer(JSON_TYPE, '{"why":"no"}', { responseType: 'blob' }, 403, { 'x-id': '7' }));
    expect(error).toBeInstanceOf(RequestError);
    expect(error).toMatchObject({ kind: 'http', status: 403, body: { why: 'no' }, message: 'GET /: status 403' });
    expect([error.headers.get('x-id'), error.method.url]).toEqual(['7', '/']);
  });

  it('is a network error when the connection fails or breaks', async () => {
    const { client, server } = await setup({}, ({ response }) => {
      response.writeHead(200, { 'content-length': 100 }).write('[1', () => response.destroy());
    });
    expect(await failureOf(client.Get('/'))).toMatchObject({ kind: 'network', cause: expect.any(Error) });
    await server.close();
    expect(await failureOf(client.Get('/'))).toMatchObject({ kind: 'network', cause: expect.any(Error) });
  });

  it.each([{}, { responded: response => response.json() }])(
    'times out on a body that stalls, with %o',
    async options => {
      const { client, server } = await setup(
        { timeout: 100, ...options },
        ({ response }) => void response.writeHead(200).write('['),
      );
      const [timers, responses] = [fakeTimers(), countResponses()];
      const failure = failureOf(client.Get('/'));
      await timers.until(() => expect(responses()).toBe(1));
      timers.advance(100);
      expect(await failure).toMatchObject({
        kind: 'timeout',
        message: expect.stringContaining('network timeout'),
      });
      await until(() => expect(server.requests[0].wasAborted).toBe(true));
    },
  );

  it('aborts through a signal, before or after sending', async () => {
    const { client, server } = await setup();
    expect(await failureOf(client.Get('/', { signal: AbortSignal.abort('why') }))).toMatchObject({
      kind: 'abort',
      cause: 'why',
    });
    server.hold();
    const controller = new AbortController();
    const failure = failureOf(client.Get('/', { signal: controller.signal }));
    const request = await server.request(1);
    controller.abort();
    expect((await failure).kind).toBe('abort');
    await until(() => expect(request.wasAborted).toBe(true));
    expect(server.requests).toHaveLength(1);
  });

  it.each(['beforeRequest', 'responded', 'transform', 'responseParser', 'paramsSerializer'])(
    'passes on what %s throws',
    async name => {
      const mine = new Error('mine');
      const callback = {
        [name]: () => {
          throw mine;
        },
      };
      const { client } = await setup(name === 'transform' ? {} : callback);
      expect(await failureOf(client.Get('/', name === 'transform' ? callback : {}))).toBe(mine);
    },
  );

  it('prints no credentials', async () => {
    const { client } = await setup({ headers: { Authorization: 'secret' } }, () => new Reply(500));
    const error = await failureOf(
      client.Post('/a?key=secret', { password: 'secret' }, { params: { token: 'secret' } }),
    );
    expect(inspect(error, { depth: 9 }) + JSON.stringify(error)).not.toContain('secret');
  });
});

describe('an error body that does not decode', () => {
  const refuse = () => {
    throw new Error('unreadable');
  };

  it.each([
    ['is not the JSON that it claims', '<h1>Bad gateway</h1>', {}, '<h1>Bad gateway</h1>'],
    ['is not the UTF-8 that it claims', Buffer.from('{"a":"café"}', 'latin1'), {}, '{"a":"caf\ufffd"}'],
    ["the app's parser refuses", '{"a":1}', { responseParser: refuse }, '{"a":1}'],
    ['is long', 'x'.repeat(100_000), {}, 'x'.repeat(8192)],
  ])('keeps the start of a text that %s', async (_name, text, config, body) => {
    expect(await failureOf(answer(JSON_TYPE, text, config, 502))).toMatchObject({ kind: 'http', status: 502, body });
  });
});

describe('the status of a cached answer', () => {
  it('is that of its response, in memory and after a reload', async () => {
    const options = { l2Cache: new Map(), cacheFor: { GET: { mode: 'restore' } } };
    const { client, server } = await setup(options, () => new Reply(202, { job: 1 }));
    await client.Get('/');
    for (const each of [client, createClient({ ...options, baseURL: server.url })])
      expect(await each.Get('/').result()).toMatchObject({ fromCache: true, status: 202 });
  });
});
