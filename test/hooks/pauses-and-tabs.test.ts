import { render } from '@testing-library/vue';
import { adapterFetch, createClient, queryCache, setCache, setEnvironment } from 'reqwell';
import { autoRefresh, invalidateByPath, records, sync } from 'reqwell/plugins';
import { useCaptcha, useStream } from 'reqwell/vue';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { h, KeepAlive, nextTick, ref } from 'vue';
import { frameworks } from '../support/frameworks/index.ts';
import { Reply, until } from '../support/server.ts';
import { fakeClock, quiet, setup } from '../support/setup.ts';
import { held } from '../support/streams.ts';
import { setupUsers } from '../support/users.ts';

const identify = ({ type, id }) => type && `${type}:${id}`;

const keepAlive = use => {
  const isShown = ref(true);
  const page = {};
  const Page = {
    setup() {
      page.result = use();
      return () => h('p');
    },
  };
  onTestFinished(render({ render: () => h(KeepAlive, [isShown.value ? h(Page) : h('i')]) }).unmount);
  page.leaveAndReturn = async () => {
    isShown.value = false;
    await quiet();
    isShown.value = true;
    await nextTick();
  };
  return page;
};

describe('under KeepAlive', () => {
  it.each([0, 300_000])(
    'useCaptcha sends no code and starts no count when its page returns (cacheFor %i)',
    async cacheFor => {
      const clock = fakeClock();
      const { client, server } = await setup();
      const page = keepAlive(() => useCaptcha(client.Get('/code', { cacheFor })));
      await page.result.send();
      clock.advance(60_000);
      await page.leaveAndReturn();
      await quiet();
      expect([server.requests.length, page.result.countdown.value]).toEqual([1, 0]);
    },
  );

  it('useStream reduces no message twice when its page returns', async () => {
    const { client } = await setup({}, request => {
      const missed = request.headers['last-event-id'] ? '' : 'id: 1\ndata: a\n\n';
      held(request.count === 1 ? missed : `${missed}id: 2\ndata: b\n\n`)(request);
    });
    const page = keepAlive(() =>
      useStream(client.Get('/feed'), { initialData: '', reduce: (text, { data }) => text + data }),
    );
    await until(() => expect(page.result.data.value).toBe('a'));
    await page.leaveAndReturn();
    await until(() => expect(page.result.data.value).toContain('b'));
    expect(page.result.data.value).toBe('ab');
  });
});

