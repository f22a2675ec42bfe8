import { setCache } from 'reqwell';
import { describe, expect, it, vi } from 'vitest';
import { frameworks } from '../support/frameworks/index.ts';
import { Reply, until } from '../support/server.ts';
import { quiet, setup, setupWithoutSockets } from '../support/setup.ts';

const fields = ['data', 'errors', 'error', 'loading', 'refreshing'];
const usersOf = (...ids) => ids.map(id => id && { id });

describe.each(frameworks)('useRequests in $name', ({ mount, name }) => {
  const mountUsers = async (initial, options?) => {
    const { client, server } = await setup({}, ({ path, count }) =>
      path > '/4' ? new Reply(+path.slice(1)) : { id: +path.slice(1), count },
    );
    const getUser = id => id && client.Get(`/${id}`, { hitSource: `edit ${id}` });
    const view = mount(({ useRequests }, { ids }) => useRequests(() => ids.value.map(getUser), options), {
      inputs: { ids: initial },
      fields,
    });
    return { client, server, getUser, view };
  };

  it('aligns data and errors with the methods, skips a null, and gives the first error', async () => {
    const { view } = await mountUsers([1, null, 404, 500]);
    expect(view.frames[0]).toMatchObject({ data: [null, null, null, null], loading: true });
    await view.shows({ data: usersOf(1, null, null, null), errors: [null, null, 'http', 'http'], loading: false });
    expect(view.read('error').status).toBe(404);
    view.set({ ids: [1] });
    await view.shows({ errors: [null] });
    expect(view.screen().error).toBeUndefined();
  });

  it.each([[[]], [[null]]])('is never loading for %j', async ids => {
    const { view } = await mountUsers(ids);
    await view.result.refresh();
    expect(view.frames).toEqual([{ ids, data: ids, errors: ids, loading: false, refreshing: false }]);
  });

  it('sends only what is new, and keeps the identity of the rest', async () => {
    const { view, server } = await mountUsers([1, 2]);
    await view.shows({ data: usersOf(1, 2) });
    const [one, two] = view.read('data');
    view.set({ ids: [2, 3, 1, 2] });
    await view.shows({ data: usersOf(2, 3, 1, 2), loading: false });
    expect(view.read('data')[0]).toBe(two);
    expect(view.read('data')[2]).toBe(one);
    expect(server.urls().slice(2)).toEqual(['/3']);
  });

  it('follows the reads that it has, and no others', async () => {
    const { view, client, server } = await mountUsers([1, 2]);
    await view.shows({ data: usersOf(1, 2) });
    view.set({ ids: [2] });
    await view.shows({ data: usersOf(2) });
    for (const id of [1, 2]) await client.Post('/3', {}, { name: `edit ${id}` });
    await view.shows({ data: [{ count: 2 }] });
    expect(server.count('/1')).toBe(1);
  });

  it('refreshes every read past the cache, with its data on screen', async () => {
    const { view, server } = await mountUsers([1, 404]);
    await view.shows({ data: usersOf(1, null), loading: false });
    server.handler = () => ({ id: 9 });
    server.hold();
    const refreshed = view.result.refresh();
    await view.shows({ data: usersOf(1, null), refreshing: true, loading: false });
    server.resume();
    await refreshed;
    await view.shows({ data: usersOf(9, 9), errors: [null, null], refreshing: false });
  });

  it('aborts a read that leaves the list, and the rest on unmounting', async () => {
    const { view, server } = await mountUsers([]);
    const aborted = () => server.requests.filter(({ wasAborted }) => wasAborted).map(({ url }) => url);
    server.hold();
    view.set({ ids: [1, 2] });
    await server.request(2);
    view.set({ ids: [2] });
    await until(() => expect(aborted()).toEqual(['/1']));
    view.unmount();
    await until(() => expect(aborted()).toHaveLength(2));
  });

  it('selects from each read, and has cached data at the first render', async () => {
    const { view, getUser } = await mountUsers([1, 2], { select: user => user.id * 10 });
    await view.shows({ data: [10, 20] });
    const second = mount(({ useRequests }) => useRequests(name === 'React' ? [getUser(2)] : () => [getUser(2)]));
    expect(second.frames[0]).toMatchObject({ data: usersOf(2), loading: false });
  });

  it('rests with a select that is new at each render and gives a new object', async () => {
    const { client, server } = await setup({}, () => ({ id: 1 }));
    const view = mount(
      ({ useRequests }, { label }) =>
        useRequests(() => [client.Get('/1')], { select: ({ id }) => ({ id, label: label.value }) }),
      { inputs: { label: 'old' }, fields },
    );
    await view.shows({ data: [{ id: 1, label: 'old' }] });
    view.set({ label: 'new' });
    await view.result.refresh();
    await view.shows({ data: [{ label: 'new' }], refreshing: false });
    expect(server.requests).toHaveLength(2);
  });

  it('refuses a write', async () => {
    const { client, server } = await setup();
    const view = mount(({ useRequests }) => useRequests(() => [client.Post('/pay')]));
    await view.shows({ error: expect.stringContaining('is a write'), loading: false });
    await quiet();
    expect(server.requests).toEqual([]);
  });

  it('does no work for the others when one of 1,000 reads changes', async () => {
    const { client, fetch } = setupWithoutSockets(({ pathname }) => ({ pathname }));
    const reads = Array.from({ length: 1000 }, (_read, id) => client.Get(`/${id}`));
    await Promise.all(reads);
    const select = vi.fn(({ pathname }) => ({ pathname }));
    const view = mount(({ useRequests }) => useRequests(() => reads, { select }));
    await setCache(reads[0], { pathname: 'settled' });
    await until(() => expect(view.read('data')[0].pathname).toBe('settled'));
    const before = [...view.read('data')];
    select.mockClear();
    await setCache(reads[500], { pathname: 'changed' });
    await until(() => expect(view.read('data')[500].pathname).toBe('changed'));
    expect(view.read('data').filter((item, index) => item !== before[index])).toHaveLength(1);
    expect(select).toHaveBeenCalledOnce();
    expect(fetch).toHaveBeenCalledTimes(1000);
  });
});
