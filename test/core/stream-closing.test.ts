import { getEventListeners } from 'node:events';
import { withRequestScope } from 'reqwell/server';
import { stream } from 'reqwell/stream';
import { describe, expect, it, vi } from 'vitest';
import { listen } from '../../src/stream/listen.ts';
import { Reply, until } from '../support/server.ts';
import { catchUnhandled, deferred, failureOf, fakeTimers, quiet, setup } from '../support/setup.ts';
import { dataOf, events, held, inTurn, iterate, outcomeOf, QUICK, read, untilClosed } from '../support/streams.ts';

const ABORT = { name: 'RequestError', kind: 'abort' };

describe('leaving the loop', () => {
  it('closes the connection', async () => {
    const { client, server } = await setup({}, held('data: a\n\n'));
    for await (const _message of stream(client.Get('/feed'), QUICK)) break;
    await untilClosed(server.requests[0]);
    await quiet();
    expect(server.requests).toHaveLength(1);
  });

  it('does not wait for a silent server', async () => {
    const { client, server } = await setup({}, held('data: a\n\n'));
    const messages = iterate(stream(client.Get('/feed')));
    await messages.next();
    const waiting = messages.next();
    await messages.return();
    expect([(await waiting).done, (await messages.next()).done]).toEqual([true, true]);
    await untilClosed(server.requests[0]);
  });

  it('closes it even if a plugin has cloned the response', async () => {
    const unhandled = catchUnhandled();
    const tap = {
      name: 'tap',
      onResponse: response =>
        response
          .clone()
          .text()
          .catch(() => {}),
    };
    const { client, server } = await setup({ plugins: [tap] }, held('data: a\n\n'));
    for await (const _message of stream(client.Get('/feed'))) break;
    await untilClosed(server.requests[0]);
    await quiet();
    expect(unhandled).toEqual([]);
  });
});

describe.each([
  ['`method.abort()`', ({ method }) => method.abort()],
  ["the method's signal", ({ ofMethod }) => ofMethod.abort()],
  ['the signal in the options', ({ ofOptions }) => ofOptions.abort()],
  ['`client.clear()`', ({ client }) => client.clear()],
])('%s', (_name, stop) => {
  const start = async (verb, handler, options = {}) => {
    const { client, server } = await setup(options, handler);
    const [ofMethod, ofOptions] = [new AbortController(), new AbortController()];
    const method = client.Request({ url: '/feed', method: verb, signal: ofMethod.signal });
    const messages = iterate(stream(method, { signal: ofOptions.signal, backoff: { delay: 60_000 } }));
    return { client, server, method, ofMethod, ofOptions, messages };
  };

  it.each(['GET', 'POST'])('closes a %s that waits for its headers', async verb => {
    const started = await start(verb, () => new Promise(() => {}));
    const failure = failureOf(started.messages.next());
    const request = await started.server.request(1);
    await stop(started);
    expect(await failure).toMatchObject(ABORT);
    await untilClosed(request);
  });

  it.each(['GET', 'POST'])('closes a %s that is open and silent', async verb => {
    const started = await start(verb, held('data: a\n\n'));
    await started.messages.next();
    const failure = failureOf(started.messages.next());
    await quiet();
    await stop(started);
    expect(await failure).toMatchObject(ABORT);
    await untilClosed(started.server.requests[0]);
  });

  it('closes a stream whose reader is busy, and drops the messages that have arrived', async () => {
    const started = await start('GET', held('data: a\n\ndata: b\n\n'));
    await started.messages.next();
    await stop(started);
    await untilClosed(started.server.requests[0]);
    expect(await failureOf(started.messages.next())).toMatchObject(ABORT);
    expect((await started.messages.next()).done).toBe(true);
  });

  it('ends the wait for a reconnect, and leaves no timer or listener', async () => {
    const timers = fakeTimers();
    const started = await start('GET', () => events(''), { identity: () => 'ann' });
    const setTimer = vi.spyOn(globalThis, 'setTimeout');
    const clearTimer = vi.spyOn(globalThis, 'clearTimeout');
    const failure = failureOf(started.messages.next());
    await timers.until(() => expect(setTimer).toHaveBeenCalledWith(expect.anything(), 30_000));
    await stop(started);
    expect(await failure).toMatchObject(ABORT);
    const ours = setTimer.mock.results.filter((_result, call) => [1000, 30_000].includes(setTimer.mock.calls[call][1]));
    expect(clearTimer.mock.calls.flat()).toEqual(expect.arrayContaining(ours.map(({ value }) => value)));
    for (const { signal } of [started.ofMethod, started.ofOptions])
      expect(getEventListeners(signal, 'abort')).toEqual([]);
  });
});

