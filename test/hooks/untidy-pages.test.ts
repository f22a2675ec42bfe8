import { updateState } from 'reqwell';
import { optimistic } from 'reqwell/plugins';
import { describe, expect, it, vi } from 'vitest';
import { frameworks } from '../support/frameworks/index.ts';
import { idsOf, setupList } from '../support/list-server.ts';
import { Reply, until } from '../support/server.ts';
import { failureOf, muteConsole, quiet, setup, setupWithoutSockets } from '../support/setup.ts';

const range = (first, last) => Array.from({ length: last - first + 1 }, (_id, index) => first + index);
const rowsOf = ids => ids.map(id => ({ id }));
const withoutTotal = data => ({ data });

describe.each(frameworks)('usePagination against an untidy server in $name', ({ mount }) => {
  const mountList = (list, options = {}) => {
    const view = mount(
      ({ usePagination }, { odd }) =>
        usePagination((page, size) => list.getPage(page, size, odd.value), {
          initialPageSize: 5,
          watchingStates: [odd.watched],
          ...options,
        }),
      { inputs: { odd: undefined } },
    );
    return Object.assign(view, {
      turnTo: page => view.result.update({ page }),
      rests: (ids, fields) =>
        view.shows({ data: rowsOf(ids), loading: false, refreshing: false, fetching: false, ...fields }),
    });
  };

  /** A list that has appended its second page. */
  const mountTwoPages = async list => {
    const view = mountList(list, { append: true });
    await view.rests(range(1, 5));
    view.turnTo(2);
    await view.rests(range(1, 10));
    return view;
  };

  it("keeps its rows' page number through an edit, when `sendable` has declined new filters", async () => {
    const list = await setupList(20);
    let isSendable = true;
    const view = mountList(list, { sendable: () => isSendable });
    await view.rests(range(1, 5));
    view.turnTo(2);
    await view.rests(range(6, 10));
    isSendable = false;
    view.set({ odd: true });
    await quiet();
    await view.result.replace({ id: 60 }, 0);
    await view.rests([60, 7, 8, 9, 10], { page: 2 });
  });

  it('has every row again after an optimistic delete was refused', async () => {
    const list = await setupList(20);
    const view = await mountTwoPages(list);
    const plugins = [optimistic(list.getPage(1, 5), page => ({ ...page, data: page.data.slice(1) }))];
    list.server.hold(({ method }) => method === 'DELETE');
    const refusal = failureOf(list.client.Delete('/row', undefined, { plugins }));
    await view.shows({ data: rowsOf(range(2, 10)) });
    await until(() => list.server.requests.find(({ method }) => method === 'DELETE').release(new Reply(403)));
    await refusal;
    await view.rests(range(1, 10));
  });

  it('loses no row to the next append after updateState has added one', async () => {
    const list = await setupList(20);
    const view = await mountTwoPages(list);
    await updateState(list.getPage(1, 5), page => ({ ...page, data: [{ id: 0 }, ...page.data] }));
    await view.rests(range(0, 10));
    view.turnTo(3);
    await view.rests(range(0, 15));
  });

  it('skips no row when the server loses one after a page was preloaded', async () => {
    const list = await setupList(20);
    const view = mountList(list, { append: true });
    await until(() => expect(list.pages()).toEqual([1, 2]));
    await view.rests(range(1, 5));
    list.remove(1);
    view.turnTo(2);
    await view.rests(range(1, 10));
    view.turnTo(3);
    await until(() => expect(view.screen().data.length).toBeGreaterThan(10));
    await view.rests(range(2, 16), { total: 19 });
  });

  it('fetches a cached page again when its total disagrees with the one on screen', async () => {
    const list = await setupList(20);
    await list.getPage(2, 5);
    list.remove(1);
    const view = mountList(list);
    await view.rests(range(2, 6));
    view.turnTo(2);
    await view.rests(range(7, 11), { total: 19 });
  });

  it('does not take a row that comes twice for the end', async () => {
    const list = await setupList(20, {}, withoutTotal);
    const view = mountList(list, { append: true, preloadNextPage: false });
    await view.rests(range(1, 5));
    list.rows.unshift({ id: 0 });
    view.turnTo(2);
    await view.rests(range(1, 9), { isLastPage: false });
  });

  it('appends pages of any length', async () => {
    const pages = [[1, 2], range(3, 10), [], [11]];
    const { client } = await setup({}, ({ query }) => ({ data: rowsOf(pages[query.page - 1]), total: 20 }));
    const view = mountList({ getPage: page => client.Get('/rows', { params: { page } }) }, { append: true });
    for (const page of [1, 2, 3, 4]) {
      view.turnTo(page);
      await view.rests(pages.slice(0, page).flat(), { page, isLastPage: page === 4 });
    }
  });

  it('goes on appending when only the first page has the total, and the others say 0', async () => {
    const list = await setupList(15, {}, (data, total) => ({ data, total: data[0].id === 1 ? total : 0 }));
    const view = await mountTwoPages(list);
    await view.shows({ total: 15, isLastPage: false });
    view.turnTo(3);
    await view.rests(range(1, 15), { isLastPage: true });
    expect(list.pages()).toEqual([1, 2, 3]);
  });

  it('comes to rest beside another list while the total keeps changing', async () => {
    let total = 100;
    const list = await setupList(20, {}, data => ({ data, total: total++ }));
    const views = [await mountTwoPages(list), await mountTwoPages(list)];
    await list.edit();
    await until(async () => {
      const count = list.pages().length;
      await quiet();
      expect(list.pages()).toHaveLength(count);
    });
    for (const view of views) await view.rests(range(1, 10));
    expect(list.pages().length).toBeLessThan(30);
  });

  it('shows all the rows of a page that have one id, and warns', async () => {
    const warn = muteConsole('warn');
    const text = `[${[1, 2, 3].map(last => `{"id":900719925474099300${last},"last":${last}}`)}]`;
    const { client } = await setup({}, () => new Reply(200, text, { 'content-type': 'application/json' }));
    const view = mountList({ getPage: () => client.Get('/rows') }, { append: true });
    await view.shows({ data: [{ last: 1 }, { last: 2 }, { last: 3 }] });
    // Each piece of advice is given once in a process.
    if (mount === frameworks[0].mount) expect(warn).toHaveBeenCalledWith(expect.stringContaining('rowKey'));
  });

  it('goes to the last page when a larger size puts it beyond the end', async () => {
    const list = await setupList(25);
    const view = mountList(list, { initialPage: 3, initialPageSize: 10 });
    await view.rests(range(21, 25));
    view.result.update({ pageSize: 50 });
    await view.rests(range(1, 25), { page: 1, pageCount: 1, isLastPage: true });
    expect(list.server.urls()).not.toContain('/rows?page=3&size=50');
  });

  it.each([
    ['a total', undefined],
    ['no total', withoutTotal],
  ])('goes to the last page from beyond the end, with %s', async (_name, shape) => {
    const list = await setupList(12, {}, shape);
    const view = mountList(list, { initialPage: 40 });
    await view.rests([11, 12], { page: 3, isLastPage: true });
    list.remove(...range(7, 12));
    await list.edit();
    await view.rests([6], { page: 2, isLastPage: true });
    list.remove(...range(1, 6));
    await list.edit();
    await view.rests([], { page: 1, isLastPage: true });
  });

  it('takes one empty page for the end of an appended list with no total', async () => {
    const view = await mountTwoPages(await setupList(10, {}, withoutTotal));
    view.turnTo(5);
    await view.rests(range(1, 10), { page: 3, isLastPage: true });
  });

  it('refreshes a page that it does not show, and stays where it is', async () => {
    const list = await setupList(25);
    const view = mountList(list);
    await view.rests(range(1, 5));
    await list.getPage(4, 5);
    list.rows[15] = { id: 99 };
    await view.result.refresh(4);
    expect(list.pages().filter(page => page === 4)).toHaveLength(2);
    await view.rests(range(1, 5), { page: 1 });
    view.turnTo(4);
    await view.rests([99, 17, 18, 19, 20]);
  });

  it.each(['filter', 'page'])('keeps a page that is set together with a filter, the %s first', async first => {
    const view = mountList(await setupList(40));
    await view.rests(range(1, 5));
    const steps = [() => view.set({ odd: true }), () => view.turnTo(2)];
    for (const step of first === 'filter' ? steps : steps.toReversed()) step();
    await view.rests([11, 13, 15, 17, 19], { page: 2 });
    view.set({ odd: false });
    await view.rests(range(1, 5), { page: 1 });
  });

  it.each([false, true])('keeps its rows and page when reload fails, with append: %s', async append => {
    const list = await setupList(20);
    const view = mountList(list, { append, initialPage: 2 });
    const ids = range(append ? 1 : 6, 10);
    await view.rests(ids);
    const { handler } = list.server;
    list.server.handler = () => new Reply(500);
    await view.result.reload();
    await view.rests(ids, { page: 2, error: 'http' });
    list.server.handler = handler;
    await view.result.reload();
    await view.rests(range(1, 5), { page: 1 });
  });

  it.each([
    [undefined, range(1, 5), []],
    [true, range(1, 5), range(1, 5)],
    [false, [], []],
  ])(
    'with keepPrevious: %s shows %j while a filter loads, and %j once it has failed',
    async (keepPrevious, during, after) => {
      const list = await setupList(5);
      const view = mountList(list, { keepPrevious });
      await view.rests(range(1, 5));
      list.server.hold();
      view.set({ odd: true });
      await view.shows({ data: rowsOf(during), loading: true });
      (await list.server.request(2)).release(new Reply(500));
      await view.rests(after, { error: 'http' });
    },
  );

  it('empties, and follows nothing, when the handler gives no method', async () => {
    const list = await setupList(5);
    const view = mountList({ getPage: (page, size, odd) => (odd ? null : list.getPage(page, size)) });
    await view.rests(range(1, 5));
    view.set({ odd: true });
    await view.rests([]);
    await list.edit();
    await quiet();
    expect(list.pages()).toEqual([1]);
  });

  it('sends nothing after it has unmounted while looking for the last page', async () => {
    const list = await setupList(12, {}, withoutTotal);
    list.server.hold();
    const view = mountList(list, { initialPage: 40 });
    await list.server.request(1);
    view.unmount();
    list.server.resume();
    await quiet();
    expect(list.pages()).toEqual([40]);
  });

  it('finds the right row to edit after the component has reordered them', async () => {
    const view = mountList(await setupList(3));
    await view.rests([1, 2, 3]);
    view.result.update({ data: view.read('data').toReversed() });
    await view.rests([3, 2, 1]);
    void view.result.remove({ id: 3 });
    await until(() => expect(view.frames.map(({ data }) => idsOf(data))).toContainEqual([2, 1]));
  });
});

