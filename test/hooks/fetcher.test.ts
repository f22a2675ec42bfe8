import { queryCache } from 'reqwell';
import { describe, expect, it, vi } from 'vitest';
import { frameworks } from '../support/frameworks/index.ts';
import { Reply } from '../support/server.ts';
import { failureOf, quiet, setup } from '../support/setup.ts';

describe.each(frameworks)('useFetcher in $name', ({ mount }) => {
  it('fills the cache, and is busy until its last fetch ends', async () => {
    const { client, server } = await setup();
    const onSuccess = vi.fn();
    const view = mount(({ useFetcher }) => useFetcher().onSuccess(onSuccess));
    server.hold(({ path }) => path === '/slow');
    const slow = view.result.fetch(client.Get('/slow'), 'why');
    await view.result.fetch(client.Get('/fast'));
    await view.shows({ loading: true, fetching: true });
    server.resume();
    expect(await slow).toEqual({ count: 1 });
    await view.shows({ loading: false, fetching: false });
    expect([await queryCache(client.Get('/slow')), onSuccess.mock.lastCall[0].args]).toEqual([{ count: 1 }, ['why']]);
  });

  it.each([
    [true, 2],
    [false, 1],
  ])('with updateState %s, leaves mounted hooks at %i', async (updateState, count) => {
    const { client } = await setup();
    const views = [true, false].map(live =>
      mount(({ useRequest }) => useRequest(client.Get('/', { name: 'counter' }), { live })),
    );
    for (const view of views) await view.shows({ loading: false });
    await mount(({ useFetcher }) => useFetcher({ updateState })).result.fetch('counter');
    await quiet();
    expect(views.map(view => view.screen().data.count)).toEqual([count, count]);
    expect(await queryCache('counter')).toEqual({ count: 2 });
  });

  it('uses the cache unless forced, and fetches nothing for no match', async () => {
    const { client, server } = await setup();
    const { fetch } = mount(({ useFetcher }) => useFetcher({ force: ({ args }) => args[0] })).result;
    for (const force of [false, false, true]) await fetch(client.Get('/'), force);
    expect([await fetch('nobody'), server.requests.length]).toEqual([undefined, 2]);
  });

  it('shows a failure', async () => {
    const { client } = await setup({}, () => new Reply(500));
    const view = mount(({ useFetcher }) => useFetcher());
    await failureOf(view.result.fetch(client.Get('/')));
    await view.shows({ error: 'http', fetching: false });
  });
});