describe('a signal', () => {
  it('that has aborted already sends nothing, and its reason is the cause', async () => {
    const { client, server } = await setup();
    const { error } = await outcomeOf(stream(client.Post('/chat'), { signal: AbortSignal.abort('Enough') }));
    expect(error).toMatchObject({ ...ABORT, cause: 'Enough' });
    await quiet();
    expect(server.requests).toEqual([]);
  });

  it('does not wait for a `parse` that hangs', async () => {
    const { client } = await setup({}, held('data: a\n\n'));
    const controller = new AbortController();
    const parse = () => new Promise(() => controller.abort());
    const { error } = await outcomeOf(stream(client.Get('/feed'), { parse, signal: controller.signal }));
    expect(error).toMatchObject(ABORT);
  });
});

describe('a change of user, with no `client.clear()`,', () => {
  const CHANGED = { ...ABORT, message: expect.stringContaining('the user has changed') };

  const setupUser = async (handler, options = {}) => {
    const session = { name: 'ann' };
    return { session, ...(await setup({ identity: () => session.name, ...options }, handler)) };
  };

  it('lets no message through, not even one that has arrived', async () => {
    const { client, server, session } = await setupUser(held('data: a\n\ndata: b\n\n'));
    const messages = iterate(stream(client.Post('/chat')));
    await messages.next();
    session.name = 'bob';
    expect(await failureOf(messages.next())).toMatchObject(CHANGED);
    await untilClosed(server.requests[0]);
  });

  it('lets no message through that was being parsed', async () => {
    const { client, session } = await setupUser(held('data: a\n\n'));
    const parse = async () => void (session.name = undefined);
    expect(await outcomeOf(stream(client.Get('/feed'), { parse }))).toMatchObject({ data: [], error: CHANGED });
  });

  it('closes a silent connection within a second', async () => {
    const timers = fakeTimers();
    const { client, server, session } = await setupUser(held('data: a\n\n'));
    const { data, ended } = read(stream(client.Get('/feed')));
    await timers.until(() => expect(data).toEqual(['a']));
    timers.advance(5000);
    session.name = 'bob';
    timers.advance(1000);
    expect(await ended).toMatchObject(CHANGED);
    await untilClosed(server.requests[0]);
  });

  it('keeps a reconnect from going out as the next user', async () => {
    const beforeRequest = vi.fn();
    const { client, server, session } = await setupUser(() => events(''), { beforeRequest });
    session.name = undefined;
    beforeRequest.mockResolvedValueOnce().mockImplementationOnce(async () => void (session.name = 'bob'));
    expect((await outcomeOf(stream(client.Get('/feed'), QUICK))).error).toMatchObject(CHANGED);
    expect(server.requests).toHaveLength(1);
  });

  it('ends it with the error of an `identity` that fails', async () => {
    const timers = fakeTimers();
    const identity = vi.fn(() => 'ann');
    const { client } = await setup({ identity }, held('data: a\n\n'));
    const { data, ended } = read(stream(client.Get('/feed')));
    await timers.until(() => expect(data).toEqual(['a']));
    identity.mockImplementation(() => null.id);
    timers.advance(1000);
    expect(await ended).toBeInstanceOf(TypeError);
  });

  it("is not seen in another request's scope", async () => {
    const { client } = await setup({}, held('data: a\n\ndata: b\n\n'));
    const messages = iterate(stream(client.Get('/feed')));
    await withRequestScope(() => messages.next());
    await withRequestScope(() => client.clear());
    expect((await messages.next()).value.data).toBe('b');
    await messages.return();
  });
});