describe.each(frameworks)('in $name', ({ mount }) => {
  it('useStream leaves no connection open for a send that comes after the unmount', async () => {
    const { client, server } = await setup({}, held('data: a\n\n'));
    const view = mount(({ useStream }) => useStream(client.Get('/feed'), { immediate: false }));
    await quiet();
    view.unmount();
    await quiet();
    view.result.send().catch(() => {});
    await quiet();
    await quiet();
    expect(server.requests.filter(request => !request.wasAborted).length).toBe(0);
  });

  it('useCaptcha lets the count be set for the next user', async () => {
    const { client } = await setup();
    const view = mount(({ useCaptcha }) => useCaptcha(client.Post('/code')), { fields: ['countdown'] });
    await view.result.send();
    await client.clear();
    view.result.update({ countdown: 600 });
    await quiet();
    expect(view.screen().countdown).toBeGreaterThan(500);
  });

  it('useStream tells onClose of an answer that a sign-in has cut off', async () => {
    const { client, session, mountSignedIn } = await setupUsers(mount, held('data: a\n\n'));
    const onClose = vi.fn();
    session.name = undefined;
    const use = hooks => hooks.useStream(() => client.Post('/chat'), { immediate: false }).onClose(onClose);
    const view = mountSignedIn(use, { fields: ['data', 'status'] });
    void view.result.send();
    await view.shows({ data: 'a' });
    view.signIn('bob');
    await view.shows({ data: 'a', status: 'closed' });
    expect(onClose).toHaveBeenCalledOnce();
  });

  /** Two tabs show one list, whose rows have one author. Gives a function that waits for rest, or for 60 requests. */
  const setupTabs = async fieldsOfAuthor => {
    const options = () => ({ id: 'tabs', plugins: [records({ identify }), sync()] });
    const { client, server } = await setup(options(), ({ query }) => ({
      data: [{ type: 'post', id: query.page, author: { type: 'user', id: 1, ...fieldsOfAuthor() } }],
      total: 5,
    }));
    const tabs = [client, createClient({ baseURL: server.url, ...options() })];
    onTestFinished(() => void tabs[1].clear());
    const pageIn = (tab, page) => tab.Get('/rows', { params: { page } });
    for (const tab of tabs)
      mount(({ usePagination }) => usePagination(page => pageIn(tab, page), { initialPageSize: 1 }));
    const countAtRest = async () => {
      const before = server.requests.length;
      await quiet();
      await quiet();
      return server.requests.length > before && before < 60 ? countAtRest() : server.requests.length;
    };
    await server.request(4);
    return { tabs, pageIn, countAtRest };
  };

  it('two tabs with a list come to rest if a field changes on every read', async () => {
    let seenAt = 0;
    const { tabs, pageIn, countAtRest } = await setupTabs(() => ({ seenAt: ++seenAt }));
    await pageIn(tabs[0], 5);
    expect(await countAtRest()).toBeLessThan(60);
  });

  it('two tabs with a list come to rest after each has edited its cache', async () => {
    const { tabs, pageIn, countAtRest } = await setupTabs(() => ({ name: 'Ann' }));
    await countAtRest();
    for (const tab of tabs) await setCache(pageIn(tab, 1), page => ({ ...page, isSeen: true }));
    await pageIn(tabs[0], 5);
    expect(await countAtRest()).toBeLessThan(60);
  });

  it('autoRefresh leaves a fresh answer in the cache if its refresh fails', async () => {
    const clock = fakeClock();
    let notify;
    setEnvironment({ subscribe: listener => ((notify = listener), () => {}) });
    onTestFinished(() => setEnvironment());
    const { client } = await setup({ plugins: [autoRefresh({ olderThan: 10 })] }, ({ count }) =>
      count === 1 ? 'fresh' : new Reply(500),
    );
    const view = mount(({ useRequest }) => useRequest(client.Get('/me')));
    await view.shows({ data: 'fresh' });
    clock.advance(10);
    notify('focus');
    await view.shows({ error: 'http' });
    expect(await queryCache(client.Get('/me'))).toBe('fresh');
  });

  it('records renames at once in a list that invalidateByPath is refreshing', async () => {
    const row = { type: 'user', id: 1, name: 'Ann' };
    const { client, server } = await setup({ plugins: [invalidateByPath(), records({ identify })] }, ({ method }) =>
      method === 'PUT' ? Object.assign(row, { name: 'Anne' }) : [row],
    );
    const view = mount(({ useRequest }) => useRequest(client.Get('/users')));
    await view.shows({ data: [{ name: 'Ann' }] });
    server.hold(({ method }) => method === 'GET');
    await client.Put('/users/1');
    await quiet();
    expect(view.screen().data[0].name).toBe('Anne');
  });
});

it("records lets no older copy come back from the browser's HTTP cache", async () => {
  const row = { type: 'user', id: 1, name: 'Ann' };
  const copies = new Map();
  // As a browser does for a response with `max-age`.
  const cachingFetch = async (url, init) => {
    if (init.method !== 'GET') return fetch(url, init);
    if (init.cache || !copies.has(url)) copies.set(url, await (await fetch(url, init)).json());
    return Response.json(copies.get(url));
  };
  const { client } = await setup(
    { requestAdapter: adapterFetch({ fetch: cachingFetch }), plugins: [records({ identify })] },
    ({ method }) => (method === 'PUT' ? Object.assign(row, { name: 'Anne' }) : row),
  );
  await client.Get('/author', { cacheFor: 0 });
  await client.Get('/me');
  await client.Put('/users/1');
  await client.Get('/author', { cacheFor: 0 });
  expect((await client.Get('/me')).name).toBe('Anne');
});
