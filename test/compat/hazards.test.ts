// What alova has no counterpart of: users that change, stores that outlive a release, and warnings.
import { createAlova, invalidateCache, queryCache, setCache } from 'reqwell';
import {
  accessAction,
  actionDelegationMiddleware,
  bootSilentFactory,
  createClientTokenAuthentication,
  createServerTokenAuthentication,
  dehydrateVData,
  filterSilentMethods,
  updateState,
  useAutoRequest,
  useFetcher,
  useForm,
  usePagination,
  useRequest,
  useSerialRequest,
  useSQRequest,
} from 'reqwell/client';
import { HookedMethod } from 'reqwell/server';
import vueHook, { useSQRequest as useNativeSQRequest } from 'reqwell/vue';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createApp, effectScope, h, KeepAlive, nextTick, ref } from 'vue';
import { textStore } from '../support/queue.ts';
import { Reply, startServer, until } from '../support/server.ts';
import { deferred, failureOf, muteConsole, quiet } from '../support/setup.ts';

const responded = response => (response.ok ? response.json() : Promise.reject(new Error(`status ${response.status}`)));

const setup = async (options?, handler?) => {
  const server = await startServer(handler);
  const user = ref('ann');
  const create = () => {
    const alova = createAlova({
      id: server.url,
      baseURL: server.url,
      statesHook: vueHook,
      identity: () => user.value,
      responded,
      ...options,
    });
    onTestFinished(() => alova.clear());
    return alova;
  };
  return { server, user, create, alova: create() };
};

const inScope = use => {
  const scope = effectScope();
  onTestFinished(() => scope.stop());
  return { hook: scope.run(use), unmount: () => scope.stop() };
};

const boot = options => onTestFinished(bootSilentFactory({ delay: 0, ...options }));

const drained = () => until(async () => expect(await filterSilentMethods()).toEqual([]));

it('keeps a matcher to the instance that it names', async () => {
  const { alova, create, server } = await setup();
  const methods = [alova.Get('/one', { name: 'both' }), create().Get('/other', { name: 'both' })];
  const cached = () => Promise.all(methods.map(method => queryCache(method)));
  const matcher = { name: 'both', alova: methods[1].context };
  await Promise.all(methods);
  await setCache(matcher, 1);
  await updateState(matcher, count => count + 1);
  expect(await cached()).toEqual([{ count: 1 }, 2]);
  await invalidateCache(matcher);
  expect(await cached()).toEqual([{ count: 1 }, undefined]);
  await useFetcher().fetch(matcher);
  expect([server.count('/one'), server.count('/other')]).toEqual([1, 2]);
});

it('aborts a method that is being sent through a wrapper', async () => {
  const { alova, server } = await setup();
  const method = alova.Get('/a');
  server.hold();
  const failure = failureOf(new HookedMethod(method, force => method.send(force)));
  await server.request(1);
  await Promise.resolve(method.abort());
  expect(await failure).toBe(await failureOf(method.promise));
});

it('warns of each option that has no effect', async () => {
  const warn = muteConsole('warn');
  const { alova } = await setup({ cacheFor: { get: 1000 }, errorLogger: false });
  await alova.Get('/a', { baseURL: '/other', enableUpload: true, cacheFor: { mode: 'placeholder', expire: 1 } });
  await useSQRequest(() => alova.Post('/a'), { immediate: false, maxRetryTimes: 1 }).send();
  boot({ alova });
  await useSQRequest(() => alova.Post('/a'), { immediate: false, behavior: 'silent', retryError: /a/ }).send();
  await drained();
  expect(warn.mock.calls.map(([text]) => /`(.+?)` has no effect/.exec(text)[1])).toEqual([
    'errorLogger',
    'get',
    'enableUpload',
    "mode: 'placeholder'",
    'baseURL',
    'maxRetryTimes',
    'retryError',
  ]);
});

