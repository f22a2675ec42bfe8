import { createClient } from 'reqwell';
import { filterSilentMethods } from 'reqwell/offline';
import * as vueHooks from 'reqwell/vue';
import { describe, expect, it } from 'vitest';
import { ref } from 'vue';
import { frameworks } from '../support/frameworks/index.ts';
import { setupQueue } from '../support/queue.ts';
import { Reply } from '../support/server.ts';
import { deferred, muteConsole, quiet, setup } from '../support/setup.ts';

const failsFirst = ({ count }) => (count === 1 ? new Reply(503) : { count });

it.each([
  ['useRequest', 'immediate', ref(false)],
  ['useRequest', 'immediate', () => false],
  ['useRequest', 'force', 'false'],
  ['useRequest', 'select', 'data'],
  ['useRequest', 'middleware', [() => {}]],
  ['useWatcher', 'debounce', '300ms'],
  ['useWatcher', 'debounce', [0, 'slow']],
  ['useWatcher', 'sendable', ref(true)],
  ['useAutoRequest', 'pollingTime', '5s'],
  ['useRetriableRequest', 'retry', 'twice'],
  ['useRetriableRequest', 'backoff', 1000],
  ['useSQRequest', 'maxRetryTimes', -1],
  ['useSQRequest', 'retryError', 'timeout'],
  ['useForm', 'initialForm', () => ({})],
  ['usePagination', 'initialPageSize', 0],
  ['useCursorPagination', 'maxPages', 'all'],
])('%s throws for a bad `%s` (%#)', (hook, name, value) => {
  const inputs = hook === 'useWatcher' ? [[ref(0)]] : [];
  const use = () => Reflect.get(vueHooks, hook)(() => createClient().Get('/'), ...inputs, { [name]: value });
  expect(use).toThrow(`${hook}: \`${name}\` must be`);
});

it('a misspelt option of a hook draws advice', () => {
  const warn = muteConsole('warn');
  vueHooks.useRequest(() => null, { imediate: false });
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/^useRequest: .*`imediate`.*`immediate`/)]]);
});

describe.each(frameworks)('in $name', ({ mount }) => {
  it('a bad option throws as the component is made', () => {
    muteConsole();
    const use = ({ useRequest }) => useRequest(createClient().Get('/'), { select: 'data' });
    expect(() => mount(use)).toThrow('`select`');
  });

  it.each([
    ['a URL', client => client.Get(undefined)],
    ['a param', client => client.Get('/', { params: { page: () => 2 } })],
  ])('%s that cannot be sent is the error of the hook', async (_name, methodFor) => {
    const { client } = await setup();
    await mount(({ useRequest }) => useRequest(methodFor(client))).shows({ loading: false, error: 'request' });
  });

  it.each([
    ['force', true, { count: 2 }],
    ['force', false, { count: 1 }],
    ['sendable', true, { count: 1 }],
    ['sendable', false, undefined],
  ])('a promise from `%s` is waited for: %s', async (name, verdict, data) => {
    const { client } = await setup();
    await client.Get('/');
    const view = mount(({ useRequest }) => useRequest(client.Get('/'), { [name]: async () => verdict }));
    await view.shows({ loading: false });
    expect(view.screen().data).toEqual(data);
  });

  it('nothing is sent for a component that left while `sendable` was waited for', async () => {
    const { client, server } = await setup();
    const verdict = deferred();
    mount(({ useRequest }) => useRequest(client.Get('/'), { sendable: () => verdict.promise })).unmount();
    verdict.resolve(true);
    await quiet();
    expect(server.requests).toEqual([]);
  });

  it.each([
    [true, { data: { count: 2 } }],
    [false, { error: 'http' }],
  ])('a promise from `retry` is waited for: %s', async (verdict, expected) => {
    const { client } = await setup({}, failsFirst);
    const options = { retry: async () => verdict, backoff: { delay: '0' } };
    await mount(({ useRetriableRequest }) => useRetriableRequest(client.Get('/'), options)).shows({
      loading: false,
      ...expected,
    });
  });

  it.each([
    ['useRequest', 'select'],
    ['usePagination', 'data'],
    ['usePagination', 'total'],
  ])("a promise from %s's `%s` is refused by name", async (hook, name) => {
    const { client } = await setup({}, () => ({ data: [1], total: 1 }));
    const view = mount(hooks => hooks[hook](() => client.Get('/'), { [name]: async () => [1] }));
    await view.shows({ loading: false, error: expect.stringContaining(`\`${name}\` must give its value at once`) });
  });

  it('a promise from `initialData` or for `updateForm` is refused by name', () => {
    muteConsole();
    const view = mount(({ useForm }) => useForm(form => createClient().Post('/', form), { initialForm: {} }));
    expect(() => view.result.updateForm(async form => form)).toThrow('`updateForm`');
    expect(() => mount(({ useRequest }) => useRequest(null, { initialData: async () => [] }))).toThrow('`initialData`');
  });
});

describe('useSQRequest waits for a promise', () => {
  it('from `behavior` and `silentDefaultResponse`', async () => {
    const { open, sent, drained } = await setupQueue();
    const { hook } = open();
    const { send } = hook({ behavior: async () => 'silent', silentDefaultResponse: async () => ({ id: 0 }) });
    const { id } = await send('POST', '/notes', {});
    await send('PUT', `/notes/${id}`, {});
    await drained();
    expect(sent()).toEqual(['POST /notes {}', 'PUT /notes/1 {}']);
  });

  it.each(['queue', 'silent'])('from `onBeforePushQueue`, for a %s write', async behavior => {
    const { open, sent } = await setupQueue();
    const { send } = open()
      .hook({ behavior })
      .onBeforePushQueue(async () => false);
    await send('POST', '/notes', {});
    await quiet();
    expect([sent(), await filterSilentMethods()]).toEqual([[], []]);
  });

  it.each([
    [true, 2],
    [false, 1],
  ])('from `retryError`: %s', async (verdict, requests) => {
    const { open, sent, statuses } = await setupQueue();
    statuses.push(503);
    const { send } = open().hook({ behavior: 'queue', maxRetryTimes: 1, retryError: async () => verdict });
    await send('POST', '/notes', {}).catch(() => {});
    expect(sent()).toHaveLength(requests);
  });
});
