import { adapterFetch, createClient } from 'reqwell';
import { auth, retry } from 'reqwell/plugins';
import { stream } from 'reqwell/stream';
import { describe, expect, it, vi } from 'vitest';
import { Reply, until } from '../support/server.ts';
import { fakeTimers, setup } from '../support/setup.ts';
import { dataOf, events, hangUp, held, inTurn, lines, outcomeOf, QUICK, read, SSE } from '../support/streams.ts';

const lastEventIdsOf = ({ requests }) => requests.map(({ headers }) => headers['last-event-id']);

describe('a GET event stream', () => {
  it('reconnects when it ends or breaks, from the last whole event and with fresh credentials', async () => {
    let token = 0;
    const { client, server } = await setup(
      { plugins: [auth({ token: () => `${++token}` })] },
      inTurn(events('id: 1\ndata: a\n\n'), held('data: b\n\nid: 2\n\nid: 3\ndata: c'), hangUp, events('data: d\n\n')),
    );
    const { messages, ended } = read(stream(client.Get('/feed'), QUICK));
    await until(() => expect(messages).toHaveLength(2));
    server.requests[1].response.destroy();
    expect(await ended).toBeUndefined();
    expect(messages.map(({ id, data }) => id + data)).toEqual(['1a', '1b', '2d']);
    expect(lastEventIdsOf(server)).toEqual([undefined, '1', '2', '2', '2']);
    expect(server.requests.map(({ headers }) => headers.authorization.at(-1)).join('')).toBe('12345');
  });

  it("starts from the method's own `Last-Event-ID`, until the server gives or takes back an id", async () => {
    const { client, server } = await setup({}, inTurn(events('data: a\n\n'), events('id: 6\n\n'), events('id\n\n')));
    await dataOf(stream(client.Get('/feed', { headers: { 'last-event-id': '5' } }), QUICK));
    expect(lastEventIdsOf(server)).toEqual(['5', '5', '6', undefined]);
  });

  it('sends an id back as UTF-8', async () => {
    const { client, server } = await setup({}, inTurn(events('id: é€😀\n\n')));
    await dataOf(stream(client.Get('/feed'), QUICK));
    expect(Buffer.from(lastEventIdsOf(server)[1], 'latin1').toString()).toBe('é€😀');
  });

  it.each(['\x01', '\x7f'])('fails for an id that no header can hold, and does not start over', async control => {
    const { client, server } = await setup({}, inTurn(events(`id: a${control}\n\n`)));
    expect((await outcomeOf(stream(client.Get('/feed'), QUICK))).error).toMatchObject({ kind: 'request' });
    expect(server.requests).toHaveLength(1);
  });

  it.each([408, 429, 500, 503])('goes on after a %i', async status => {
    const { client } = await setup({}, inTurn(events(''), new Reply(status), events('data: a\n\n')));
    expect(await dataOf(stream(client.Get('/feed'), QUICK))).toEqual(['a']);
  });

  it.each([304, 400, 401, 403, 404])('stops for good at a %i', async status => {
    const { client, server } = await setup({}, inTurn(events('data: a\n\n'), new Reply(status)));
    const outcome = await outcomeOf(stream(client.Get('/feed'), QUICK));
    expect(outcome).toMatchObject({ data: ['a'], error: { kind: 'http', status } });
    expect(server.requests).toHaveLength(2);
  });

  it('ends without an error at a 204', async () => {
    const { client, server } = await setup({}, () => new Reply(204, undefined, SSE));
    expect(await dataOf(stream(client.Get('/feed'), { format: 'sse' }))).toEqual([]);
    expect(server.requests).toHaveLength(1);
  });

  it.each([{ format: 'sse' }, { reconnect: true }])(
    'outlasts the failure of its first request with %o',
    async given => {
      const { client } = await setup({}, inTurn(hangUp, new Reply(503), events('data: a\n\n')));
      expect(await dataOf(stream(client.Get('/feed'), { ...QUICK, ...given }))).toEqual(['a']);
    },
  );

  it('is not sent again with `reconnect: false`', async () => {
    const { client, server } = await setup({}, () => events('data: a\n\n'));
    expect(await dataOf(stream(client.Get('/feed'), { reconnect: false }))).toEqual(['a']);
    expect(server.requests).toHaveLength(1);
  });

  it('gives up after `reconnect` tries in a row with no message, which `retry` does not multiply', async () => {
    const busy = new Reply(503);
    const { client, server } = await setup(
      { plugins: [retry({ backoff: { delay: 1 } })] },
      inTurn(events(''), busy, events('data: a\n\n'), busy, busy, events('data: b\n\n')),
    );
    const outcome = await outcomeOf(stream(client.Get('/feed'), { ...QUICK, reconnect: 2 }));
    expect(outcome).toMatchObject({ data: ['a'], error: { status: 503 } });
    expect(server.requests).toHaveLength(5);
  });

  it('asks for the same again, whatever has become of the method', async () => {
    const { client, server } = await setup({}, inTurn(events('data: a\n\n')));
    const method = client.Get('/feed', { params: { room: 1 } });
    for await (const _message of stream(method, QUICK)) method.config.params.room = 2;
    expect(server.urls()).toEqual(['/feed?room=1', '/feed?room=1']);
  });
});