describe('a token refresh', () => {
  /** The server refuses the first token, and the refresh waits for the test. */
  const setupRefresh = async (kind = 'refreshTokenOnSuccess', options?) => {
    const [started, gate] = [deferred(), deferred()];
    let token = 'old';
    const handler = async () => {
      started.resolve();
      await gate.promise;
      token = 'new';
    };
    const auth = createServerTokenAuthentication({
      assignToken: method => (method.config.headers.authorization = token),
      [kind]: { isExpired: ({ status }) => status === 401, handler },
    });
    const app = await setup(
      {
        beforeRequest: auth.onAuthRequired(method => (method.url = `/v1${method.url}`)),
        responded: auth.onResponseRefreshToken(responded),
        ...options,
      },
      ({ headers }) => (headers.authorization === 'old' ? new Reply(401) : 0),
    );
    return { ...app, started: started.promise, finish: gate.resolve };
  };

  it('sends the request again as it was before any edit, and takes a falsy answer', async () => {
    const { alova, server, finish } = await setupRefresh();
    finish();
    expect(await alova.Post('/a', { id: 1 })).toBe(0);
    expect(server.requests).toMatchObject([1, 2].map(() => ({ url: '/v1/a', body: '{"id":1}' })));
  });

  it.each([
    ['the user has changed', ({ user }) => (user.value = 'bob')],
    ['the client was cleared', ({ alova }) => alova.clear()],
    ['its hook has aborted it', (_app, hook) => hook.abort()],
  ])('sends no write again once %s', async (_name, disturb) => {
    const app = await setupRefresh();
    const hook = useRequest(app.alova.Post('/a'), { immediate: false });
    const failure = failureOf(hook.send());
    await app.started;
    await disturb(app, hook);
    app.finish();
    expect(await failure).toMatchObject({ kind: 'abort' });
    await quiet();
    expect(app.server.requests).toHaveLength(1);
  });

  it('gets a silent write through once, where the adapter rejects with the 401', async () => {
    const requestAdapter = ({ url, type, headers }) => ({
      response: () =>
        fetch(url, { method: type, headers }).then(response =>
          response.ok ? response : Promise.reject({ status: response.status, response }),
        ),
      headers: () => ({}),
      abort() {},
    });
    const { alova, server, finish } = await setupRefresh('refreshTokenOnError', {
      requestAdapter,
      l2Cache: textStore(),
    });
    finish();
    boot({ alova });
    await useSQRequest(() => alova.Post('/a'), { immediate: false, behavior: 'silent', maxRetryTimes: 3 }).send();
    await drained();
    expect(server.requests.map(({ headers }) => headers.authorization)).toEqual(['old', 'new']);
  });

  it('runs once for requests whose isExpired is async', async () => {
    let refreshCount = 0;
    const refreshToken = {
      isExpired: async () => refreshCount === 0,
      handler: () => quiet().then(() => refreshCount++),
    };
    const { alova } = await setup({
      beforeRequest: createClientTokenAuthentication({ refreshToken }).onAuthRequired(),
    });
    await Promise.all(['/a', '/b', '/c'].map(url => alova.Get(url)));
    expect(refreshCount).toBe(1);
  });
});

describe('a serial hook', () => {
  it("sends no later step for the next user, and leaves the app's list whole", async () => {
    const { alova, server, user } = await setup();
    const steps = [alova.Post('/a'), () => alova.Post('/b')];
    server.hold();
    const failure = failureOf(useSerialRequest(steps, { immediate: false }).send());
    await server.request(1);
    user.value = 'bob';
    server.resume();
    expect([(await failure).kind, server.urls(), steps.length]).toEqual(['abort', ['/a'], 2]);
  });

  it('names a first step that fails', async () => {
    const { alova } = await setup({}, () => new Reply(500));
    const [first, failed] = [alova.Get('/a'), deferred()];
    inScope(() => useSerialRequest([first, () => alova.Get('/b')]).onError(failed.resolve));
    expect((await failed.promise).method).toBe(first);
  });

  it.each([
    ['Get', true],
    ['Post', false],
  ])('that is unmounted during a %s aborts it: %s', async (verb, wasAborted) => {
    const { alova, server } = await setup();
    server.hold(({ url }) => url === '/b');
    const { unmount } = inScope(() => useSerialRequest([alova.Get('/a'), () => alova[verb]('/b')]));
    const request = await server.request(2);
    unmount();
    await quiet();
    await until(() => expect(request.wasAborted).toBe(wasAborted));
  });

  it('follows its last step', async () => {
    const { alova } = await setup({ live: true });
    const { data } = inScope(() => useSerialRequest([alova.Get('/a'), () => alova.Get('/b')])).hook;
    await until(() => expect(data.value).toEqual({ count: 1 }));
    await updateState(alova.Get('/a'), () => 'first');
    await invalidateCache(alova.Get('/b'));
    await until(() => expect(data.value).toEqual({ count: 2 }));
  });
});

describe('a list', () => {
  const setupList = async () => {
    const app = await setup({}, ({ count }) => ({ data: [count], total: 1 }));
    return { ...app, getPage: () => app.alova.Get('/list', { name: 'list' }) };
  };

  it('under KeepAlive takes updateState and keeps its offer', async () => {
    const { getPage } = await setupList();
    const isShown = ref(true);
    const middleware = (context, next) => actionDelegationMiddleware('kept')(context, next);
    let list;
    const Page = { setup: () => ((list = usePagination(getPage, { middleware })), () => null) };
    const app = createApp(() => h(KeepAlive, () => isShown.value && h(Page)));
    app.mount(document.createElement('div'));
    await until(() => expect(list.data.value).toEqual([1]));
    isShown.value = false;
    await nextTick();
    await updateState('list', rows => [...rows, 'new']);
    accessAction('kept', ({ getState }) => expect(getState('data')).toEqual([1, 'new']));
    app.unmount();
    expect(() => accessAction('kept', () => {})).toThrow(/no mounted hook/);
  });

  it('that is gone has its page dropped by updateState', async () => {
    const { getPage } = await setupList();
    const { hook, unmount } = inScope(() => usePagination(getPage));
    await until(() => expect(hook.data.value).toEqual([1]));
    unmount();
    await quiet();
    await updateState(getPage(), rows => [...rows]);
    expect(await queryCache(getPage())).toBeUndefined();
  });

  it('resolves a refresh that an unmount cuts short', async () => {
    const { getPage, server } = await setupList();
    const { hook, unmount } = inScope(() => usePagination(getPage));
    await until(() => expect(hook.data.value).toEqual([1]));
    server.hold();
    const refreshed = hook.refresh();
    await server.request(2);
    unmount();
    expect(await refreshed).toBeUndefined();
  });
});

