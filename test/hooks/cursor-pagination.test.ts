import { setCache } from 'reqwell';
import { describe, expect, it } from 'vitest';
import { frameworks } from '../support/frameworks/index.ts';
import { idsOf } from '../support/list-server.ts';
import { Reply, until } from '../support/server.ts';
import { quiet, setup } from '../support/setup.ts';

const fields = ['data', 'loading', 'refreshing', 'error', 'loadingMore', 'hasNext', 'hasPrevious'];

describe.each(frameworks)('useCursorPagination in $name', ({ mount }) => {
  /** Two rows a page. A cursor is the id of its page's first row. */
  const start = async (options, clientOptions, onSuccess = () => {}) => {
    const feed = { ids: [1, 2, 3, 4, 5, 6, 7] };
    const { client, server } = await setup(clientOptions, ({ query: { from, odd } }) => {
      const ids = feed.ids.filter(id => odd !== 'true' || id % 2);
      const at = Math.max(0, ids.indexOf(+from));
      return { data: ids.slice(at, at + 2).map(id => ({ id })), next: ids[at + 2] ?? null, previous: ids[at - 2] };
    });
    const getPage = (from, odd) => client.Get('/feed', { params: { from, odd }, hitSource: 'edit' });
    const view = mount(
      ({ useCursorPagination }, { odd }) =>
        useCursorPagination(cursor => getPage(cursor, odd.value), {
          next: response => response.next,
          previous: response => response.previous,
          watchingStates: [odd.watched],
          ...options,
        }).onSuccess(onSuccess),
      { fields, inputs: { odd: false } },
    );
    await view.shows({ loading: false });
    const showsIds = (...ids) => until(() => expect(idsOf(view.screen().data)).toEqual(ids));
    return Object.assign(feed, {
      server,
      view,
      showsIds,
      getPage,
      edit: () => client.Post('/edit', {}, { name: 'edit' }),
    });
  };

  it('takes a loadNext() made the moment a page is shown', async () => {
    let loadNext;
    const { view, showsIds } = await start({}, {}, () => loadNext?.());
    ({ loadNext } = view.result);
    void loadNext();
    await showsIds(1, 2, 3, 4, 5, 6, 7);
  });

  it('loads one page for two quick calls, up to the end', async () => {
    const { view, server, showsIds } = await start();
    expect(view.screen()).toMatchObject({ hasNext: true, hasPrevious: false });
    server.hold();
    const both = Promise.all([view.result.loadNext(), view.result.loadNext()]);
    await view.shows({ loadingMore: true, loading: false });
    server.resume();
    await both;
    await showsIds(1, 2, 3, 4);
    for (let count = 0; count < 4; count++) await view.result.loadNext();
    await showsIds(1, 2, 3, 4, 5, 6, 7);
    expect([view.screen().hasNext, view.screen().loadingMore, server.requests.length]).toEqual([false, false, 4]);
  });

  it('loads both ways from initialCursor, within maxPages', async () => {
    const { view, showsIds } = await start({ initialCursor: 3, maxPages: 2 });
    await Promise.all([view.result.loadNext(), view.result.loadPrevious()]);
    await showsIds(1, 2, 3, 4);
    await view.result.loadNext();
    await showsIds(3, 4, 5, 6);
    expect(view.screen()).toMatchObject({ hasNext: true, hasPrevious: true });
  });

  it.each([{}, { cacheFor: null }])('follows fresh cursors after a write, and swaps as one, with %o', async options => {
    const feed = await start({}, options);
    await feed.view.result.loadNext();
    await feed.showsIds(1, 2, 3, 4);
    feed.view.frames.length = 0;
    feed.ids.unshift(0);
    await feed.edit();
    await feed.showsIds(0, 1, 2, 3);
    expect([...new Set(feed.view.frames.map(frame => idsOf(frame.data).join()))]).toEqual(['1,2,3,4', '0,1,2,3']);
  });

  it('does not lose a loadNext that a write cuts into', async () => {
    const feed = await start();
    feed.server.hold(({ query }) => query.from === '3');
    const loaded = feed.view.result.loadNext();
    await feed.server.request(2);
    feed.ids.unshift(0);
    await feed.edit();
    await loaded;
    await feed.showsIds(0, 1, 2, 3);
  });

  it('starts again with a new filter, dropping a page on its way', async () => {
    const { view, server, showsIds } = await start();
    server.hold(({ query }) => query.from);
    const loaded = view.result.loadNext();
    await server.request(2);
    view.set({ odd: true });
    await showsIds(1, 3);
    server.resume();
    await loaded;
    await quiet();
    await showsIds(1, 3);
  });

  it('keeps its rows when a page fails, and tries that page again', async () => {
    const { view, server, showsIds } = await start();
    const { handler } = server;
    server.handler = () => new Reply(500);
    await view.result.loadNext();
    await view.shows({ error: 'http', hasNext: true, loadingMore: false });
    server.handler = handler;
    await view.result.loadNext();
    await showsIds(1, 2, 3, 4);
  });

  it('reloads past the cache', async () => {
    const feed = await start();
    await feed.view.result.loadNext();
    feed.ids[3] = 9;
    await feed.view.result.reload();
    await feed.showsIds(1, 2);
    await feed.view.result.loadNext();
    await feed.showsIds(1, 2, 3, 9);
  });

  it('follows its pages under the identity that it last loaded for', async () => {
    let user = 'a';
    const { view, showsIds, getPage } = await start({}, { identity: () => user });
    user = 'b';
    await view.result.loadNext();
    await setCache(getPage(undefined, false), { data: [{ id: 9 }], next: 3 });
    await showsIds(9, 3, 4);
  });

  it('follows setCache on a page', async () => {
    const { view, showsIds, getPage } = await start();
    await view.result.loadNext();
    await setCache(getPage(undefined, false), page => void page.data.pop());
    await showsIds(1, 3, 4);
  });
});
