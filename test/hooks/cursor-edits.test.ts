import { invalidateCache } from 'reqwell';
import { describe, expect, it } from 'vitest';
import { frameworks } from '../support/frameworks/index.ts';
import { Reply, until } from '../support/server.ts';
import { failureOf, quiet, setup } from '../support/setup.ts';
import { setupUsers } from '../support/users.ts';

const rowsOf = ids => ids.map(id => ({ id }));

describe.each(frameworks)('a cursor list in $name', ({ mount }) => {
  /** Pages of two, whose cursor counts the rows before them. The list has loaded two. */
  const setupFeed = async (options = {}) => {
    const feed = { ann: [1, 2, 3, 4, 5, 6], bob: [11, 12, 13, 14, 15, 16] };
    const users = await setupUsers(mount, ({ headers, query }) => {
      const [ids, start] = [feed[headers.authorization], +(query.cursor ?? 0)];
      return { data: rowsOf(ids.slice(start, start + 2)), next: start + 2 < ids.length ? start + 2 : '' };
    });
    const getPage = (cursor, tag) => users.client.Get('/feed', { params: { cursor, tag } });
    const open = () => {
      const view = users.mountSignedIn(
        ({ useCursorPagination }, { tag }) =>
          useCursorPagination(cursor => getPage(cursor, tag.value), {
            next: page => page.next,
            watchingStates: [tag.watched],
            ...options,
          }),
        { inputs: { tag: undefined }, fields: ['data', 'loading', 'loadingMore', 'error', 'hasNext'] },
      );
      const rests = (ids, fields) => view.shows({ data: rowsOf(ids), loading: false, loadingMore: false, ...fields });
      return Object.assign(view, { rests });
    };
    const view = open();
    await view.rests([1, 2]);
    await view.result.loadNext();
    await view.rests([1, 2, 3, 4]);
    return { ...users, feed, getPage, open, view };
  };

  it('takes an empty cursor for the end', async () => {
    const { view, server } = await setupFeed();
    await view.result.loadNext();
    await view.result.loadNext();
    await view.rests([1, 2, 3, 4, 5, 6], { hasNext: false });
    expect(server.requests).toHaveLength(3);
  });

  it.each([
    ['no rows', []],
    ['its last rows', [5]],
  ])('ends where the server gives back the cursor that it was sent, with %s', async (_name, ids) => {
    const { view, server } = await setupFeed();
    server.handler = () => ({ data: rowsOf(ids), next: 4 });
    await view.result.loadNext();
    await view.rests([1, 2, 3, 4, ...ids], { hasNext: false });
  });

  it('goes on with one cursor for as long as it brings rows that are not cached', async () => {
    const ids = [1, 2, 3];
    const { client } = await setup({}, () => ({ data: rowsOf(ids.splice(0, 1)), next: 'scroll' }));
    const getPage = cursor => client.Get('/feed', { params: { cursor }, cacheFor: null });
    const view = mount(({ useCursorPagination }) => useCursorPagination(getPage, { next: page => page.next }), {
      fields: ['data', 'hasNext'],
    });
    await view.shows({ hasNext: true });
    for (let turn = 0; turn < 3; turn++) await view.result.loadNext();
    await view.shows({ data: rowsOf([1, 2, 3]), hasNext: false });
  });

  it("adds nothing to the last user's rows", async () => {
    const { view, session } = await setupFeed({ keepPrevious: true });
    session.name = 'bob';
    await view.result.loadNext();
    await until(() => expect(view.screen().data[0]).toEqual({ id: 11 }));
    expect(view.frames.filter(({ data }) => data.some(({ id }) => id < 10) && data.some(({ id }) => id > 10))).toEqual(
      [],
    );
  });

  it('keeps its rows when reload fails, and starts from the first page when it works', async () => {
    const { view, server, feed } = await setupFeed();
    const { handler } = server;
    server.handler = () => new Reply(500);
    await view.result.reload();
    await view.rests([1, 2, 3, 4], { error: 'http' });
    server.handler = handler;
    feed.ann.unshift(0);
    await view.result.reload();
    await view.rests([0, 1]);
    await view.result.loadNext();
    await view.rests([0, 1, 2, 3]);
  });

  it('inserts, replaces and removes rows with no request', async () => {
    const { view, server } = await setupFeed();
    await view.result.insert({ id: 0 });
    await view.result.insert({ id: 9 }, view.read('data')[1]);
    await view.result.replace({ id: 8 }, -1);
    await view.result.remove({ id: 3 });
    await view.rests([0, 1, 9, 2, 8]);
    expect(await failureOf(view.result.remove({ id: 77 }))).toBeInstanceOf(TypeError);
    expect(server.requests).toHaveLength(2);
  });

  it('skips no row when it goes on after a remove', async () => {
    const { view, feed } = await setupFeed();
    feed.ann.shift();
    await view.result.remove(0);
    await view.result.loadNext();
    await view.rests([2, 3, 4, 5, 6]);
  });

  it('shows a row once when it goes on after an insert', async () => {
    const { view, feed } = await setupFeed();
    feed.ann.unshift(0);
    await view.result.insert({ id: 0 });
    await view.result.loadNext();
    await view.rests([0, 1, 2, 3, 4, 5]);
  });

  it('keeps a remove that is made while the next page loads', async () => {
    const { view, feed, server } = await setupFeed();
    server.hold();
    const loaded = view.result.loadNext();
    await server.request(3);
    feed.ann.shift();
    const removed = view.result.remove(0);
    server.resume();
    await Promise.all([loaded, removed]);
    await view.rests([2, 3, 4, 5, 6]);
  });

  it.each([
    [undefined, [1, 2, 3, 4], []],
    [true, [1, 2, 3, 4], [1, 2, 3, 4]],
    [false, [], []],
  ])(
    'with keepPrevious: %s shows %j while a filter loads, and %j once it has failed',
    async (keepPrevious, during, after) => {
      const { view, server } = await setupFeed({ keepPrevious });
      server.hold();
      view.set({ tag: 'new' });
      await view.shows({ data: rowsOf(during), loading: true });
      (await server.request(3)).release(new Reply(500));
      await view.rests(after, { error: 'http' });
    },
  );

  it.each([
    [true, [1, 2, 3, 4]],
    [undefined, [1, 2]],
  ])('with restorePages: %s mounts again with %j', async (restorePages, ids) => {
    const { view, open, server } = await setupFeed({ restorePages });
    view.unmount();
    const again = open();
    expect(again.frames[0]).toMatchObject({ data: rowsOf(ids), loading: false });
    await quiet();
    await again.rests(ids);
    expect(server.requests).toHaveLength(2);
    await again.result.loadNext();
    await again.rests([...ids, ids.length + 1, ids.length + 2]);
  });

  it('restores pages only as far as they are cached, and only for their user', async () => {
    const { view, open, getPage, session } = await setupFeed({ restorePages: true });
    view.unmount();
    await quiet();
    await invalidateCache(getPage(2));
    expect(open().frames[0].data).toEqual(rowsOf([1, 2]));
    session.name = 'bob';
    expect(open().frames[0].data).toEqual([]);
  });
});
