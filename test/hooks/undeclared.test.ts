import { setEnvironment } from 'reqwell';
import { autoRefresh, invalidateByPath, records } from 'reqwell/plugins';
import { describe, expect, it, onTestFinished } from 'vitest';
import { frameworks } from '../support/frameworks/index.ts';
import { Reply } from '../support/server.ts';
import { fakeClock, quiet, setup } from '../support/setup.ts';

const identify = ({ id }) => id && `row:${id}`;

const fakeDevice = () => {
  const device = { isVisible: true, isOnline: true, notify() {} };
  setEnvironment({
    isVisible: () => device.isVisible,
    isOnline: () => device.isOnline,
    subscribe: notify => ((device.notify = notify), () => {}),
  });
  onTestFinished(() => setEnvironment());
  return device;
};

describe.each(frameworks)('with nothing declared, in $name', ({ mount }) => {
  const setupRows = async (...plugins) => {
    const rows = [
      { id: 1, name: 'a' },
      { id: 2, name: 'b' },
    ];
    const { client, server } = await setup({ plugins }, ({ method, path, body }) => {
      const row = rows[path.split('/')[2] - 1];
      if (method === 'PUT') return Object.assign(row, JSON.parse(body));
      if (method === 'DELETE') return rows.pop();
      return row ?? { data: rows, total: rows.length };
    });
    const showRow = id => mount(({ useRequest }) => useRequest(client.Get(`/rows/${id}`)));
    const list = mount(({ usePagination }) => usePagination(page => client.Get('/rows', { params: { page } })));
    const [first, second] = [showRow(1), showRow(2)];
    await Promise.all([list.shows({ total: 2 }), first.shows({ data: rows[0] }), second.shows({ data: rows[1] })]);
    return { client, server, list, first, second };
  };

  it('invalidateByPath refreshes a list and a row, and not its sibling', async () => {
    const { client, server, list, first } = await setupRows(invalidateByPath());
    await client.Put('/rows/1', { name: 'c' });
    await first.shows({ data: { name: 'c' } });
    await list.shows({ data: [{ name: 'c' }, { name: 'b' }] });
    expect(server.count('/rows/2')).toBe(1);
  });

  it('records changes a list and a row with no request, and renders no other', async () => {
    const { client, server, list, first, second } = await setupRows(records({ identify }));
    const [other, data] = [list.read('data')[1], second.read('data')];
    await client.Put('/rows/1', { name: 'c' });
    await first.shows({ data: { name: 'c' } });
    await list.shows({ data: [{ name: 'c' }, { name: 'b' }] });
    expect(list.read('data')[1]).toBe(other);
    expect(second.read('data')).toBe(data);
    expect(server.requests).toHaveLength(4);
  });

  it('records reaches a list that the app has edited, and brings no removed row back', async () => {
    const { client, list } = await setupRows(records({ identify }));
    await client.Delete('/rows/2');
    await list.result.remove(1);
    await list.shows({ total: 1 });
    const from = list.frames.length;
    await client.Put('/rows/1', { name: 'c' });
    await list.shows({ data: [{ name: 'c' }] });
    expect(list.frames.slice(from).filter(({ data }) => data.length > 1)).toEqual([]);
  });

  const setupRefresh = async (options?, handler = ({ count }) => count, clientOptions = {}) => {
    const [clock, device] = [fakeClock(), fakeDevice()];
    const { client, server } = await setup({ plugins: [autoRefresh(options)], ...clientOptions }, handler);
    const show = (url, config?, hookOptions?) =>
      mount(({ useRequest }) => useRequest(client.Get(url, config), hookOptions));
    return { clock, device, client, server, show };
  };

  it.each(['focus', 'visibility', 'network'])(
    'autoRefresh on %s refreshes what has outlived its lifetime, once for each key',
    async event => {
      const { clock, device, server, show } = await setupRefresh();
      const views = [show('/a', { cacheFor: 1000 }), show('/a', { cacheFor: 1000 }), show('/b')];
      await Promise.all(views.map(view => view.shows({ data: 1 })));
      clock.advance(1000);
      device.notify(event);
      device.notify('focus');
      for (const view of views.slice(0, 2)) await view.shows({ data: 2, refreshing: false });
      await quiet();
      expect([server.count('/a'), server.count('/b')]).toEqual([2, 1]);
      expect(views[0].frames.filter(({ data, loading }) => data && loading)).toEqual([]);
    },
  );

  it('autoRefresh goes past a fresh entry and its stored copy after `olderThan`, and leaves that copy if it fails', async () => {
    const l2Cache = new Map();
    const { clock, device, show } = await setupRefresh(
      { olderThan: 100 },
      ({ count }) => (count === 2 ? new Reply(500) : count),
      { l2Cache },
    );
    const view = show('/a', { cacheFor: { mode: 'restore' } });
    await view.shows({ data: 1 });
    const stored = structuredClone(l2Cache);
    clock.advance(100);
    device.notify('focus');
    await view.shows({ data: 1, error: 'http' });
    expect(l2Cache).toEqual(stored);
    device.notify('focus');
    await view.shows({ data: 3 });
  });

  it('autoRefresh tries a failed read again, however young, once the page is shown and online', async () => {
    const { device, server, show } = await setupRefresh({ focus: false }, ({ count }) =>
      count === 1 ? new Reply(500) : count,
    );
    const view = show('/a');
    await view.shows({ error: 'http' });
    device.notify('focus');
    device.isVisible = false;
    device.notify('network');
    await quiet();
    expect(server.requests).toHaveLength(1);
    device.isVisible = true;
    device.notify('visibility');
    await view.shows({ data: 2 });
  });

  it('autoRefresh skips what is unmounted, not live, turned off or a write', async () => {
    const { client, device, server, show } = await setupRefresh({ olderThan: 0 });
    const write = mount(({ useRequest }) => useRequest(client.Post('/d')));
    const views = [show('/a'), show('/b', {}, { live: false }), show('/c', { meta: { autoRefresh: false } }), write];
    await Promise.all(views.map(view => view.shows({ data: 1 })));
    views[0].unmount();
    await quiet();
    device.notify('focus');
    await quiet();
    await Promise.all([client.Get('/a'), client.Get('/b'), client.Get('/c')]);
    expect(server.requests).toHaveLength(4);
  });
});