describe('`timeout`', () => {
  it('covers the wait for the headers', async () => {
    const timers = fakeTimers();
    const { client, server } = await setup({ timeout: 5000 }, () => new Promise(() => {}));
    const { ended } = read(stream(client.Post('/chat')));
    await timers.until(() => expect(server.requests).toHaveLength(1));
    timers.advance(5000);
    expect(await ended).toMatchObject({ kind: 'timeout' });
    await untilClosed(server.requests[0]);
  });

  it('does not cover the messages', async () => {
    const timers = fakeTimers();
    const { client, server } = await setup({ timeout: 5000 }, held('data: a\n\n'));
    const { data, ended } = read(stream(client.Post('/chat')));
    await timers.until(() => expect(data).toEqual(['a']));
    timers.advance(60_000);
    server.requests[0].response.end('data: b\n\n');
    expect([await ended, data]).toEqual([undefined, ['a', 'b']]);
  });
});

describe('`idleTimeout`', () => {
  it('ends a silence, which a comment breaks', async () => {
    const timers = fakeTimers();
    const { client, server } = await setup({}, held('data: a\n\n'));
    const reading = read(stream(client.Post('/chat'), { idleTimeout: 5000 }));
    await timers.until(() => expect(reading.data).toEqual(['a']));
    for (const _round of [1, 2, 3]) {
      await quiet();
      timers.advance(4999);
      server.requests[0].response.write(': ping\n');
    }
    await quiet();
    expect(reading.isOver).toBe(false);
    timers.advance(5000);
    expect(await reading.ended).toMatchObject({ kind: 'timeout', message: expect.stringContaining('idleTimeout') });
    await untilClosed(server.requests[0]);
  });

  it('does not count the time that the reader takes', async () => {
    const timers = fakeTimers();
    const { client, server } = await setup({}, held('data: a\n\n'));
    const messages = iterate(stream(client.Post('/chat'), { idleTimeout: 5000 }));
    await messages.next();
    timers.advance(60_000);
    server.requests[0].response.end('data: b\n\n');
    expect(await dataOf(messages)).toEqual(['b']);
  });

  it('makes a GET event stream reconnect', async () => {
    const timers = fakeTimers();
    const { client, server } = await setup({}, inTurn(held('data: a\n\n'), events('data: b\n\n')));
    const { data, ended } = read(stream(client.Get('/feed'), { idleTimeout: 5000, backoff: { delay: 0 } }));
    await timers.until(() => expect(data).toEqual(['a']));
    await quiet();
    timers.advance(5000);
    await timers.until(() => expect(server.requests).toHaveLength(3));
    expect([await ended, data]).toEqual([undefined, ['a', 'b']]);
    await untilClosed(server.requests[0]);
  });
});

describe('`listen`, on which hooks build,', () => {
  it('tells of each change of status, and is `connecting` while it waits to reconnect', async () => {
    const { client } = await setup({}, inTurn(events('data: a\n\n'), new Reply(503), events('retry: 60000\n')));
    const heard = [];
    const controller = new AbortController();
    const listener = { onStatus: status => heard.push(status), onMessage: ({ data }) => heard.push(data) };
    const failure = failureOf(listen(client.Get('/feed'), QUICK, { ...listener, signal: controller.signal }));
    expect(heard).toEqual(['connecting']);
    await until(() => expect(heard).toEqual(['connecting', 'open', 'a', 'connecting', 'open', 'connecting']));
    controller.abort();
    expect(await failure).toMatchObject(ABORT);
  });

  it('gives a burst in one tick, and stops in the middle of it at an abort', async () => {
    const { client } = await setup({}, held('data: a\n\n'.repeat(100)));
    const controller = new AbortController();
    const atNextTick = deferred();
    let count = 0;
    const onMessage = () => {
      queueMicrotask(() => atNextTick.resolve(count));
      if (++count === 50) controller.abort();
    };
    await failureOf(listen(client.Get('/feed'), {}, { onMessage, signal: controller.signal }));
    expect([await atNextTick.promise, count]).toEqual([50, 50]);
  });
});