describe.each(frameworks)('the cost of appending a page in $name', ({ mount }) => {
  const LISTS = {
    usePagination: {
      use: ({ usePagination }, handler, rowKey) =>
        usePagination(handler, { append: true, initialPageSize: 1, preloadNextPage: false, rowKey }),
      async goTo(view, _shown, page) {
        view.result.update({ page });
        await view.result.send();
      },
    },
    useCursorPagination: {
      use: ({ useCursorPagination }, handler, rowKey) =>
        useCursorPagination(handler, { initialCursor: 1, next: ({ data }) => data[0].id + 1, rowKey }),
      async goTo(view, shown, page) {
        for (let count = shown; count < page; count++) await view.result.loadNext();
      },
    },
  };

  // All frameworks share the model, so one long list is enough.
  const [early, late] = mount === frameworks.at(-1).mount ? [100, 1000] : [10, 100];

  it.each(Object.keys(LISTS))(`is the same for page ${late} of %s as for page ${early}`, async name => {
    const { client, fetch } = setupWithoutSockets(({ pathname }) => ({
      data: [{ id: +pathname.slice(1) }],
      total: 2000,
    }));
    const handler = vi.fn(page => client.Get(`/${page}`));
    const rowKey = vi.fn(row => row.id);
    const view = mount(hooks => LISTS[name].use(hooks, handler, rowKey), { fields: [] });
    await until(() => expect(rowKey).toHaveBeenCalled());
    const costOf = async (shown, page) => {
      await LISTS[name].goTo(view, shown, page - 1);
      for (const spy of [handler, rowKey, fetch]) spy.mockClear();
      await LISTS[name].goTo(view, page - 1, page);
      return [handler, rowKey, fetch].map(spy => spy.mock.calls.length);
    };
    const cost = await costOf(1, early);
    expect(cost.at(-1)).toBe(1);
    expect(await costOf(early, late)).toEqual(cost);
    expect(handler).toHaveBeenCalledWith(late, ...(name === 'usePagination' ? [1] : []));
  });
});
