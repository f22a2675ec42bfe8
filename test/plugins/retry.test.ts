import { retry } from 'reqwell/plugins';
import { describe, expect, it } from 'vitest';
import { Reply, until } from '../support/server.ts';
import { countResponses, failureOf, fakeTimers, quiet, setup } from '../support/setup.ts';

const setupRetry = async (options, handler, clientOptions) => {
  const retries = [];
  const plugins = [retry({ backoff: { delay: 0 }, ...options }), { name: 'spy', onRetry: each => retries.push(each) }];
  return { retries, ...(await setup({ plugins, ...clientOptions }, handler)) };
};

const byPath = ({ path }) => new Reply(+path.slice(1), { reason: 'busy' });

describe('retry', () => {
  it.each([
    ...[408, 429, 500, 502, 503, 504].map(status => ['GET', status, 3]),
    ...[400, 404, 501].map(status => ['GET', status, 1]),
    ['PUT', 503, 3],
    ['DELETE', 503, 3],
    ['POST', 503, 1],
    ['PATCH', 503, 1],
  ])('sends a %s that gets %i %i times', async (method, status, times) => {
    const { client, server } = await setupRetry({}, byPath);
    const error = await failureOf(client.Request({ method, url: `/${status}` }));
    expect([error.status, error.body, server.requests.length]).toEqual([status, { reason: 'busy' }, times]);
  });

  it('gets past a reset, a stall and a body that is cut off, with a timeout for each attempt', async () => {
    const { client, retries } = await setupRetry({ retry: 3 }, ({ count, response }) => {
      if (count === 1) response.destroy();
      if (count === 2) response.writeHead(200).write('[');
      if (count === 3) response.writeHead(200, { 'content-length': 9 }).write('[', () => response.destroy());
      return 'whole';
    });
    const [timers, responses] = [fakeTimers(), countResponses()];
    const answer = client.Get('/', { timeout: 1000 }).send();
    await timers.until(() => expect(responses()).toBe(1));
    timers.advance(1000);
    await timers.until(() => expect(responses()).toBe(3));
    expect(await answer).toBe('whole');
    expect(retries.map(({ error }) => error.kind)).toEqual(['network', 'timeout', 'network']);
  });

  it('keeps the status of an error whose body breaks', async () => {
    const { client } = await setupRetry(
      {},
      ({ response }) => void response.writeHead(404, { 'content-length': 9 }).write('[', () => response.destroy()),
    );
    expect(await failureOf(client.Get('/'))).toMatchObject({ kind: 'http', status: 404 });
  });

  it('sends the whole body each time, but a stream only once', async () => {
    const { client, server } = await setupRetry({ methods: ['post'], retry: 1 }, byPath);
    const form = new FormData();
    form.append('file', new Blob(['content']));
    await failureOf(client.Post('/503', form));
    await failureOf(client.Post('/503', new Blob(['content']).stream()));
    expect(server.requests.map(({ body }) => body.includes('content'))).toEqual([true, true, true]);
  });

  it('backs off exponentially, with jitter', async () => {
    const { client, retries } = await setupRetry({ retry: 3, backoff: { delay: 8 } }, byPath);
    await failureOf(client.Get('/503'));
    const shares = retries.map(({ retryDelay }, index) => retryDelay / (8 * 2 ** index));
    expect(shares.map(share => share >= 1 && share <= 1.5)).toEqual([true, true, true]);
  });

  it('asks when and a delay function, with the decoded error', async () => {
    const when = async ({ body }, attempt) => body.reason === 'busy' && attempt < 3;
    const backoff = { delay: (attempt, { status }) => attempt + (status % 10) };
    const { client, retries } = await setupRetry({ retry: 9, when, backoff }, byPath);
    await failureOf(client.Get('/409'));
    expect(retries.map(({ retryDelay }) => retryDelay)).toEqual([10, 11]);
  });

  it.each([() => '60', () => new Date(Date.now() + 61_000).toUTCString()])('honours Retry-After', async value => {
    const { client, server, retries } = await setupRetry({}, () => new Reply(429, '', { 'retry-after': value() }));
    const method = client.Get('/');
    const failure = failureOf(method);
    await until(() => expect(retries[0].retryDelay).toBeGreaterThan(50_000));
    method.abort();
    expect((await failure).kind).toBe('abort');

    expect((await failureOf(client.Get('/', { plugins: [retry({ deadline: 30_000 })] }))).status).toBe(429);
    await quiet();
    expect(server.requests).toHaveLength(2);
  });

  it('ends the attempt in flight at the deadline', async () => {
    const { client, server } = await setupRetry({ deadline: 500, retry: Infinity });
    server.hold();
    const timers = fakeTimers();
    const failure = failureOf(client.Get('/'));
    await timers.until(() => expect(server.requests).toHaveLength(1));
    timers.advance(500);
    expect((await failure).kind).toBe('timeout');
    await until(() => expect(server.requests.map(request => request.wasAborted)).toEqual([true]));
  });

  it('is one series for all sharers, which goes on when the first leaves', async () => {
    const { client, server } = await setupRetry({}, ({ count }) => {
      first.abort();
      return count < 3 ? new Reply(503) : count;
    });
    const first = client.Get('/');
    expect(await Promise.all([first.catch(error => error.kind), client.Get('/'), client.Get('/')])).toEqual([
      'abort',
      3,
      3,
    ]);
    expect(server.requests).toHaveLength(3);
  });

  it('is turned off by meta, and leaves the last response to responded', async () => {
    const { client, server } = await setupRetry({}, byPath, { responded: response => response.json() });
    expect(await client.Get('/503', { meta: { retry: false } })).toEqual({ reason: 'busy' });
    expect(await client.Get('/502')).toEqual({ reason: 'busy' });
    expect(server.urls()).toEqual(['/503', '/502', '/502', '/502']);
  });

  it('refuses a count that is none', () => {
    expect(() => retry({ retry: '3' })).toThrow('retry: retry must be a number');
  });
});
