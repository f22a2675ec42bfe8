import { describe, expect, it } from 'vitest';
import { frameworks } from '../support/frameworks/index.ts';
import { Reply, until } from '../support/server.ts';
import { failureOf, quiet, setup } from '../support/setup.ts';

const LONG = { backoff: { delay: 60_000 } };

describe.each(frameworks)('useRetriableRequest in $name', ({ mount }) => {
  const start = async (options, handler = () => new Reply(500)) => {
    const { client, server } = await setup({ cacheFor: null }, handler);
    const events = [];
    const delays = [];
    const view = mount(({ useRetriableRequest }) =>
      useRetriableRequest(() => client.Get('/'), { backoff: { delay: 1 }, ...options })
        .onSuccess(() => events.push('success'))
        .onError(() => events.push('error'))
        .onRetry(({ retryTimes, retryDelay }) => events.push(`retry ${retryTimes}`) && delays.push(retryDelay))
        .onFail(({ retryTimes, error }) => events.push(`fail ${retryTimes} ${error.kind}`)),
    );
    return { view, server, events, delays };
  };

  it('stays loading through its retries, up to a success', async () => {
    const { view, events } = await start({}, ({ count }) => (count < 3 ? new Reply(500) : 'ok'));
    await view.shows({ data: 'ok' });
    expect(events).toEqual(['error', 'retry 1', 'error', 'retry 2', 'success']);
    expect(view.frames.filter(frame => !frame.loading)).toEqual([{ data: 'ok', loading: false, refreshing: false }]);
  });

  it('fails once after three retries, and send starts a fresh round', async () => {
    const { view, server, events } = await start();
    await view.shows({ loading: false, error: 'http' });
    expect(events).toEqual(['error', 'retry 1', 'error', 'retry 2', 'error', 'retry 3', 'error', 'fail 3 http']);
    expect((await failureOf(view.result.send())).status).toBe(500);
    expect(server.requests).toHaveLength(8);
  });

  it('asks a function whether to retry', async () => {
    const retry = (error, limit) => error.status < limit;
    const { view, server } = await start({ immediate: false, retry }, ({ count }) => new Reply(500 + count));
    expect((await failureOf(view.result.send(502))).status).toBe(502);
    expect(server.requests).toHaveLength(2);
  });

  it.each([
    [
      { delay: 2, multiplier: 2 },
      [
        [2, 2],
        [4, 4],
        [8, 8],
      ],
    ],
    [
      { delay: 2, multiplier: 3, maxDelay: 7 },
      [
        [2, 2],
        [6, 6],
        [7, 7],
      ],
    ],
    [
      { delay: 10, startQuiver: 0.5 },
      [
        [15, 20],
        [15, 20],
        [15, 20],
      ],
    ],
    [
      { delay: 10, endQuiver: 0.3 },
      [
        [10, 13],
        [10, 13],
        [10, 13],
      ],
    ],
  ])('backs off by %o', async (backoff, ranges) => {
    const { view, delays } = await start({ backoff });
    await view.shows({ loading: false });
    expect(ranges.map(([least, most], index) => delays[index] >= least && delays[index] <= most)).toEqual([
      true,
      true,
      true,
    ]);
  });

  it('waits as long as Retry-After asks', async () => {
    const { view, delays } = await start({ retry: 1 }, () => new Reply(429, '', { 'retry-after': '0.03' }));
    await view.shows({ loading: false });
    expect(delays).toEqual([30]);
  });

  it('stops while waiting, and not when idle', async () => {
    const { view, events } = await start({ ...LONG, immediate: false });
    view.result.stop();
    const failure = failureOf(view.result.send());
    await view.shows({ loading: true, error: 'http' });
    view.result.stop();
    view.result.stop();
    expect([(await failure).status, events]).toEqual([500, ['error', 'fail 0 http']]);
    await view.shows({ loading: false });
  });

  it('stops in flight', async () => {
    const { view, server, events } = await start({}, () => new Promise(() => {}));
    const request = await server.request(1);
    view.result.stop();
    await until(() => expect(request.wasAborted).toBe(true));
    expect([events, view.screen()]).toEqual([['fail 0 abort'], { loading: false, refreshing: false }]);
  });

  it.each([
    ['abort', view => view.result.abort()],
    ['unmounting', view => view.unmount()],
    ['a new send', view => void view.result.send().catch(() => {})],
  ])('ends its retries on %s', async (_name, act) => {
    const { view, events } = await start({ ...LONG, immediate: false });
    const failure = failureOf(view.result.send());
    await view.shows({ error: 'http' });
    act(view);
    expect((await failure).status).toBe(500);
    await quiet();
    expect(events.filter(event => event !== 'error')).toEqual([]);
  });
});
