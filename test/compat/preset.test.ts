import { createApp, h, nextTick } from 'vue';
import { adapterFetch, createAlova, globalConfig, queryCache, RequestError, setCache } from 'reqwell';
import {
  bootSilentFactory,
  filterSilentMethods,
  updateState,
  useCaptcha,
  useFetcher,
  usePagination,
  useRequest,
  useSQRequest,
  useSSE,
  useStream,
  useWatcher,
} from 'reqwell/client';
import fetchForAnyClient from 'reqwell/fetch';
import { auth, retry } from 'reqwell/plugins';
import vueHook, { mapAlovaHook } from 'reqwell/vue';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Reply, startServer, until } from '../support/server.ts';
import { deferred, muteConsole, setup } from '../support/setup.ts';
import { LIBRARIES, MANUAL } from './support/differential.ts';

const setupAlova = async (options, handler) => {
  const server = await startServer(handler);
  const alova = createAlova({
    baseURL: server.url,
    statesHook: vueHook,
    responded: response => response.json(),
    ...options,
  });
  onTestFinished(() => alova.clear());
  return { server, alova };
};

const mount = component => {
  const app = createApp(component);
  const container = document.createElement('div');
  const instance = app.mount(container);
  onTestFinished(() => app.unmount());
  return { instance, container };
};

it("names each of alova 2's options once, with what it is called now", () => {
  const warn = muteConsole('warn');
  const alova = createAlova({ localCache: 0, storageAdapter: {}, responsed() {} });
  for (const url of ['/a', '/b']) void alova.Get(url, { transformData() {}, localCache: 0 });
  expect(warn.mock.calls.map(([text]) => text.match(/(?<=`)\w+(?=`)/g))).toEqual([
    ['localCache', 'cacheFor'],
    ['storageAdapter', 'l2Cache'],
    ['responsed', 'responded'],
    ['transformData', 'transform'],
  ]);
});

it('refuses an autoHitCache that there is not', () => {
  expect(() => globalConfig({ autoHitCache: 'off' })).toThrow(/'global', 'self' or 'close', not 'off'/);
});

it('prints cache hits only when asked to', async () => {
  const log = muteConsole('log');
  for (const cacheLogger of [undefined, true]) {
    const { alova } = await setupAlova({ cacheLogger });
    await alova.Get('/a');
    await alova.Get('/a');
  }
  expect(log.mock.calls).toEqual([['GET /a came from the cache (memory)', { count: 1 }]]);
});

it.each([undefined, adapterFetch()])("writes JSON with the main entry's fetch adapter", async requestAdapter => {
  const { alova, server } = await setupAlova({ requestAdapter });
  await alova.Post('/a', { id: 1 });
  expect(server.requests[0].body).toBe('{"id":1}');
});

it('leaves createClient as it is', async () => {
  await setupAlova();
  const { client, server } = await setup({ requestAdapter: fetchForAnyClient() }, () => new Reply(404));
  await expect(client.Post('/a', { id: 1 }, { params: { ids: [1, 2] } })).rejects.toThrow(RequestError);
  expect(server.requests).toMatchObject([
    { url: '/a?ids=1&ids=2', body: '{"id":1}', headers: { 'content-type': 'application/json' } },
  ]);
});

it('takes plugins, and what their middleware changes', async () => {
  const marker = {
    name: 'marker',
    middleware: (request, next) => next({ ...request, headers: { ...request.headers, 'x-id': '1' } }),
  };
  const { alova, server } = await setupAlova({ plugins: [retry({ backoff: { delay: 0 } }), marker] }, ({ count }) =>
    count > 1 ? 'second' : new Reply(503),
  );
  expect(await alova.Put('/a', { id: 1 }, { params: { ids: [1, 2] } })).toBe('second');
  const request = { url: '/a?ids=1,2', body: '{"id":1}', headers: { 'x-id': '1' } };
  expect(server.requests).toMatchObject([request, request]);
});