describe('any other stream', () => {
  it.each([
    ['POST', events('retry: 1\ndata: 1\n\n')],
    ['PUT', events('data: 1\n\n')],
    ['GET', lines('1\n')],
  ])('is sent once, as a %s, unless `reconnect` asks for more', async (verb, reply) => {
    const { client, server } = await setup({}, inTurn(reply, reply, reply));
    const method = client.Request({ url: '/feed', method: verb });
    expect(await dataOf(stream(method, QUICK))).toHaveLength(1);
    expect(await dataOf(stream(method, { ...QUICK, reconnect: true }))).toHaveLength(2);
    expect(server.requests).toHaveLength(4);
  });

  it('fails when it breaks', async () => {
    const { client, server } = await setup({}, held('data: a\n\n'));
    const { data, ended } = read(stream(client.Post('/chat'), { ...QUICK, format: 'sse' }));
    await until(() => expect(data).toEqual(['a']));
    server.requests[0].response.destroy();
    expect(await ended).toMatchObject({ name: 'RequestError', kind: 'network' });
    expect(server.requests).toHaveLength(1);
  });

  it('is never sent again if its body is a stream', async () => {
    const { client, server } = await setup({}, () => events('data: a\n\n'));
    const method = client.Post('/chat', new Blob(['Hi']).stream());
    expect(await dataOf(stream(method, { ...QUICK, reconnect: true }))).toEqual(['a']);
    expect(server.requests).toHaveLength(1);
  });
});

describe('the wait before a reconnect', () => {
  const EVEN = { backoff: { endQuiver: 0 } };
  const sse = body => new Response(body, { headers: SSE });
  const times = (count, make) => Array.from({ length: count }, make);

  /** The time between each request and the next, on a fake clock. */
  const gapsBetween = async (responses, options = EVEN) => {
    fakeTimers();
    const sentAt = [];
    const fetch = async () => (sentAt.push(Date.now()), responses.shift() ?? new Response(null, { status: 204 }));
    const reading = read(stream(createClient({ requestAdapter: adapterFetch({ fetch }) }).Get('/feed'), options));
    while (!reading.isOver) await vi.advanceTimersToNextTimerAsync();
    expect([await reading.ended, vi.getTimerCount()]).toEqual([undefined, 0]);
    return sentAt.slice(1).map((time, index) => time - sentAt[index]);
  };

  it('doubles up to 30 s while nothing comes, and starts afresh after a message', async () => {
    const gaps = await gapsBetween([...times(7, () => sse(': hi\n')), sse('data: a\n\n'), sse('')]);
    expect(gaps).toEqual([1000, 2000, 4000, 8000, 16_000, 30_000, 30_000, 1000, 2000]);
  });

  it('starts afresh after a connection that was quiet but steady', async () => {
    const steady = new ReadableStream(
      { pull: body => void setTimeout(() => body.close(), 60_000) },
      { highWaterMark: 0 },
    );
    expect(await gapsBetween([sse(''), sse(''), sse(steady)])).toEqual([1000, 2000, 60_000 + 1000]);
  });

  it('is up to half as long again at random, so that clients do not return together', async () => {
    const gaps = await gapsBetween(
      times(20, () => sse('data: a\n\n')),
      {},
    );
    expect(gaps.every(gap => gap >= 1000 && gap <= 1500)).toBe(true);
    expect(new Set(gaps).size).toBeGreaterThan(1);
  });

  it("starts from the server's latest `retry:`, which needs no event and may pass `maxDelay`", async () => {
    const gaps = await gapsBetween([
      sse('retry: 300\n'),
      sse('retry: 5s\n\n'),
      sse('retry: 90000\ndata: a\n\n'),
      sse(''),
    ]);
    expect(gaps).toEqual([300, 600, 90_000, 90_000]);
  });

  it('grows even after `retry: 0`', async () => {
    expect(await gapsBetween(times(3, () => sse('retry: 0\n\n')))).toEqual([100, 200, 400]);
  });

  it('does not overflow for a huge `retry:`', async () => {
    expect(await gapsBetween([sse(`retry: ${'9'.repeat(400)}\n`)])).toEqual([2 ** 31 - 1]);
  });

  it('is at least what `Retry-After` asks for', async () => {
    const busy = new Response(null, { status: 429, headers: { 'retry-after': '120' } });
    expect(await gapsBetween([sse(''), busy])).toEqual([1000, 120_000]);
  });
});
