import { logger, metrics, requestId, retry } from 'reqwell/plugins';
import { describe, expect, it } from 'vitest';
import { Reply } from '../support/server.ts';
import { failureOf, muteConsole, setup } from '../support/setup.ts';

const tracer = (name, log, more) => ({
  name,
  ...Object.fromEntries(
    ['setup', 'onRequest', 'onResponse', 'onSuccess', 'onError'].map(event => [
      event,
      async () => void log.push(`${name} ${event}`),
    ]),
  ),
  async middleware(request, next) {
    log.push(`${name} in`);
    return next(request).finally(() => log.push(`${name} out`));
  },
  ...more,
});

const fail = () => {
  throw new Error('mine');
};

describe('the plugin seam', () => {
  it("runs the client's plugins first, and only some of them for a cached answer", async () => {
    const log = [];
    const { client } = await setup({ plugins: [tracer('a', log)] });
    const plugins = [tracer('b', log)];
    await client.Get('/', { plugins });
    expect(log.splice(0).join(', ')).toBe(
      'a setup, b setup, a onRequest, b onRequest, a in, b in, b out, a out, a onResponse, b onResponse, a onSuccess, b onSuccess',
    );
    await client.Get('/', { plugins });
    expect(log.join(', ')).toBe('a onRequest, b onRequest, a onSuccess, b onSuccess');
  });

  it('lets setup send a request of its own', async () => {
    const seen = [];
    await setup({ plugins: [{ name: 'config', setup: async client => seen.push(await client.Get('/config')) }] });
    await expect.poll(() => seen).toEqual([{ count: 1 }]);
  });

  it.each([
    [false, ['method']],
    [true, ['client', 'method']],
  ])("with repeatable %s, a method's plugin leaves %o", async (repeatable, expected) => {
    const log = [];
    const make = owner => ({ name: 'same', repeatable, onRequest: () => log.push(owner) });
    const { client } = await setup({ plugins: [make('client')] });
    await client.Get('/', { plugins: [make('method')] });
    expect(log).toEqual(expected);
  });

  it('shows middleware the final request, which it may change or answer', async () => {
    const { client } = await setup({}, ({ url, body }) => url + body);
    const through = middleware =>
      client.Post('/a', { b: 1 }, { params: { c: 2 }, plugins: [{ name: 'm', middleware }] });
    expect(await through((request, next) => next({ ...request, data: `[${request.data}]` }))).toBe('/a?c=2[{"b":1}]');
    expect(await through(() => Response.json('mock'))).toBe('mock');
  });

  it.each(['onRequest', 'middleware'])('fails the request for a throw in %s', async event => {
    const { client, server } = await setup({ plugins: [{ name: 'p', [event]: fail }] });
    expect([(await failureOf(client.Get('/'))).message, server.requests]).toEqual(['mine', []]);
  });

  it.each(['setup', 'onResponse', 'onSuccess'])('only reports a throw in %s', async event => {
    const reported = muteConsole();
    const { client } = await setup({ plugins: [{ name: 'p', [event]: async () => fail() }] });
    expect(await client.Get('/')).toEqual({ count: 1 });
    await expect.poll(() => reported.mock.calls).toEqual([[new Error('mine')]]);
  });
});

describe('plugins that watch', () => {
  const flaky = ({ count }) => (count === 1 ? new Reply(503) : 'fine');
  const quickRetry = retry({ backoff: { delay: 0 } });

  it('metrics reports the status, the attempts and the source', async () => {
    const seen = [];
    const { client, server } = await setup({ plugins: [metrics(metric => seen.push(metric)), quickRetry] }, flaky);
    await Promise.all([client.Get('/'), client.Get('/')]);
    seen.sort((one, other) => other.attempts - one.attempts);
    await client.Get('/');
    server.handler = () => new Reply(404);
    await failureOf(client.Get('/missing'));
    expect(seen).toMatchObject([
      { source: 'network', status: 200, attempts: 2 },
      { source: 'network', status: 200, attempts: 0 },
      { source: 'cache', status: undefined, attempts: 0 },
      { source: 'network', status: 404, attempts: 1, error: { kind: 'http' }, duration: expect.any(Number) },
    ]);
  });

  it('logger hides credentials', async () => {
    const lines = [];
    const log = (line, headers) => lines.push([line.replace(/\d+ ms/, 'N ms').replace(/http:.*?\d\//, '/'), headers]);
    const { client } = await setup({ plugins: [logger({ log }), quickRetry], vary: ['X-Tenant'] }, flaky);
    const headers = { Authorization: 'SECRET', 'x-tenant': 'SECRET', Accept: 'text/plain' };
    await client.Get('/a?api_key=SECRET', { params: { page: 2, access_token: 'SECRET' }, headers });
    const shown = { Authorization: '***', 'x-tenant': '***', Accept: 'text/plain' };
    expect(lines).toEqual([
      ['GET /a?api_key=***&page=2&access_token=*** failed: 503, retry 1 in N ms', shown],
      ['GET /a?api_key=***&page=2&access_token=*** 200 (N ms)', shown],
    ]);
  });

  it('requestId stays through retries, and leaves caching and sharing alone', async () => {
    const { client, server } = await setup({ plugins: [quickRetry, requestId()] }, flaky);
    await Promise.all([client.Get('/'), client.Get('/')]);
    await client.Get('/');
    await client.Get('/').send(true);
    const [first, second, third, ...rest] = server.requests.map(({ headers }) => headers['x-request-id']);
    expect(first).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
    expect([second === first, third === first, rest]).toEqual([true, false, []]);
  });
});