it('keeps screens true once live is turned on', async () => {
  const { alova } = await setupAlova({ live: true });
  const { data } = useRequest(alova.Get('/a', { hitSource: 'edit' }), { middleware: (_context, next) => next() });
  await until(() => expect(data.value).toEqual({ count: 1 }));
  await alova.Post('/edit', {}, { name: 'edit' });
  await until(() => expect(data.value).toEqual({ count: 2 }));
});

it('resolves abort() only after a rejection has gone up a chain of any length', async () => {
  const { alova } = await setupAlova();
  const method = alova.Get('/a');
  const hook = useRequest(method, { immediate: false });
  for (const sender of [method, hook]) {
    let chain = sender.send();
    let hasHeard = false;
    for (let link = 0; link < 200; link++) chain = chain.then();
    chain.catch(() => (hasHeard = true));
    await sender.abort();
    expect(hasHeard).toBe(true);
  }
});

it('reads a stream with useStream, and with useSSE for one user alone', async () => {
  let user = 'ann';
  const { alova } = await setupAlova({ identity: () => user }, ({ response }) => {
    response.writeHead(200, { 'content-type': 'text/event-stream' }).write(`data: for ${user}\n\n`);
    return new Promise(() => {});
  });
  const stream = useStream(alova.Get('/news'));
  const heard = [];
  const sse = await Promise.resolve(useSSE(alova.Get('/news'), { interceptByGlobalResponded: false }));
  sse.on('message', ({ data }) => heard.push(data));
  await sse.send();
  await until(() => expect([stream.data.value, sse.data.value]).toEqual(['for ann', 'for ann']));
  stream.close();
  user = 'bob';
  const opened = sse.send();
  expect(sse.data.value).toBeUndefined();
  await opened;
  await until(() => expect(sse.data.value).toBe('for bob'));
  expect(heard).toEqual(['for ann', 'for bob']);
  await alova.clear();
  await until(() => expect([sse.data.value, sse.readyState.value]).toEqual([undefined, 2]));
});

it('warns of the options of useSSE and useCaptcha that have no effect', async () => {
  const { alova } = await setupAlova();
  const warn = muteConsole('warn');
  useSSE(alova.Get('/a'), { abortLast: false });
  useCaptcha(alova.Post('/a'), { immediate: true });
  expect(warn.mock.calls.map(([text]) => text.match(/`(\w+)` has no effect/)[1])).toEqual(['abortLast', 'immediate']);
});

it("does not make the next user's cache of a hook's initialData", async () => {
  const { alova } = await setupAlova({}, () => ['theirs']);
  const { data, send } = useRequest(alova.Get('/a'), { immediate: false, initialData: [] });
  await send();
  await alova.clear();
  await setCache(alova.Get('/a'), ['mine']);
  await updateState(alova.Get('/a'), rows => [...rows, 'new']);
  expect([data.value, await queryCache(alova.Get('/a'))]).toEqual([
    ['mine', 'new'],
    ['mine', 'new'],
  ]);
});

it("keeps a user's answers through a renewal of the token, with identity and auth", async () => {
  let token = 'old';
  const { alova, server } = await setupAlova({
    identity: () => 'ann',
    plugins: [auth({ token: () => token, vary: false })],
  });
  await alova.Get('/a');
  token = 'new';
  await Promise.all([alova.Get('/a'), alova.Get('/b')]);
  expect(server.requests.map(({ path, headers }) => `${path} ${headers.authorization}`)).toEqual([
    '/a Bearer old',
    '/b Bearer new',
  ]);
});

it('ends the loading of a list that is aborted while its middleware waits', async () => {
  const { alova, server } = await setupAlova();
  const gate = deferred();
  const middleware = (_context, next) => gate.promise.then(() => next());
  const { send, abort, loading } = usePagination(() => alova.Get('/list'), { immediate: false, middleware });
  const sent = send();
  void abort();
  gate.resolve();
  await expect(sent).rejects.toMatchObject({ kind: 'abort' });
  await until(() => expect([loading.value, server.requests]).toEqual([false, []]));
});

