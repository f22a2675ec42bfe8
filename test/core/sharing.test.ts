import { describe, expect, it } from 'vitest';
import { Reply, until } from '../support/server.ts';
import { failureOf, setup } from '../support/setup.ts';

describe('identical requests in flight', () => {
  it.each([
    ['GETs', {}, client => client.Get('/', { cacheFor: 0 }), 1],
    ['HEADs', {}, client => client.Head('/'), 1],
    ['writes', {}, client => client.Post('/', [1]), 2],
    ['a search with cacheFor', {}, client => client.Post('/', [1], { cacheFor: 100 }), 1],
    ['a search with hitSource', {}, client => client.Post('/', [1], { hitSource: 'a' }), 1],
    ['writes that the client caches', { cacheFor: { POST: 100 } }, client => client.Post('/', [1]), 2],
    ['writes with shareRequest', { shareRequest: true }, client => client.Post('/', [1]), 1],
    ['reads without it', {}, client => client.Get('/', { shareRequest: false }), 2],
    ['forced reads of one tick', {}, client => client.Get('/').send(true), 1],
  ])('%s make $3', async (_name, options, make, count) => {
    const { client, server } = await setup(options);
    await Promise.all([make(client), make(client)]);
    expect(server.requests).toHaveLength(count);
  });

  it('share a failure', async () => {
    const { client, server } = await setup({}, () => new Reply(500));
    const errors = await Promise.all([failureOf(client.Get('/')), failureOf(client.Get('/'))]);
    expect([errors[0].status, errors[1].status, server.count('/')]).toEqual([500, 500, 1]);
  });

  it("go on after one sharer's abort, and stop after the last", async () => {
    const { client, server } = await setup({ cacheFor: null });
    server.hold();
    const [first, second] = [client.Get('/'), client.Get('/')];
    const outcomes = [failureOf(first), second.send()];
    await server.request(1);
    first.abort();
    server.requests[0].release();
    expect(await Promise.all(outcomes)).toMatchObject([{ kind: 'abort' }, { count: 1 }]);

    const failures = [failureOf(first), failureOf(second)];
    const request = await server.request(2);
    first.abort();
    second.abort();
    await Promise.all(failures);
    await until(() => expect(request.wasAborted).toBe(true));
  });

  it("keep each caller's own timeout", async () => {
    const { client, server } = await setup();
    server.hold();
    const hasty = failureOf(client.Get('/', { timeout: 20 }));
    const patient = client.Get('/').send();
    expect((await hasty).kind).toBe('timeout');
    server.resume();
    expect(await patient).toHaveProperty('count');
  });

  it("abort the earlier one with 'cancel'", async () => {
    const { client, server } = await setup({ shareRequest: 'cancel' });
    server.hold();
    const earlier = failureOf(client.Get('/'));
    const request = await server.request(1);
    const later = client.Get('/').send();
    expect((await earlier).kind).toBe('abort');
    await until(() => expect(request.wasAborted).toBe(true));
    server.resume();
    expect(await later).toEqual({ count: 2 });
  });
});