it("does not repeat the last user's send for the next", async () => {
  const { alova, server, user } = await setup({ cacheFor: null });
  const { send } = inScope(() => useAutoRequest(id => alova.Get(`/${id}`), { immediate: false })).hook;
  await send('ann');
  user.value = 'bob';
  window.dispatchEvent(new Event('focus'));
  await quiet();
  expect(server.urls()).toEqual(['/ann']);
});

it("shows the next user nothing of the last one's form", async () => {
  const { alova, user } = await setup();
  const { form, updateForm } = inScope(() =>
    useForm(values => alova.Post('/a', values), { id: 'own', initialForm: { text: '' } }),
  ).hook;
  await nextTick();
  updateForm({ text: 'secret' });
  user.value = 'bob';
  await until(() => expect(form.value).toEqual({ text: '' }));
});

describe('the queue', () => {
  const silent = { immediate: false, behavior: 'silent', silentDefaultResponse: () => ({ id: 7 }) };
  const failed = () => until(async () => expect((await filterSilentMethods())[0].failure).toBeDefined());

  it('sends a failed write and those behind it when their user is back after a page load', async () => {
    const { alova, create, server, user } = await setup({ l2Cache: textStore() }, ({ url, count }) =>
      url === '/a' && count === 1 ? new Reply(500) : { id: 1 },
    );
    const stop = bootSilentFactory({ alova, delay: 0 });
    const { send } = useSQRequest((url, body) => alova.Post(url, body), silent);
    const { id } = await send('/a');
    await send('/b', { id });
    await failed();
    expect(dehydrateVData(id)).toBe(7);
    stop();
    user.value = 'bob';
    const next = create();
    boot({ alova: next });
    await next.Get('/bob');
    user.value = 'ann';
    await next.Post('/ann', {}, { name: 'signIn' });
    await drained();
    expect(server.requests.map(({ url, body }) => url + body)).toEqual(['/a', '/bob', '/ann{}', '/a', '/b{"id":1}']);
    expect(dehydrateVData(id)).toBe(1);
  });

  it('goes on once the write that holds it is removed, past those that needed it', async () => {
    const { alova, server } = await setup({ l2Cache: textStore() }, ({ url }) => (url === '/a' ? new Reply(400) : {}));
    boot({ alova });
    const { send } = useSQRequest(url => alova.Post(url), silent);
    await send(`/b/${(await send('/a')).id}`);
    await send('/c');
    await failed();
    await (await filterSilentMethods())[0].remove();
    await until(() => expect(server.urls()).toEqual(['/a', '/c']));
    await (await filterSilentMethods())[0].remove();
  });

  it("sends a write that the framework's own hook has stored on that hook's terms", async () => {
    muteConsole('warn');
    const { alova, create, server } = await setup({ l2Cache: textStore() }, ({ count }) =>
      count < 3 ? new Reply(500) : {},
    );
    await useNativeSQRequest(() => alova.Post('/a'), { ...silent, backoff: { delay: 1 } }).send();
    boot({ alova: create() });
    await drained();
    expect(server.requests.map(({ headers }) => 'idempotency-key' in headers)).toEqual([true, true, true]);
  });

  it("stores no adapter's option that may hold credentials", async () => {
    muteConsole('warn');
    const l2Cache = textStore();
    const { alova } = await setup({ l2Cache });
    await useSQRequest(() => alova.Post('/a', {}, { auth: { password: 'sample' }, custom: 'kept' }), silent).send();
    expect([...l2Cache.texts.values()].join().match(/sample|kept/g)).toEqual(['kept']);
    await (await filterSilentMethods())[0].remove();
  });

  it('lets a request that waits be removed', async () => {
    const { alova, server } = await setup({ l2Cache: textStore() });
    const waiting = [];
    const { send, loading } = useSQRequest(url => alova.Post(url), { immediate: false }).onPushedQueue(
      ({ silentMethod }) => waiting.push(silentMethod),
    );
    server.hold();
    const [first, second] = [send('/a'), failureOf(send('/b'))];
    await server.request(1);
    expect([waiting.map(({ active }) => active), await waiting[1].remove()]).toEqual([[true, false], true]);
    server.resume();
    await Promise.all([first, second]);
    expect([server.urls(), loading.value]).toEqual([['/a'], false]);
  });
});
