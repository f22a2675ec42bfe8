import { Readable } from 'node:stream';
import { onSilentSubmitError } from 'reqwell/offline';
import { useRetriableRequest, useSQRequest } from 'reqwell/vue';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { fakeNetwork, setupQueue } from '../support/queue.ts';
import { Reply, startServer, until } from '../support/server.ts';
import { deferred, failureOf, fakeClock, setup } from '../support/setup.ts';

const withBigInts = data => JSON.stringify(data, (_name, value) => (typeof value === 'bigint' ? `${value}` : value));

/** Queues writes while offline, and sends them from another page. */
const replay = async (options, queueWrites, laterOptions = {}) => {
  const network = fakeNetwork(false);
  const queue = await setupQueue(options);
  const page = queue.open();
  await queueWrites(page.write);
  page.stop();
  network.set(true);
  Object.assign(queue.open().client.options, laterOptions);
  await queue.server.request(1);
  await queue.drained();
  return queue;
};

describe('a queued write, after a reload,', () => {
  it.each([
    [
      'as a form',
      {},
      { a: 'é', b: [1, 2] },
      { headers: { 'Content-Type': 'application/x-www-form-urlencoded' } },
      /urlencoded.* a=%C3%A9&b=1&b=2$/,
    ],
    [
      'as a form with a BigInt',
      { headers: { 'Content-Type': 'application/x-www-form-urlencoded' } },
      { a: 1n },
      {},
      /urlencoded.* a=1$/,
    ],
    [
      'as multipart',
      { headers: { 'Content-Type': 'multipart/form-data' } },
      { a: 'é' },
      {},
      /boundary=.*name="a"\s+é/s,
    ],
    [
      "by the client's serializer, once",
      { bodySerializer: withBigInts },
      { a: 1n },
      {},
      /^application\/json {"a":"1"}$/,
    ],
    [
      'by its own serializer',
      {},
      [1, 2],
      { bodySerializer: async rows => `${rows}`, headers: { 'Content-Type': 'text/csv' } },
      /^text\/csv 1,2$/,
    ],
    [
      'as the form that its serializer gave',
      {},
      { a: 1 },
      { bodySerializer: fields => new URLSearchParams(fields) },
      /urlencoded;.* a=1$/,
    ],
  ])('is written %s', async (_name, options, body, config, expected) => {
    const { server } = await replay(options, write => write('POST', '/a', body, config));
    expect(server.requests.map(request => `${request.headers['content-type']} ${request.body}`)).toEqual([
      expect.stringMatching(expected),
    ]);
  });

  it.each([
    ['a form', { headers: { 'Content-Type': 'application/x-www-form-urlencoded' } }, 'parent=1'],
    ['serialized text', { bodySerializer: withBigInts }, '{"parent":"1"}'],
  ])('has its placeholders filled in %s', async (_name, options, expected) => {
    const { server } = await replay(options, async write => {
      const { id } = await write('POST', '/a', {});
      await write('POST', '/b', { parent: id });
    });
    expect(server.requests[1].body).toBe(expected);
  });

  it.each([{ key: 'old', tag: 'a' }, 'key=old&tag=a'])(
    "has its own params over the client's of that day: %j",
    async params => {
      const queueWrites = async write => {
        for (const own of [undefined, { page: 1 }, { tag: null }, 'tag=a&tag=b'])
          await write('POST', '/a', {}, { params: own });
      };
      const { server } = await replay({ params }, queueWrites, { params: { key: 'new', tag: 'a' } });
      expect(server.urls()).toEqual(['&tag=a', '&tag=a&page=1', '', '&tag=a&tag=b'].map(rest => `/a?key=new${rest}`));
    },
  );

  it("has left none of the client's params in the store", async () => {
    fakeNetwork(false);
    const queue = await setupQueue({ params: { key: 'secret' } });
    await queue.open().write('POST', '/a', { text: 'kept' });
    const stored = [...queue.store.texts.values()].join();
    expect(stored).toContain('kept');
    expect(stored).not.toContain('secret');
  });

  it("takes the client's credentials to no other origin", async () => {
    const other = await startServer();
    const { server } = await replay({ headers: { Authorization: 'a' }, origins: [] }, async write => {
      await write('POST', other.url, {});
      await write('POST', '/a', {});
    });
    expect([other, server].map(({ requests }) => requests[0].headers.authorization)).toEqual([undefined, 'a']);
  });
});

describe('the queue', () => {
  it('refuses a Node stream', async () => {
    const { open } = await setupQueue();
    expect(await failureOf(open().write('PUT', '/a', Readable.from(['a'])))).toMatchObject({ kind: 'request' });
  });

  it('does not repeat a write that was answered with a redirect, and invalidates', async () => {
    const { server, open, statuses } = await setupQueue();
    const { client, write } = open();
    const read = client.Get('/read', { hitSource: 'redirected' });
    await read;
    statuses.push(303);
    await write('POST', '/a', {}, { name: 'redirected', redirect: 'manual' });
    await until(async () => expect(await read).toEqual([2]));
    expect(server.count('/a', 'POST')).toBe(1);
  });

  it('waits until the date in Retry-After', async () => {
    fakeClock();
    vi.setSystemTime(Date.UTC(2030, 10, 6, 8));
    const { server, open } = await setupQueue();
    server.handler = () => new Reply(503, '', { 'retry-after': 'Wed Nov  6 08:01:30 2030' });
    const { promise, resolve } = deferred();
    onTestFinished(onSilentSubmitError(resolve));
    await open().write('POST', '/a', {});
    expect(await promise).toMatchObject({ retryDelay: 90_000 });
  });
});

describe('what an app does to a write', () => {
  it('keeps a `meta` that was set after the method was made', async () => {
    const { server, open } = await setupQueue({
      beforeRequest: ({ config, meta }) => (config.headers['x-role'] = meta?.role ?? 'none'),
    });
    const { client } = open();
    const method = Object.assign(client.Post('/a', {}), { meta: { role: 'visitor' } });
    await useSQRequest(method, { immediate: false, behavior: 'silent' }).send();
    expect((await server.request(1)).headers['x-role']).toBe('visitor');
  });

  it('stores what `onBeforePushQueue` has made of its entity', async () => {
    const { server, open } = await setupQueue();
    const { send } = open()
      .hook()
      .onBeforePushQueue(({ silentMethod }) => void (silentMethod.entity.data = { step: 2 }));
    await send('POST', '/a', { step: 1 });
    expect((await server.request(1)).body).toBe('{"step":2}');
  });
});

describe('useRetriableRequest', () => {
  it("backs off after an app's error whose headers are a plain object", async () => {
    const transform = ({ count }) => (count < 2 ? Promise.reject({ headers: { 'retry-after': '60' } }) : count);
    const { client } = await setup();
    const { send } = useRetriableRequest(client.Get('/a', { transform }), { immediate: false, backoff: { delay: 1 } });
    expect(await send()).toBe(2);
  });
});
