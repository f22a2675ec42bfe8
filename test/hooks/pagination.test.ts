import { queryCache, setCache } from 'reqwell';
import { describe, expect, it, vi } from 'vitest';
import { frameworks } from '../support/frameworks/index.ts';
import { idsOf, setupList } from '../support/list-server.ts';
import { Reply, until } from '../support/server.ts';
import { failureOf, quiet } from '../support/setup.ts';

const rows = (...ids) => ids.map(id => ({ id }));
const NO_PRELOAD = { preloadNextPage: false, preloadPreviousPage: false };

describe.each(frameworks)('usePagination in $name', ({ mount }) => {
  const render = (list, options, bind = result => result) =>
    mount(
      ({ usePagination }, { odd }) =>
        bind(
          usePagination((page, size) => list.getPage(page, size, odd.value), {
            initialPageSize: 3,
            watchingStates: [odd.watched],
            ...options,
          }),
        ),
      { inputs: { odd: false } },
    );
  const settled = async view => {
    await quiet();
    await view.shows({ loading: false, refreshing: false, fetching: false });
    return view;
  };
  const start = async (count, options, ...rest) => {
    const list = await setupList(count, ...rest);
    return { list, view: await settled(render(list, options)) };
  };

  describe('turning pages', () => {
    it('shows a page with its totals, and preloads within both ends', async () => {
      const { list, view } = await start(7);
      expect(view.frames[0]).toMatchObject({ data: [], loading: true, page: 1, pageSize: 3, isLastPage: false });
      expect(view.screen()).toMatchObject({ data: rows(1, 2, 3), total: 7, pageCount: 3, isLastPage: false });
      expect(list.pages()).toEqual([1, 2]);
      view.frames.length = 0;
      for (const page of [2, 3]) await settled(view, view.result.update({ page }));
      expect(view.screen()).toMatchObject({ data: rows(7), page: 3, isLastPage: true });
      expect([list.pages(), view.frames.some(frame => frame.loading)]).toEqual([[1, 2, 3], false]);
    });

    it('renders a cached page at once', async () => {
      const list = await setupList(7);
      await list.getPage(2, 3, false);
      const view = await settled(render(list, { initialPage: 2 }));
      expect(view.frames[0]).toMatchObject({ data: rows(4, 5, 6), total: 7 });
      expect([view.frames.some(frame => frame.loading), list.pages().sort((a, b) => a - b)]).toEqual([
        false,
        [1, 2, 3],
      ]);
    });

    it('joins a preload under way', async () => {
      const list = await setupList(6);
      list.server.hold(({ query }) => query.page === '2');
      const view = render(list);
      await list.server.request(2);
      await view.shows({ fetching: true, loading: false });
      view.result.update({ page: 2 });
      await view.shows({ loading: true });
      list.server.resume();
      await view.shows({ data: rows(4, 5, 6) });
      expect(list.pages()).toEqual([1, 2]);
    });

    it('preloads nothing without a cache', async () => {
      expect((await start(7, {}, { cacheFor: null })).list.pages()).toEqual([1]);
    });

    it('reports a failed preload to onFetchError alone', async () => {
      const list = await setupList(7, {}, (data, total) => (data[0].id > 1 ? new Reply(500) : { data, total }));
      const [onFetchError, onFetchComplete, onError] = [vi.fn(), vi.fn(), vi.fn()];
      const view = await settled(
        render(list, {}, result => result.onFetchError(onFetchError).onFetchComplete(onFetchComplete).onError(onError)),
      );
      expect([onFetchError, onFetchComplete, onError].map(handler => handler.mock.calls.length)).toEqual([1, 1, 0]);
      expect(view.screen().error).toBeUndefined();
      view.result.update({ page: 2 });
      await view.shows({ error: 'http', data: [], page: 2 });
    });

    it('returns to the first page with a new filter, in one request', async () => {
      const { list, view } = await start(12, { ...NO_PRELOAD, initialPage: 3 });
      view.set({ odd: true });
      await view.shows({ data: rows(1, 3, 5), page: 1, total: 6 });
      expect(list.server.urls().slice(1)).toEqual(['/rows?page=1&size=3&odd=true']);
    });

    it('debounces page and pageSize at the end of the list', async () => {
      const { list, view } = await start(12, { ...NO_PRELOAD, debounce: [0, 60_000, 0] });
      view.result.update({ page: 2 });
      await view.shows({ page: 2 });
      await quiet();
      expect(list.pages()).toEqual([1]);
      view.result.update({ pageSize: 2 });
      await view.shows({ data: rows(3, 4), pageCount: 6 });
    });

    it('waits without immediate, shows initialData, and keeps the arguments of send', async () => {
      const list = await setupList(12);
      const options = { immediate: false, initialPageSize: 2, initialData: { data: rows(0), total: 1 } };
      const view = mount(({ usePagination }) => usePagination(list.getPage, options));
      expect(view.screen()).toMatchObject({ data: rows(0), total: 1, loading: false });
      await view.result.send(true);
      view.result.update({ page: 2 });
      await view.shows({ data: rows(5, 7) });
    });
  });

  describe('reading the response', () => {
    it('takes an array for the list, and a short page for the last', async () => {
      const { view } = await start(4, {}, {}, data => data);
      expect(view.screen()).toMatchObject({ data: rows(1, 2, 3), isLastPage: false });
      view.result.update({ page: 2 });
      await view.shows({ data: rows(4), isLastPage: true });
      expect(view.screen().total).toBeUndefined();
    });

    it('follows data and total, and counts a numeric string', async () => {
      const options = { data: response => response.list, total: response => response.count };
      const { view } = await start(4, options, {}, (list, count) => ({ list, count: `${count}` }));
      expect(view.screen()).toMatchObject({ data: rows(1, 2, 3), total: 4, pageCount: 2 });
    });

    it('says what to do when there is no list', async () => {
      const { view } = await start(4, {}, {}, list => ({ list }));
      expect(view.screen()).toMatchObject({ data: [], error: expect.stringMatching(/no array at `data`. Pass data/) });
    });

    it.each([
      [list => ({ list }), /correct the one that is given/],
      [() => '<!doctype html>', /is text, such as an HTML page/],
    ])('says why a `data` that it was given finds no rows (%#)', async (shape, message) => {
      const { view } = await start(4, { data: response => response.rows }, {}, shape);
      expect(view.screen()).toMatchObject({ data: [], error: expect.stringMatching(message) });
    });
  });

  describe('edits', () => {
    it('insert spills the last row into the next page', async () => {
      const { list, view } = await start(6);
      list.rows.splice(1, 0, { id: 9 });
      list.server.hold();
      await view.result.insert({ id: 9 }, view.read('data')[0]);
      await view.shows({ data: rows(1, 9, 2), total: 7, pageCount: 3, refreshing: false });
      list.server.resume();
      view.result.update({ page: 2 });
      await view.shows({ data: rows(3, 4, 5) });
    });

    it('remove fills up from the cached next page, also several times in a tick', async () => {
      const { list, view } = await start(9);
      list.remove(1, 2, 3);
      list.server.hold();
      await Promise.all([view.result.remove({ id: 1 }), view.result.remove(0, { id: 3 })]);
      await view.shows({ data: rows(4, 5, 6), total: 6, refreshing: false });
      expect(list.pages().filter(page => page === 1)).toHaveLength(1);
    });

    it('remove fills up by a request where nothing is cached', async () => {
      const { list, view } = await start(9, NO_PRELOAD);
      list.remove(2);
      list.server.hold();
      const removal = view.result.remove(1);
      await view.shows({ data: rows(1, 3), total: 8, loading: false });
      list.server.resume();
      await removal;
      await view.shows({ data: rows(1, 3, 4) });
    });

    it('emptying the last page steps back', async () => {
      const { list, view } = await start(4, { initialPage: 2 });
      list.remove(4);
      await view.result.remove(0);
      await view.shows({ data: rows(1, 2, 3), page: 1, total: 3, isLastPage: true });
    });

    it('replace counts a negative index from the end, and drops the pages of other filters and sizes', async () => {
      const { list, view } = await start(6);
      await settled(view, view.set({ odd: true }));
      await settled(view, view.result.update({ pageSize: 2 }));
      list.rows[2] = { id: 3, name: 'new' };
      await view.result.replace(list.rows[2], -1);
      await view.shows({ data: [{ id: 1 }, { id: 3, name: 'new' }] });
      expect([await queryCache(list.getPage(1, 3, false)), await queryCache(list.getPage(1, 3, true))]).toEqual([
        undefined,
        undefined,
      ]);
    });

    it('do not count twice what a live refetch has shown', async () => {
      const { list, view } = await start(6);
      list.remove(1);
      list.rows.unshift({ id: 9 }, { id: 8 });
      await list.edit();
      await view.shows({ data: rows(9, 8, 2) });
      await Promise.all([view.result.insert({ id: 8 }), view.result.remove({ id: 1 })]);
      expect((await settled(view)).screen()).toMatchObject({ data: rows(9, 8, 2), total: 7 });
    });

    it('tell rows without an id by reference, or by rowKey', async () => {
      const shape = (data, total) => ({ data: data.map(({ id }) => ({ code: id })), total });
      const { view } = await start(3, {}, {}, shape);
      await view.result.remove(view.read('data')[0]);
      await view.shows({ data: [{ code: 2 }, { code: 3 }] });
      await view.result.remove(view.read('data')[1]);
      await view.shows({ data: [{ code: 2 }] });
      const keyed = (await start(3, { rowKey: 'code' }, {}, shape)).view;
      await keyed.result.remove({ code: 2 });
      await keyed.shows({ data: [{ code: 1 }, { code: 3 }] });
    });

    it('refuse a row that never was in the list', async () => {
      const { view } = await start(3);
      const { insert, remove, replace, refresh } = view.result;
      for (const edit of [
        insert({ id: 8 }, { id: 9 }),
        remove(0, { id: 9 }),
        remove(3),
        replace({ id: 8 }, -4),
        refresh({ id: 9 }),
      ]) {
        expect((await failureOf(edit)).message).toMatch(/not in the list/);
      }
      expect(idsOf(view.screen().data)).toEqual([1, 2, 3]);
    });

    it('refresh and reload go past the cache', async () => {
      const { list, view } = await start(9, { initialPage: 2 });
      list.remove(1);
      await view.result.refresh();
      await view.shows({ data: rows(5, 6, 7), page: 2 });
      await view.result.reload();
      await view.shows({ data: rows(2, 3, 4), page: 1 });
    });
  });

  describe('append mode', () => {
    it('has no gap after a page was skipped, failed or arrived twice', async () => {
      const { list, view } = await start(14, { append: true }, { cacheFor: null });
      await settled(view, view.result.update({ page: 3 }));
      const { handler } = list.server;
      list.server.handler = () => new Reply(500);
      view.result.update({ page: 4 });
      await view.shows({ error: 'http', data: list.rows.slice(0, 9) });
      list.server.handler = handler;
      await settled(view, view.result.update({ page: 5 }));
      await view.result.send();
      expect((await settled(view)).screen()).toMatchObject({ data: list.rows, isLastPage: true });
      expect(list.pages().filter(page => page < 4)).toHaveLength(3);
    });

    it('has no gap after the list moved unannounced', async () => {
      const { list, view } = await start(9, { append: true, ...NO_PRELOAD });
      list.remove(1);
      view.result.update({ page: 2 });
      await view.shows({ data: rows(2, 3, 4, 5, 6, 7), total: 8 });
    });

    it('follows each page that it holds, and none that it has dropped', async () => {
      const { list, view } = await start(15, { append: true, ...NO_PRELOAD });
      const { getPage } = list;
      for (const page of [2, 3, 4, 5]) await settled(view, view.result.update({ page }));
      for (const page of [1, 3, 5])
        await setCache(getPage(page, 3, false), answer => void (answer.data[0] = { id: page * 100 }));
      await view.shows({ data: rows(100, 2, 3, 4, 5, 6, 300, 8, 9, 10, 11, 12, 500, 14, 15) });
      await settled(view, view.result.update({ page: 2 }));
      await setCache(getPage(3, 3, false), { data: rows(0), total: 15 });
      expect((await settled(view)).screen().data).toEqual(rows(100, 2, 3, 4, 5, 6));
    });

    it('shows once, in its place and with its newer fields, a row that comes again', async () => {
      const { list, view } = await start(6, { append: true, ...NO_PRELOAD });
      list.rows[3] = { id: 2, isNewer: true };
      await settled(view, view.result.update({ page: 2 }));
      expect(view.screen().data).toEqual([{ id: 1 }, { id: 2, isNewer: true }, ...rows(3, 5, 6)]);
    });

    it('follows the pages that it starts with from the cache', async () => {
      const list = await setupList(9);
      await Promise.all([1, 2].map(page => list.getPage(page, 3, false)));
      const view = await settled(render(list, { append: true, initialPage: 2 }));
      await setCache(list.getPage(1, 3, false), answer => void (answer.data[0] = { id: 100 }));
      await view.shows({ data: rows(100, 2, 3, 4, 5, 6) });
    });

    it.each([
      ['a row came twice', [1, 2, 3], [3, 4, 5]],
      ['a page was short', [1, 2], [3, 4]],
    ])('knows every row that it has shown after %s', async (_name, ...pages) => {
      const list = await setupList(0);
      list.server.handler = ({ query }) => ({ data: rows(...(pages[query.page - 1] ?? [6, 7, 8])), total: 20 });
      const view = await settled(render(list, { append: true, ...NO_PRELOAD }));
      for (const page of [2, 3]) await settled(view, view.result.update({ page }));
      await view.result.replace({ id: 60 }, { id: 6 });
      await expect(view.result.remove({ id: 6 })).resolves.toBeUndefined();
    });

    it('fetches the pages that it holds again with the methods that the handler gives now', async () => {
      const list = await setupList(9);
      let controller = new AbortController();
      list.getPage = (page, size) => list.client.Get('/rows', { params: { page, size }, signal: controller.signal });
      const view = await settled(render(list, { append: true, ...NO_PRELOAD }));
      controller.abort();
      controller = new AbortController();
      list.remove(1);
      view.result.update({ page: 2 });
      await view.shows({ data: rows(2, 3, 4, 5, 6, 7) });
    });

    it("adds no page to another identity's rows", async () => {
      let user = 'a';
      const { list, view } = await start(6, { append: true, ...NO_PRELOAD }, { identity: () => user });
      user = 'b';
      list.rows = rows(11, 12, 13, 14, 15, 16);
      view.result.update({ page: 2 });
      await view.shows({ data: list.rows });
      await setCache(list.getPage(1, 3, false), answer => void (answer.data[0] = { id: 100 }));
      await view.shows({ data: rows(100, 12, 13, 14, 15, 16) });
    });

    it('swaps in all its pages as one after a write', async () => {
      const { list, view } = await start(6, { append: true, initialPage: 2 });
      list.rows.unshift({ id: 9 });
      view.frames.length = 0;
      list.server.hold(({ query }) => query.page === '2');
      await list.edit();
      await until(async () => expect(await queryCache(list.getPage(1, 3, false))).toBeDefined());
      list.server.resume();
      await view.shows({ total: 7, refreshing: false });
      expect([...new Set(view.frames.map(frame => idsOf(frame.data).join()))]).toEqual(['1,2,3,4,5,6', '9,1,2,3,4,5']);
    });

    it("refreshes a row's page alone, and follows setCache on any page", async () => {
      const { list, view } = await start(6, { append: true, initialPage: 2 });
      list.rows[0] = { id: 1, name: 'new' };
      await view.result.refresh({ id: 2 });
      await view.shows({ data: list.rows });
      expect(list.pages().slice(2)).toEqual([1]);
      await setCache(list.getPage(1, 3, false), { data: rows(7, 8, 9), total: 6 });
      await view.shows({ data: rows(7, 8, 9, 4, 5, 6) });
    });

    it('does not step back', async () => {
      const { list, view } = await start(4, { append: true, initialPage: 2 });
      list.remove(4);
      await view.result.remove(3);
      await view.shows({ data: rows(1, 2, 3), page: 2, isLastPage: true });
    });
  });
});
