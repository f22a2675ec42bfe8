import { accessAction, actionDelegationMiddleware } from 'reqwell/client';
import { updateStateEffect } from 'reqwell/offline';
import { describe, expect, it } from 'vitest';
import { frameworks } from '../support/frameworks/index.ts';
import { setupList } from '../support/list-server.ts';
import { fakeNetwork, setupQueue } from '../support/queue.ts';
import { quiet, setup } from '../support/setup.ts';

const PLACEHOLDER = expect.stringMatching(/^reqwell_/);

describe.each(frameworks)('useSQRequest in $name', ({ mount }) => {
  const mountWriter = (client, options, events = []) =>
    mount(({ useSQRequest }) => {
      const result = useSQRequest(title => client.Post('/todos', { title }), { immediate: false, ...options });
      for (const name of ['onBeforePushQueue', 'onPushedQueue', 'onSuccess']) {
        result[name](
          ({ behavior, silentMethod, args }) => void events.push(`${name} ${behavior} ${!!silentMethod} ${args}`),
        );
      }
      return result;
    });

  it('succeeds at once when silent, and later shows the real values wherever they were put', async () => {
    const { open, server } = await setupQueue();
    const { client } = open();
    const events = [];
    const list = mount(
      ({ useRequest }, { chosen }) => useRequest(client.Get('/'), { managedStates: { chosen: chosen.managed } }),
      { inputs: { chosen: 0 } },
    );
    await list.shows({ data: [1] });
    const writer = mountWriter(client, { behavior: 'silent', silentDefaultResponse: () => ({ id: 0 }) }, events);
    await quiet();
    server.hold();
    const { id } = await writer.result.send('a');
    await updateStateEffect(client.Get('/'), { data: rows => [...rows, id], chosen: () => id });
    await writer.shows({ loading: false, data: { id: PLACEHOLDER } });
    await list.shows({ data: [1, PLACEHOLDER], chosen: PLACEHOLDER });
    await server.request(2);
    server.resume();
    await writer.shows({ data: { id: 2 } });
    await list.shows({ data: [1, 2], chosen: 2 });
    expect(events).toEqual([
      'onBeforePushQueue silent true a',
      'onPushedQueue silent true a',
      'onSuccess silent true a',
    ]);
  });

  it('waits its turn by default, and not when static', async () => {
    const { open, server } = await setupQueue();
    const { client } = open();
    const events = [];
    const [queued, direct] = [mountWriter(client, {}, events), mountWriter(client, { behavior: 'static' })];
    await quiet();
    server.hold();
    const answers = Promise.all([queued.result.send('a'), queued.result.send('b')]);
    await server.request(1);
    void direct.result.send('c');
    await server.request(2);
    await queued.shows({ loading: true });
    server.resume();
    expect(await answers).toEqual([{ id: 1 }, { id: 3 }]);
    expect(events.filter(event => event.endsWith('a'))).toEqual([
      'onBeforePushQueue queue false a',
      'onPushedQueue queue false a',
      'onSuccess queue false a',
    ]);
  });

  it('shows a stored read while offline, and drops a waiting one when it unmounts', async () => {
    const { open, server } = await setupQueue({ cacheFor: { GET: { mode: 'restore' } } });
    await open().client.Get('/stored');
    const network = fakeNetwork(false);
    const { client } = open();
    await mount(({ useSQRequest }) => useSQRequest(client.Get('/stored'))).shows({ data: [1] });
    const waiting = mount(({ useSQRequest }) => useSQRequest(client.Get('/other')));
    await quiet();
    waiting.unmount();
    await quiet();
    network.set(true);
    await quiet();
    expect(server.urls()).toEqual(['/stored']);
  });
});

describe.each(frameworks)('action delegation in $name', ({ mount }) => {
  it('offers the actions of a hook that has not sent, until it unmounts', async () => {
    const { client } = await setup({}, ({ path }) => path);
    const middleware = actionDelegationMiddleware('detail');
    const view = mount(({ useRequest }) => useRequest(id => client.Get(`/${id}`), { immediate: false, middleware }));
    await quiet();
    accessAction('detail', ({ send }) => send(7));
    await view.shows({ data: '/7' });
    view.unmount();
    expect(() => accessAction('detail', expect.unreachable)).toThrow(
      'no mounted hook has actionDelegationMiddleware(detail)',
    );
    accessAction('detail', expect.unreachable, true);
  });

  it('finds each hook once by a RegExp', async () => {
    // A client for each list, or an edit of one would have the other refetch, and lose its new row.
    const lists = { 'list-a': await setupList(2), 'list-b': await setupList(2) };
    const views = Object.entries(lists).map(([id, { getPage }]) =>
      mount(({ usePagination }) => usePagination(getPage, { middleware: actionDelegationMiddleware(id) })),
    );
    await Promise.all(views.map(view => view.shows({ total: 2 })));
    accessAction(/^list/g, ({ insert }, index) => insert({ id: 10 + index }));
    await Promise.all(views.map((view, index) => view.shows({ data: [{ id: 10 + index }, { id: 1 }, { id: 2 }] })));
  });
});
