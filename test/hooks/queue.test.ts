import { invalidateCache, queryCache } from 'reqwell';
import { defineApi, endpoint } from 'reqwell/api';
import {
  equals,
  filterSilentMethods,
  getSilentMethod,
  onSilentSubmitError,
  onSilentSubmitFail,
  onSilentSubmitSuccess,
  resumeSilentQueues,
} from 'reqwell/offline';
import { auth, retry, throttle } from 'reqwell/plugins';
import { useSQRequest } from 'reqwell/vue';
import { describe, expect, it, onTestFinished } from 'vitest';
import { z } from 'zod';
import { fakeNetwork, setupQueue } from '../support/queue.ts';
import { Reply, until } from '../support/server.ts';
import { failureOf, muteConsole, quiet } from '../support/setup.ts';

const keysOf = server => new Set(server.requests.map(({ headers }) => headers['idempotency-key']));

const failedWrite = () =>
  until(async () => {
    const failed = (await filterSilentMethods()).find(({ failure }) => failure);
    expect(failed).toBeDefined();
    return failed;
  });

describe('the silent queue', () => {
  it('sends in order after a reload, with real values for placeholders', async () => {
    const network = fakeNetwork(false);
    const { open, sent, drained } = await setupQueue();
    const first = open();
    const { id } = await first.write('POST', '/todos', { title: 'a' });
    await first.write('PUT', `/todos/${id}`, { id, note: `see ${id}` }, { params: { after: id } });
    await first.write('DELETE', `/todos/${id}`);
    first.stop();
    const second = open();
    expect(equals(id, 1)).toBe(false);
    network.set(true);
    await drained();
    await second.write('POST', '/late', [id]);
    await drained();
    expect(sent()).toEqual([
      'POST /todos {"title":"a"}',
      'PUT /todos/1?after=1 {"id":1,"note":"see 1"}',
      'DELETE /todos/1',
      'POST /late [1]',
    ]);
    expect([equals(id, 1), equals(1, id), equals(id, 2), equals(3, 3)]).toEqual([true, true, false, true]);
  });

  it('keeps its writes in the storage that it is booted with, and waits out the delay', async () => {
    const { open, server, store, drained } = await setupQueue();
    const storage = new Map();
    const first = open({ storage, delay: 60_000 });
    await first.write('POST', '/a');
    await quiet();
    expect([storage.size, store.texts.size, server.urls()]).toEqual([1, 0, []]);
    first.stop();
    open({ storage, delay: 1 });
    await drained();
    expect(server.urls()).toEqual(['/a']);
  });

  it('escapes a real value in a URL', async () => {
    const { open, server, sent, drained } = await setupQueue();
    server.handler = () => ({ id: 'a/b?$&' });
    const { write } = open();
    await write('DELETE', `/todos/${(await write('POST', '/todos')).id}`);
    await drained();
    expect(sent()[1]).toBe('DELETE /todos/a%2Fb%3F%24%26');
  });

  it('retries what may pass, under one idempotency key, also across a reload', async () => {
    const { open, server, statuses, drained } = await setupQueue({ plugins: [retry({ methods: ['POST'] })] });
    const events = [];
    for (const listen of [onSilentSubmitError, onSilentSubmitSuccess]) {
      onTestFinished(listen(({ error, data, retryTimes }) => events.push([error?.status ?? data, retryTimes])));
    }
    statuses.push(408, 429, 500, 599);
    const first = open();
    await first
      .hook()
      .onRetry(({ retryTimes }) => retryTimes === 2 && first.stop())
      .send('POST', '/a');
    await until(() => expect(events).toHaveLength(2));
    await quiet();
    open();
    await drained();
    expect(events).toEqual([
      [408, 0],
      [429, 1],
      [500, 2],
      [599, 3],
      [{ id: 5 }, 4],
    ]);
    expect([server.requests.length, [...keysOf(server)]]).toEqual([5, [expect.stringMatching(/^[\da-f-]{36}$/)]]);
  });

  it('uses up no retry while offline', async () => {
    const network = fakeNetwork();
    const { open, server, drained } = await setupQueue();
    server.handler = ({ count, response }) => count === 1 && (network.set(false), response.destroy());
    await open().hook({ maxRetryTimes: 0 }).send('POST', '/a');
    await server.request(1);
    await quiet();
    expect((await getSilentMethod()).failure).toBeUndefined();
    network.set(true);
    await drained();
    expect(server.requests).toHaveLength(2);
  });

  it.each([
    [{ maxRetryTimes: 1 }, [500, 500], 2],
    [{ retryError: /status 409/ }, [409, 500], 2],
    [{ retryError: error => error.status < 405 }, [403, 404, 405], 3],
    [{}, [422], 1],
  ])('gives up with %o', async (options, answers, attempts) => {
    const { open, server, statuses } = await setupQueue();
    const failures = [];
    onTestFinished(onSilentSubmitFail(({ error }) => failures.push(error.status)));
    statuses.push(...answers);
    await open()
      .hook(options)
      .onFallback(({ error }) => failures.push(error.status))
      .send('POST', '/a');
    expect((await failedWrite()).failure).toMatchObject({ kind: 'http', status: answers.at(-1) });
    await until(() => expect(failures).toEqual([answers.at(-1), answers.at(-1)]));
    expect(server.requests).toHaveLength(attempts);
  });

  it.each([
    ['retry', ['POST /a', 'POST /free', 'POST /a', 'PUT /a/3', 'PUT /b/4'], []],
    ['remove', ['POST /a', 'POST /free'], ['request']],
  ])('holds back only what depends on a failed write, until its %s', async (action, requests, failures) => {
    const { open, statuses, sent } = await setupQueue();
    const { write } = open();
    statuses.push(422);
    const a = await write('POST', '/a');
    const b = await write('PUT', `/a/${a.id}`);
    await write('PUT', `/b/${b.id}`);
    await write('POST', '/free');
    await until(async () => expect(await filterSilentMethods()).toHaveLength(3));
    await (await failedWrite())[action]();
    await until(async () => {
      expect(sent()).toEqual(requests);
      expect((await filterSilentMethods()).flatMap(({ failure }) => failure?.kind ?? [])).toEqual(failures);
    });
  });

  it('puts a real value in the name of a field too', async () => {
    const network = fakeNetwork(false);
    const { open, sent, drained } = await setupQueue();
    const { write } = open();
    const { id } = await write('POST', '/todos');
    await write('PUT', '/order', { places: { [id]: 0 } });
    network.set(true);
    await drained();
    expect(sent()[1]).toBe('PUT /order {"places":{"1":0}}');
  });

  it('lets queues pass each other, but not a placeholder', async () => {
    const { open, server, sent } = await setupQueue();
    const { write, hook } = open();
    server.hold(({ path }) => path === '/slow');
    const { id } = await write('POST', '/slow');
    await server.request(1);
    await hook({ queue: 'other' }).send('POST', '/quick');
    await hook({ queue: 'other' }).send('PUT', `/${id}`);
    await server.request(2);
    server.resume();
    await until(() => expect(sent()).toEqual(['POST /slow', 'POST /quick', 'PUT /1']));
  });

  it('counts a 2xx that cannot be read as done', async () => {
    const { open, server, drained } = await setupQueue();
    server.handler = () => new Reply(200, '{', { 'content-type': 'application/json' });
    await open().write('POST', '/a');
    await drained();
    expect(server.requests).toHaveLength(1);
  });

  it.each(['new credentials', 'resumeSilentQueues'])('pauses on a 401, until %s', async cure => {
    let token = 'SECRET';
    const { open, server, store, statuses, drained } = await setupQueue({ plugins: [auth({ token: () => token })] });
    const { write, client } = open();
    statuses.push(401);
    await write('POST', '/a', {}, { headers: { 'X-Api-Key': 'SECRET', 'X-Author': 'Ada' } });
    await server.request(1);
    await write('POST', '/b');
    await client.Get('/public');
    await quiet();
    expect(server.urls()).toEqual(['/a', '/public']);
    expect([...store.texts.values()].join()).toMatch(/^(?!.*SECRET).*Ada/);
    if (cure === 'resumeSilentQueues') await resumeSilentQueues();
    else await client.Post(`/login/${(token = 'new')}`);
    await drained();
    expect(server.requests.slice(-2)).toMatchObject([
      { url: '/a', headers: { authorization: `Bearer ${token}`, 'x-api-key': 'SECRET' } },
      { url: '/b' },
    ]);
  });

  it("keeps one user's writes for that user", async () => {
    const network = fakeNetwork(false);
    let user = 'ada';
    const { open, server, drained } = await setupQueue({
      identity: () => user,
      beforeRequest: ({ config }) => (config.headers.user = user),
    });
    const { write, client } = open();
    await write('POST', '/of-ada');
    await client.clear();
    network.set(true);
    await quiet();
    user = 'bob';
    expect(await filterSilentMethods()).toEqual([]);
    await write('POST', '/of-bob');
    await drained();
    user = 'ada';
    await client.Get('/me');
    await server.request(3);
    expect(server.requests.map(({ url, headers }) => url + headers.user)).toEqual([
      '/of-bobbob',
      '/meada',
      '/of-adaada',
    ]);
  });

  it('does not send a write whose user changed while its credentials were added', async () => {
    let user = 'ada';
    const { open, server } = await setupQueue({ identity: () => user, beforeRequest: () => (user = 'bob') });
    await open().write('POST', '/a');
    await until(() => expect(user).toBe('bob'));
    await quiet();
    expect(server.requests).toEqual([]);
  });

  it('with no identity, sets writes aside at a clear until it is told otherwise', async () => {
    const network = fakeNetwork(false);
    const { open, server, drained } = await setupQueue();
    const first = open();
    await first.write('POST', '/before');
    await first.client.clear();
    first.stop();
    network.set(true);
    await open().write('POST', '/after');
    await drained();
    expect(server.urls()).toEqual(['/after']);
    await resumeSilentQueues({ setAside: true });
    await server.request(2);
    expect(server.urls()).toEqual(['/after', '/before']);
  });

  it('does not send what was on its way into the queue at a clear', async () => {
    const { open, server } = await setupQueue();
    const { write, hook, client } = open();
    const sends = [write('POST', '/silent'), failureOf(hook({ behavior: 'queue' }).send('POST', '/waiting'))];
    await client.clear();
    expect((await Promise.all(sends))[1].kind).toBe('abort');
    await quiet();
    expect(server.urls()).toEqual([]);
  });

  it('does not send a write that was throttled while its user left, until they are back', async () => {
    let user = 'ada';
    const { open, server } = await setupQueue({ identity: () => user, plugins: [throttle({ concurrency: 1 })] });
    const { write, client } = open();
    server.hold();
    const slow = client.Post('/slow').send();
    await write('POST', '/of-ada');
    await quiet();
    await client.clear();
    user = null;
    server.resume();
    await slow;
    await quiet();
    expect(server.urls()).toEqual(['/slow']);
    await client.clear();
    user = 'ada';
    await client.clear();
    await client.Get('/me');
    await until(() => expect(server.urls()).toEqual(['/slow', '/me', '/of-ada']));
  });

  it("sends with the client's headers as they are by then", async () => {
    const network = fakeNetwork(false);
    const headers = { Authorization: 'old' };
    const { open, server } = await setupQueue({ headers });
    await open().write('POST', '/a');
    headers.Authorization = 'new';
    network.set(true);
    expect((await server.request(1)).headers.authorization).toBe('new');
  });

  it('backs off from a 401 when the credentials are new each time', async () => {
    let token = 0;
    const { open, server, statuses } = await setupQueue({ plugins: [auth({ token: () => `t${token++}` })] });
    statuses.push(401, 401);
    await open()
      .hook({ backoff: { delay: 1, multiplier: 60_000 } })
      .send('POST', '/a');
    await server.request(2);
    await quiet();
    expect(server.requests).toHaveLength(2);
  });

  it('exempts a placeholder from its schema, and nothing else', async () => {
    const { open, sent, drained } = await setupQueue();
    const { write, client } = open();
    const body = z.object({ text: z.string().min(1), tag: z.string().default('x') });
    const { put } = defineApi(client, { put: endpoint('PUT /:id', { path: z.object({ id: z.number() }), body }) });
    const { id } = await write('POST', '/');
    const { send } = useSQRequest(text => put({ path: { id }, body: { text } }), {
      immediate: false,
      behavior: 'silent',
    });
    expect((await failureOf(send(''))).issues).toMatchObject([{ path: ['body', 'text'] }]);
    await send('a');
    await drained();
    expect(sent()[1]).toBe('PUT /1 {"text":"a","tag":"x"}');
  });

  it('is untouched by invalidation, and invalidates like any write', async () => {
    const network = fakeNetwork(false);
    const { open, drained } = await setupQueue({ maxEntries: 2 });
    const first = open();
    await first.write('POST', '/a', {}, { name: 'add' });
    await first.write('POST', '/b');
    await invalidateCache();
    first.stop();
    const { client } = open();
    const reads = [client.Get('/1', { hitSource: 'add' }), client.Get('/2', { hitSource: client.Post('/b') })];
    await Promise.all(reads);
    network.set(true);
    await drained();
    expect(await Promise.all(reads.map(read => queryCache(read)))).toEqual([undefined, undefined]);
  });

  it.each([
    [
      'a full store',
      ({ store }) => (store.set = () => Promise.reject(new Error('quota'))),
      /could not be stored.*quota/,
    ],
    ['a record of a later release', ({ store }) => (store.get = () => [{}, 0, 2]), /later release/],
    ['a body that is no JSON', () => ({ big: 1n }), /BigInt/],
    ['a stream', () => new Blob([]).stream(), /cannot be queued/],
  ])('gives the caller an error for %s', async (_what, prepare, message) => {
    muteConsole();
    const queue = await setupQueue();
    const { get } = queue.store;
    const successes = [];
    const { send } = queue
      .open()
      .hook()
      .onSuccess(event => successes.push(event));
    const body = prepare(queue);
    expect((await failureOf(send('POST', '/a', typeof body === 'function' ? {} : body))).message).toMatch(message);
    await quiet();
    queue.store.get = get;
    expect([successes, queue.server.requests, queue.store.texts.size]).toEqual([[], [], 0]);
  });

  it("stores what an endpoint's schemas give, and nothing that they refuse", async () => {
    const { open, sent, drained } = await setupQueue();
    const first = open({ delay: 60_000 });
    const { add } = defineApi(first.client, {
      add: endpoint('POST /a', { body: z.object({ n: z.number().default(1) }) }),
    });
    const { send } = useSQRequest(body => add({ body }), { immediate: false, behavior: 'silent' });
    expect((await failureOf(send({ n: '' }))).kind).toBe('validation');
    await send({});
    await first.write('POST', '/form', new URLSearchParams({ a: 'b c' }));
    first.stop();
    open();
    await drained();
    expect(sent()).toEqual(['POST /a {"n":1}', 'POST /form a=b+c']);
  });

  it('lets an app find, annotate, change and remove its stored writes', async () => {
    const { open, server, sent, drained } = await setupQueue();
    const { hook, client } = open();
    const { send } = hook().onBeforePushQueue(({ silentMethod, args }) => void (silentMethod.reviewData = args[1]));
    server.hold();
    for (const name of ['add', 'edit', 'editAll', 'drop']) await send('POST', `/${name}`, {}, { name });
    await server.request(1);
    const reviewsOf = async (...filter) => (await filterSilentMethods(...filter)).map(({ reviewData }) => reviewData);
    expect(await reviewsOf(/^edit/)).toEqual(['/edit', '/editAll']);
    expect([await reviewsOf('add'), await reviewsOf('add', 'default', true), await reviewsOf('add', 'other')]).toEqual([
      ['/add'],
      [],
      [],
    ]);

    const [active, edit, editAll, drop] = await filterSilentMethods();
    await Object.assign(active, { reviewData: 'noted' }).save();
    expect((await failureOf(active.remove())).message).toContain('in flight');
    edit.entity.data = { title: 'b' };
    await Promise.all([edit.save(), editAll.replace(client.Put('/other')), drop.remove()]);
    expect(await reviewsOf()).toEqual(['noted', '/edit', '/editAll']);
    server.resume();
    await drained();
    expect([sent(), await active.save()]).toEqual([['POST /add {}', 'POST /edit {"title":"b"}', 'PUT /other'], false]);
  });

  it('keeps the order of stored writes and of requests that wait', async () => {
    const network = fakeNetwork(false);
    const { open, sent, statuses } = await setupQueue();
    const { write, hook } = open();
    const waiting = hook({ behavior: 'queue' });
    const { id } = await write('POST', '/1');
    const answer = waiting.send('PUT', `/2/${id}`);
    const dropped = hook({ behavior: undefined });
    const aborted = failureOf(dropped.send('GET', '/never'));
    await write('POST', '/3');
    await quiet();
    dropped.abort();
    statuses.push(0, 503);
    network.set(true);
    expect([await answer, (await aborted).kind]).toEqual([{ id: 3 }, 'abort']);
    await until(() => expect(sent()).toEqual(['POST /1', 'PUT /2/1', 'PUT /2/1', 'POST /3']));
  });
});
