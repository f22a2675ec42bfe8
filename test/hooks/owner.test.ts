import { describe, expect, it, vi } from 'vitest';
import { frameworks } from '../support/frameworks/index.ts';
import { Reply, until } from '../support/server.ts';
import { deferred, failureOf, fakeTimers, quiet } from '../support/setup.ts';
import { setupUsers } from '../support/users.ts';

const LONG = 60_000;

const CHANGES = {
  'identity names another': ({ session }) => (session.name = 'bob'),
  'the client is cleared': ({ client }) => client.clear(),
};

describe.each(frameworks)('work that is put off in $name', ({ mount }) => {
  describe.each(Object.entries(CHANGES))('when %s', (_name, change) => {
    it('ends the retries of a write', async () => {
      const users = await setupUsers(mount, () => new Reply(503));
      const timers = fakeTimers();
      const onFail = vi.fn();
      const view = mount(({ useRetriableRequest }) =>
        useRetriableRequest(() => users.client.Post('/pay'), { immediate: false, backoff: { delay: LONG } }).onFail(
          onFail,
        ),
      );
      const failure = failureOf(view.result.send());
      await view.shows({ error: 'http' });
      change(users);
      timers.advance(LONG);
      await failure;
      await view.shows({ loading: false });
      expect(users.sent()).toEqual(['ann /pay']);
      expect(onFail).toHaveBeenCalledOnce();
    });

    it('drops a debounced write', async () => {
      const users = await setupUsers(mount);
      const timers = fakeTimers();
      const view = mount(
        ({ useWatcher }, { text }) =>
          useWatcher(() => users.client.Put('/note', text.value), [text.watched], { debounce: LONG }),
        { inputs: { text: '' } },
      );
      await quiet();
      view.set({ text: 'secret' });
      await view.shows({ text: 'secret' });
      await quiet();
      change(users);
      timers.advance(LONG);
      await quiet();
      expect(users.sent()).toEqual([]);
    });

    it('ends the polling of a write', async () => {
      const users = await setupUsers(mount);
      const timers = fakeTimers();
      const view = mount(({ useAutoRequest }) =>
        useAutoRequest(() => users.client.Post('/ping'), { pollingTime: LONG }),
      );
      await view.shows({ data: 'ann /ping' });
      change(users);
      timers.advance(LONG);
      await quiet();
      expect(users.sent()).toEqual(['ann /ping']);
    });

    const WAITS = {
      middleware: wait => ({ middleware: (_context, next) => wait().then(() => next()) }),
      sendable: wait => ({ sendable: wait }),
      force: wait => ({ force: wait }),
      'a static behavior': wait => ({ behavior: () => wait().then(() => 'static') }),
      'a queue behavior': wait => ({ behavior: () => wait().then(() => 'queue') }),
      onBeforePushQueue: wait => ({ approve: wait }),
    };

    it.each(Object.keys(WAITS))('sends no write that was waiting for %s', async name => {
      const users = await setupUsers(mount);
      const gate = deferred();
      const wait = vi.fn(() => gate.promise);
      const { approve = () => true, ...options } = WAITS[name](wait);
      const view = mount(({ useSQRequest }) =>
        useSQRequest(() => users.client.Post('/pay'), { immediate: false, ...options }).onBeforePushQueue(approve),
      );
      const outcome = view.result.send().catch(() => {});
      await until(() => expect(wait).toHaveBeenCalled());
      change(users);
      gate.resolve(true);
      await outcome;
      await view.shows({ loading: false });
      expect(users.sent()).toEqual([]);
    });
  });
});

