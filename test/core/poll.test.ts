import { poll } from 'reqwell';
import { describe, expect, it } from 'vitest';
import { Reply, until } from '../support/server.ts';
import { quiet, setup } from '../support/setup.ts';

const counting = ({ count }) => count;

const readAll = async poller => {
  const results = [];
  for await (const { previous, current } of poller) results.push([previous, current]);
  return results;
};

describe('poll', () => {
  it('goes past the cache, gives the previous result, and ends after maxRepeats', async () => {
    const { client } = await setup({}, counting);
    await client.Get('/');
    expect(await readAll(poll(client.Get('/'), { interval: 0, maxRepeats: 3 }))).toEqual([
      [undefined, 2],
      [2, 3],
      [3, 4],
    ]);
  });

  it('goes on after an error, until the interval says to end', async () => {
    const { client } = await setup({}, ({ count }) => (count === 2 ? new Reply(500) : count));
    const events = [];
    const poller = poll(client.Get('/'), { interval: last => last < 3 && 1 })
      .onResult(({ current }) => events.push(current))
      .onError(({ status }) => events.push(status));
    await readAll(poller);
    expect(events).toEqual([1, 500, 3]);
  });

  it.each([undefined, null, NaN, true])('ends when the interval gives %s', async pause => {
    const { client } = await setup({}, counting);
    expect(await readAll(poll(client.Get('/'), { interval: () => pause }))).toEqual([[undefined, 1]]);
  });

  it('never overlaps, and aborts the tick in flight when it stops', async () => {
    const { client, server } = await setup();
    const errors = [];
    server.hold();
    const poller = poll(client.Get('/'), { interval: 0 }).onError(error => errors.push(error));
    const reading = readAll(poller);
    poller.start();
    await server.request(1);
    await quiet();
    poller.stop();
    await until(() => expect(server.requests.map(request => request.wasAborted)).toEqual([true]));
    expect([await reading, errors]).toEqual([[], []]);
  });

  it('waits to be started, and restarts with new arguments', async () => {
    const { client, server } = await setup({}, ({ path }) => path);
    const results = [];
    const poller = poll(id => client.Get(`/${id}`), { interval: 60_000, autoStart: false });
    poller.onResult(result => results.push(result));
    await quiet();
    poller.restart('a');
    await until(() => expect(results).toHaveLength(1));
    poller.restart('b');
    await until(() => expect(results).toEqual([{ current: '/a' }, { current: '/b' }]));
    poller.stop();
    expect(server.urls()).toEqual(['/a', '/b']);
  });

  it('stops when its reader leaves, and for good with its signal', async () => {
    const { client, server } = await setup({}, counting);
    for await (const { current } of poll(client.Get('/a'), { interval: 0 })) if (current === 2) break;
    const controller = new AbortController();
    const poller = poll(client.Get('/b'), { interval: 0, signal: controller.signal }).onResult(() =>
      controller.abort(),
    );
    await readAll(poller);
    poller.start();
    await quiet();
    expect(server.urls()).toEqual(['/a', '/a', '/b']);
  });

  it('says what it lacks', async () => {
    const { client } = await setup();
    expect(() => poll(Promise.resolve(), { interval: 1 })).toThrow('poll needs a method');
    expect(() => poll(client.Get('/'), {})).toThrow('poll needs an `interval`');
  });
});
