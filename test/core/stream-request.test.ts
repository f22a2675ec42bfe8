import { adapterFetch, createAlova, createClient, queryCache } from 'reqwell';
import { defineApi, endpoint } from 'reqwell/api';
import { auth, metrics, retry, throttle } from 'reqwell/plugins';
import { stream } from 'reqwell/stream';
import { describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { Reply, until } from '../support/server.ts';
import { quiet, setup } from '../support/setup.ts';
import { dataOf, events, held, inTurn, iterate, lines, outcomeOf, read, untilClosed } from '../support/streams.ts';

describe('the request of a stream', () => {
  it('has the base URL, the params, the body and what `beforeRequest` adds', async () => {
    const beforeRequest = method => void (method.config.headers['x-trace'] = method.config.name);
    const { client, server } = await setup({ beforeRequest }, () => events('data: a\n\n'));
    const method = client.Post('/chat', { prompt: 'Hi' }, { name: 'ask', params: { model: 1 } });
    expect(await dataOf(stream(method))).toEqual(['a']);
    expect(server.requests).toMatchObject([
      {
        url: '/chat?model=1',
        body: '{"prompt":"Hi"}',
        headers: { 'x-trace': 'ask', 'content-type': 'application/json' },
      },
    ]);
    expect(method.config).toMatchObject({ headers: {}, plugins: [] });
    expect(method.config.responseType).toBeUndefined();
  });

  it('is sent by each loop, and not before', async () => {
    const { client, server } = await setup({}, ({ count }) => lines(`${count}`));
    const messages = stream(client.Get('/count'));
    await iterate(messages).return();
    await quiet();
    expect(server.requests).toEqual([]);
    expect([await dataOf(messages), await dataOf(messages)]).toEqual([[1], [2]]);
  });

  it('is signed by `auth`, and replayed after its refresh', async () => {
    let token = 'old';
    const plugins = [auth({ token: () => token, refresh: () => void (token = 'new') })];
    const { client, server } = await setup({ plugins }, inTurn(new Reply(401), events('data: a\n\n')));
    expect(await dataOf(stream(client.Post('/chat')))).toEqual(['a']);
    expect(server.requests.map(({ headers }) => headers.authorization)).toEqual(['Bearer old', 'Bearer new']);
  });

  it('is over for plugins at its headers, so that it holds no place in `throttle`', async () => {
    const onMetric = vi.fn();
    const plugins = [throttle({ concurrency: 1 }), metrics(onMetric)];
    const { client } = await setup({ plugins }, inTurn(held('data: a\n\n'), 'plain'));
    await iterate(stream(client.Get('/feed'))).next();
    expect(onMetric.mock.calls).toMatchObject([[{ status: 200, attempts: 1, source: 'network' }]]);
    expect(await client.Get('/other')).toBe('plain');
  });

  it('is tried again by `retry` until it has its headers', async () => {
    const plugins = [retry({ backoff: { delay: 1 } })];
    const { client } = await setup({ plugins }, inTurn(new Reply(503, { busy: true }), lines('1\n')));
    expect(await dataOf(stream(client.Get('/export')))).toEqual([1]);
  });

  it('may be answered by middleware', async () => {
    const mock = { name: 'mock', middleware: () => new Response('1\n2') };
    const client = createClient({ plugins: [mock] });
    expect(await dataOf(stream(client.Get('/export'), { format: 'ndjson' }))).toEqual([1, 2]);
  });

  it.each([404, 500])('fails with the usual error for the status %i', async status => {
    const { client, server } = await setup({}, () => new Reply(status, { reason: 'No' }));
    for (const method of [client.Get('/feed'), client.Post('/chat')]) {
      const { error } = await outcomeOf(stream(method));
      expect(error).toMatchObject({ name: 'RequestError', kind: 'http', status, body: { reason: 'No' } });
    }
    expect(server.requests).toHaveLength(2);
  });

  it('is never cached or shared, with another stream or with a plain send', async () => {
    const { client, server } = await setup({ shareRequest: 'cancel' }, ({ count }) => lines(`${count}`));
    const method = client.Get('/count', { responseType: 'text' });
    const [one, other, plain] = await Promise.all([dataOf(stream(method)), dataOf(stream(method)), method]);
    expect(new Set([...one, ...other, Number(plain)])).toEqual(new Set([1, 2, 3]));
    expect(await dataOf(stream(method))).toEqual([4]);
    expect(await queryCache(method)).toBe(plain);
    expect(server.requests).toHaveLength(4);
  });

  it('leaves the method itself for matchers to find', async () => {
    const { client } = await setup({}, held('data: a\n\n'));
    const method = client.Get('/feed', { name: 'feed' });
    const messages = iterate(stream(method));
    await messages.next();
    const found = client.snapshots.match('feed');
    expect(found.map(each => each === method)).toEqual([true]);
    found[0].abort();
    await expect(messages.next()).rejects.toMatchObject({ kind: 'abort' });
  });

  it('works with the client of an alova app', async () => {
    const { server } = await setup({}, held('data: a\n\n'));
    const alova = createAlova({ baseURL: server.url, requestAdapter: adapterFetch(), responded: raw => raw.json() });
    for await (const { data } of stream(alova.Post('/chat', { prompt: 'Hi' }))) if (data === 'a') break;
    expect(server.requests).toMatchObject([{ body: '{"prompt":"Hi"}' }]);
    await untilClosed(server.requests[0]);
  });

  it('needs an adapter that gives a Response', async () => {
    const transfer = { response: () => ({ data: 'a' }), headers: () => ({}), abort: vi.fn() };
    const { error } = await outcomeOf(stream(createClient({ requestAdapter: () => transfer }).Get('/feed')));
    expect(error).toMatchObject({ kind: 'decode', message: expect.stringContaining('Use adapterFetch') });
    expect(transfer.abort).toHaveBeenCalled();
  });
});

describe('`transform`', () => {
  it('gets the data of each message', async () => {
    const { client } = await setup({}, () => lines('1\n2\n'));
    const transform = (body, headers, status) => `${body * 2} ${headers.get('content-type')} ${status}`;
    expect(await dataOf(stream(client.Get('/numbers', { transform })))).toEqual([
      '2 application/x-ndjson 200',
      '4 application/x-ndjson 200',
    ]);
  });

  it("holds each message to an endpoint's schema", async () => {
    const { client } = await setup({}, () => lines('1\n"two"\n'));
    const api = defineApi(client, { numbers: endpoint('GET /numbers', { response: z.number() }) });
    expect(await outcomeOf(stream(api.numbers()))).toMatchObject({ data: [1], error: { kind: 'validation' } });
  });

  it('ends the stream with what it throws, be that a network error of its own', async () => {
    const { client, server } = await setup({}, held('data: a\n\n'));
    const failure = Object.assign(new Error('Mine'), { kind: 'network' });
    const { error } = await outcomeOf(stream(client.Get('/feed', { transform: () => Promise.reject(failure) })));
    expect(error).toBe(failure);
    expect(server.requests).toHaveLength(1);
  });
});

describe('`responded`', () => {
  it('is not given the body, and hears once that the stream is complete', async () => {
    const responded = { onSuccess: vi.fn(response => response.json()), onComplete: vi.fn() };
    const { client, server } = await setup({ responded }, held('data: a\n\n'));
    const { data, ended } = read(stream(client.Post('/chat')));
    await until(() => expect(data).toEqual(['a']));
    expect(responded.onComplete).not.toHaveBeenCalled();
    server.requests[0].response.end();
    await ended;
    expect(responded.onComplete).toHaveBeenCalledOnce();
    expect(responded.onSuccess).not.toHaveBeenCalled();
  });

  it('sees the failure that ends the stream, and may replace it but not recover', async () => {
    const onError = vi.fn(() => 'recovered');
    const { client } = await setup({ responded: { onError } }, () => new Reply(403));
    const { data, error } = await outcomeOf(stream(client.Get('/feed')));
    expect([data, error.status, onError.mock.calls.map(([seen]) => seen)]).toEqual([[], 403, [error]]);

    onError.mockRejectedValue('mine');
    expect((await outcomeOf(stream(client.Get('/feed')))).error).toBe('mine');
  });
});

describe('a write that streams', () => {
  const ENDS = {
    'the server ends it': ({ request, messages }) => (request.response.end(), messages.next()),
    'it breaks': ({ request, messages }) => (request.response.destroy(), messages.next()),
    'a message is bad': ({ request, messages }) => (request.response.write('data: {\n\n'), messages.next()),
    '`until` ends it': ({ request, messages }) => (request.response.write('data: end\n\n'), messages.next()),
    'the loop is left': ({ messages }) => messages.return(),
    'it is aborted': ({ write, messages }) => (write.abort(), messages.next()),
  };

  const start = async (hitSourceOf, config?) => {
    const { client, server } = await setup({}, request =>
      request.method === 'GET' ? request.count : held('data: 1\n\n')(request),
    );
    const write = client.Post('/chat', { prompt: 'Hi' }, config);
    const history = client.Get('/history', { hitSource: hitSourceOf(write) });
    expect(await history).toBe(1);
    const messages = iterate(stream(write, { parse: JSON.parse, until: ({ data }) => data === 'end' }));
    await messages.next();
    expect([await history, await history]).toEqual([2, 2]);
    return { write, history, messages, request: server.requests[1] };
  };

  it.each(Object.entries(ENDS))('invalidates when it is accepted, and again when %s', async (_name, end) => {
    const started = await start(() => 'ask', { name: 'ask' });
    await end(started).catch(() => {});
    expect(await started.history).toBe(3);
  });

  it('is known to a `hitSource` by its method too', async () => {
    const { history, messages } = await start(write => write);
    await messages.return();
    expect(await history).toBe(3);
  });

  it('invalidates at an abort even if its reader never comes back', async () => {
    const { history, write, request } = await start(() => 'ask', { name: 'ask' });
    write.abort();
    await untilClosed(request);
    expect(await history).toBe(3);
  });

  it('invalidates nothing if it is refused', async () => {
    const { client } = await setup({}, ({ method, count }) => (method === 'GET' ? count : new Reply(400)));
    const history = client.Get('/history', { hitSource: 'ask' });
    await history;
    await outcomeOf(stream(client.Post('/chat', {}, { name: 'ask' })));
    expect(await history).toBe(1);
  });
});

describe('a mistake', () => {
  const method = createClient().Get('/feed');

  it.each(['/feed', () => method, Promise.resolve(), undefined])('in place of a method is named: %s', given => {
    expect(() => stream(given)).toThrow('stream needs a method');
  });

  it.each([
    { format: 'json' },
    { parse: 'json' },
    { until: '[DONE]' },
    { idleTimeout: -1 },
    { maxMessageBytes: 0 },
    { reconnect: 'yes' },
    { reconnect: { delay: 1 } },
    { backoff: 1000 },
    { signal: new AbortController() },
  ])('in the options is named at once: %o', options => {
    expect(() => stream(method, options)).toThrow(`stream: \`${Object.keys(options)[0]}\` must be`);
  });
});