it('boots the silent queue with `alova`, and keeps a write through a failure that onError swallows', async () => {
  const responded = { onSuccess: response => response.json(), onError() {} };
  const { alova, server } = await setupAlova({ responded }, ({ count, response }) =>
    count > 1 ? {} : void response.destroy(),
  );
  const { send } = useSQRequest(() => alova.Post('/a', { id: 1 }), {
    behavior: 'silent',
    immediate: false,
    backoff: { delay: 0 },
  });
  await send();
  expect(await filterSilentMethods()).toHaveLength(1);
  onTestFinished(bootSilentFactory({ alova }));
  await until(async () => expect(await filterSilentMethods()).toEqual([]));
  expect(server.requests.map(({ body }) => body)).toEqual(['{"id":1}', '{"id":1}']);
});

describe('mapAlovaHook', () => {
  it('gives a component results, actions and inputs named by string', async () => {
    const { alova, server } = await setupAlova({}, ({ query }) => query);
    const list = (page, word) => alova.Get('/list', { params: { page, word } });
    const watched = [];
    const { instance, container } = mount({
      mixins: mapAlovaHook(function () {
        return {
          fetcher: useFetcher({ updateState: false }),
          paging: useWatcher(() => list(this.page, this.filter.word), ['page', 'filter.word'], { immediate: true }),
        };
      }),
      data: () => ({ page: 1, filter: { word: 'a' } }),
      watch: { 'paging.data': ({ page, word }) => watched.push(page + word) },
      mounted() {
        this.paging$onSuccess(() => this.fetcher$fetch(list(this.page + 1, this.filter.word)));
      },
      render() {
        return h('p', this.paging.loading ? 'loading' : this.paging.data.page + this.paging.data.word);
      },
    });
    expect(container.textContent).toBe('loading');
    await until(() => expect([container.textContent, server.requests.length]).toEqual(['1a', 2]));
    instance.page++;
    await until(() => expect([container.textContent, server.requests.length]).toEqual(['2a', 3]));
    instance.filter.word = 'b';
    await until(() => expect([container.textContent, server.requests.length]).toEqual(['2b', 5]));
    instance.paging.data = { page: 'my', word: ' own' };
    await nextTick();
    expect(watched).toEqual(['1a', '2a', '2b', 'my own']);
  });

  it.each([
    [() => ({ list: useWatcher(() => null, ['pgae']) }), /cannot watch 'pgae'/],
    [() => {}, /return the hooks by name/],
  ])('says what is wrong', async (makeHooks, message) => {
    await setupAlova();
    muteConsole('warn');
    expect(() => mount({ mixins: mapAlovaHook(makeHooks), render: () => null })).toThrow(message);
  });
});

it("has every export of alova's that the manual does not list as lacking", async () => {
  const [alovaServer, reqwellServer] = await Promise.all([import('alova/server'), import('reqwell/server')]);
  const ours = { ...LIBRARIES.reqwell, ...reqwellServer };
  const lacking = Object.keys({ ...LIBRARIES.alova, ...alovaServer }).filter(
    name => name !== 'default' && !(name in ours),
  );
  const rows = MANUAL.split('## What Reqwell lacks')[1]
    .split('\n## ')[0]
    .split('\n')
    .filter(line => line.startsWith('| `'));
  const listed = rows.flatMap(row => row.split('|')[2].match(/(?<=`)\w+(?=`)/g));
  expect(new Set(listed)).toEqual(new Set(lacking));
});

it.each([null, false])("sends an alova client's headers with a method whose own are %s", async headers => {
  const server = await startServer();
  await createAlova({ baseURL: server.url, headers: { Authorization: 'Bearer a' } }).Get('/', { headers });
  expect(server.requests[0].headers.authorization).toBe('Bearer a');
});