describe.each(frameworks)('a change of user in $name', ({ mount }) => {
  const options = { immediate: true, keepPrevious: true };
  const HOOKS = {
    useRequest: (hooks, get) => hooks.useRequest(get(), options),
    useWatcher: (hooks, get) => hooks.useWatcher(get, [], options),
    useRequests: (hooks, get) => hooks.useRequests(() => [get()]),
    useAutoRequest: (hooks, get) => hooks.useAutoRequest(get, options),
    useRetriableRequest: (hooks, get) => hooks.useRetriableRequest(get, options),
    useSQRequest: (hooks, get) => hooks.useSQRequest(get, options),
    usePagination: (hooks, get) => hooks.usePagination(get, options),
    useCursorPagination: (hooks, get) => hooks.useCursorPagination(get, { ...options, next: () => null }),
  };
  const ownRows = ({ headers }) => [`of ${headers.authorization}`];
  const textOf = view => JSON.stringify(view.screen().data ?? []);

  it.each(Object.keys(HOOKS))("takes the last user's data off %s, and fetches the next one's", async name => {
    const { client, server, mountSignedIn, sent } = await setupUsers(mount, ownRows);
    const view = mountSignedIn(hooks => HOOKS[name](hooks, () => client.Get('/me')));
    await until(() => expect(textOf(view)).toContain('of ann'));
    server.hold();
    view.signIn('bob');
    await server.request(2);
    await until(() => expect(textOf(view)).not.toContain('of ann'));
    server.resume();
    await until(() => expect(textOf(view)).toContain('of bob'));
    view.signIn(undefined);
    await until(() => expect(textOf(view)).not.toContain('of bob'));
    await quiet();
    expect(sent()).toEqual(['ann /me', 'bob /me']);
  });

  it('keeps what a visitor saw while it is refreshed for the user who they sign in as', async () => {
    const { client, server, session, mountSignedIn } = await setupUsers(mount);
    session.name = undefined;
    const view = mountSignedIn(({ useRequest }) => useRequest(client.Get('/news')));
    await view.shows({ data: 'nobody /news' });
    server.hold();
    view.signIn('ann');
    await view.shows({ data: 'nobody /news', refreshing: true });
    server.resume();
    await view.shows({ data: 'ann /news', refreshing: false });
  });

  it('does not repeat for the next user what the last one asked for', async () => {
    const { client, mountSignedIn, sent } = await setupUsers(mount);
    const view = mountSignedIn(({ useRequest }) => useRequest(id => client.Get(`/orders/${id}`), { immediate: false }));
    await view.result.send(7);
    view.signIn('bob');
    await until(() => expect(view.screen().data).toBeUndefined());
    await quiet();
    expect(sent()).toEqual(['ann /orders/7']);
  });

  it("does not show the answer to the last user's write", async () => {
    const { client, server, session } = await setupUsers(mount);
    const view = mount(({ useRequest }) => useRequest(() => client.Post('/pay'), { immediate: false }));
    server.hold();
    const answer = view.result.send();
    await server.request(1);
    session.name = 'bob';
    server.resume();
    expect(await answer).toBe('ann /pay');
    await view.shows({ loading: false });
    expect(view.frames.filter(({ data }) => data)).toEqual([]);
  });

  it('fetches for a user who signs in during a debounce', async () => {
    const { client, mountSignedIn } = await setupUsers(mount);
    const timers = fakeTimers();
    const view = mountSignedIn(
      ({ useWatcher }, { id }) =>
        useWatcher(() => client.Get(`/${id.value}`), [id.watched], { immediate: true, debounce: LONG }),
      { inputs: { id: 1 } },
    );
    await view.shows({ data: 'ann /1' });
    view.set({ id: 2 });
    await quiet();
    view.signIn('bob');
    await quiet();
    timers.advance(LONG);
    await view.shows({ data: 'bob /2' });
  });

  it("hands the last user's preloaded page to no handler", async () => {
    const { client, server, mountSignedIn } = await setupUsers(mount, request => ({
      data: ownRows(request),
      total: 2,
    }));
    const preloaded = [];
    server.hold(({ path }) => path === '/2');
    const view = mountSignedIn(({ usePagination }) =>
      usePagination(page => client.Get(`/${page}`), { initialPageSize: 1 }).onFetchSuccess(({ data }) =>
        preloaded.push(...data.data),
      ),
    );
    await server.request(2);
    view.signIn('bob');
    await server.request(4);
    server.resume();
    await view.shows({ data: ['of bob'], fetching: false });
    expect(preloaded).toEqual(['of bob']);
  });

  it("submits nothing for the next user from the last one's form", async () => {
    const { client, session, sent } = await setupUsers(mount);
    const view = mount(({ useForm }) => useForm(form => client.Put('/profile', form), { initialForm: { text: '' } }), {
      fields: ['form'],
    });
    view.result.updateForm({ text: 'secret' });
    await quiet();
    session.name = 'bob';
    await view.result.send();
    await view.shows({ form: { text: '' } });
    expect(sent()).toEqual([]);
  });

  it("shows the next user's form, and gives the last one's draft back on their return", async () => {
    const { client, mountSignedIn } = await setupUsers(mount);
    const view = mountSignedIn(
      ({ useForm }) => useForm(form => client.Post('/posts', form), { initialForm: { text: '' }, store: true }),
      { fields: ['form'] },
    );
    await quiet();
    view.result.updateForm({ text: 'secret' });
    view.signIn('bob');
    await view.shows({ user: 'bob', form: { text: '' } });
    view.signIn('ann');
    await view.shows({ form: { text: 'secret' } });
  });
});
