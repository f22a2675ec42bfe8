import { retry as retryPlugin } from 'reqwell/plugins';
import { createRateLimiter, retry } from 'reqwell/server';
import { describe, expect, it, vi } from 'vitest';
import { Reply, until } from '../support/server.ts';
import { failureOf, quiet, setup } from '../support/setup.ts';

const backoff = { delay: 1 };

const failingTimes = times => request => (request.count > times ? { count: request.count } : new Reply(503));

describe('retry', () => {
  it('sends only when awaited, and until it works', async () => {
    const { server, client } = await setup({}, failingTimes(2));
    const method = client.Get('/a');
    const retried = retry(method, { backoff });
    await quiet();
    expect(server.requests).toEqual([]);
    expect([await retried, await retried, method.fromCache]).toEqual([{ count: 3 }, { count: 3 }, true]);
    expect(await retried.send(true)).toEqual({ count: 4 });
  });

  it('gives up with the last error, and does not multiply with the plugin', async () => {
    const { server, client } = await setup({ plugins: [retryPlugin({ backoff })] }, failingTimes(99));
    const onSettled = vi.fn();
    expect(await retry(client.Get('/a'), { backoff }).catch(error => error.status)).toBe(503);
    await failureOf(retry(client.Post('/b'), { retry: 1, backoff }).finally(onSettled));
    expect([server.count('/a'), server.count('/b', 'POST'), onSettled.mock.calls.length]).toEqual([4, 2, 1]);
  });

  it('asks a function whether to go on', async () => {
    const { server, client } = await setup({}, failingTimes(99));
    await failureOf(retry(client.Get('/a'), { retry: (error, times) => error.status === 503 && times < 6, backoff }));
    expect(server.count('/a')).toBe(6);
  });

  it.each(['method', 'wrapper', 'signal'])('ends its wait when the %s aborts', async way => {
    const { server, client } = await setup({}, failingTimes(99));
    const signal = new AbortController();
    const method = client.Get('/a', { signal: signal.signal });
    const rule = vi.fn(() => true);
    const wrapper = retry(method, { retry: rule, backoff: { delay: 600_000 } });
    const failure = failureOf(wrapper);
    await until(() => expect(rule).toHaveBeenCalled());
    ({ method, wrapper, signal })[way].abort();
    expect([(await failure).kind, server.count('/a')]).toEqual(['abort', 1]);
  });

  it('aborts the request in flight', async () => {
    const { server, client } = await setup();
    server.hold();
    const retried = retry(client.Get('/a'), { backoff });
    const failure = failureOf(retried);
    await server.request(1);
    retried.abort();
    expect([(await failure).kind, server.count('/a')]).toEqual(['abort', 1]);
  });

  it('spends a point on each attempt from outside a limit, and one in all from inside', async () => {
    const { server, client } = await setup({}, failingTimes(3));
    const limit = createRateLimiter({ points: 2, duration: 60_000 });
    const options = { retry: error => error.kind === 'http', backoff };
    expect((await failureOf(retry(limit(client.Get('/a'), { key: 'a' }), options))).name).toBe('RateLimitError');
    expect(server.count('/a')).toBe(2);
    expect(await limit(retry(client.Get('/b'), options), { key: 'b' })).toEqual({ count: 4 });
  });

  it('waits as long as a limit asks', async () => {
    const { client } = await setup();
    const limit = createRateLimiter({ points: 1, duration: 200 });
    const send = () => retry(limit(client.Post('/a')), { retry: 2, backoff }).send();
    expect(await Promise.all([send(), send()])).toEqual([{ count: 1 }, { count: 2 }]);
  });

  it('names bad input', async () => {
    const { client } = await setup();
    expect(() => retry(Promise.resolve())).toThrow('retry: pass the method itself');
    expect(() => retry(client.Get('/a'), { retry: '3' })).toThrow('`retry` must be a number');
  });
});
