import { createContext, runInContext, Script } from 'node:vm';
import { describe, expect, it, onTestFinished } from 'vitest';
import { bundle } from '../support/processes.ts';
import { Reply, startServer, until } from '../support/server.ts';

const GLOBALS = new Script(await bundle('test/support/react-native/globals.ts', { format: 'iife' }));
const LIBRARY = new Script(
  await bundle('test/support/react-native/library.ts', { format: 'iife', globalName: 'library' }),
);

const toForm = parts => {
  const form = new FormData();
  for (const [name, value] of parts)
    form.append(name, value.uri ? new File([`contents of ${value.uri}`], value.name) : `${value}`);
  return form;
};

const native = {
  encode: text => [...Buffer.from(text)],
  decode: bytes => Buffer.from(bytes).toString(),
  async request(method, url, headers, { bytes, parts }, withCookies) {
    const body = parts ? toForm(parts) : bytes && Buffer.from(bytes);
    const response = await fetch(url, {
      method,
      body,
      headers: { ...headers, ...(withCookies && { cookie: 'id=1' }) },
    });
    const received = [...new Uint8Array(await response.arrayBuffer())];
    return { status: response.status, headers: [...response.headers], bytes: received };
  },
};

/** An app on React Native's globals. `run` takes a function there as text, so it can use only what it is given. */
const startApp = async (handler?, adapter = 'adapterFetch') => {
  const server = await startServer(handler);
  const logged = [];
  const log = (...parts) => logged.push(parts.join(' '));
  const app = createContext({
    setTimeout,
    clearTimeout,
    setInterval,
    clearInterval,
    setImmediate,
    queueMicrotask,
    btoa,
    performance: { now: () => performance.now() },
    console: { error: log, warn: log, log() {}, info() {} },
    native,
  });
  GLOBALS.runInContext(app);
  LIBRARY.runInContext(app);
  onTestFinished(() => expect(logged).toEqual([]));
  const options = { baseURL: server.url, requestAdapter: app.library[adapter]() };
  const texts = new Map();
  const given = {
    ...app.library,
    baseURL: server.url,
    until,
    clientWith: more => app.library.createClient({ ...options, ...more }),
    // As AsyncStorage is wrapped.
    store: {
      get: async key => runInContext('JSON', app).parse(texts.get(key) ?? 'null'),
      set: async (key, value) => void texts.set(key, JSON.stringify(value)),
      remove: async key => void texts.delete(key),
    },
  };
  const run = async (work, ...more) =>
    JSON.parse(JSON.stringify((await runInContext(`(${work})`, app)(given, ...more)) ?? null));
  return { server, run };
};

const typed = (type, body, status = 200) => new Reply(status, body, { 'content-type': type });

describe.each(['adapterFetch', 'adapterXhr'])("on React Native's globals, %s", adapter => {
  it('caches a read whatever the order of its params, until a write hits it', async () => {
    const { server, run } = await startApp(undefined, adapter);
    const counts = await run(async ({ clientWith }) => {
      const client = clientWith();
      const read = async params => (await client.Get('/a', { params, hitSource: 'write' })).count;
      const before = [await read({ b: 'é', a: 1 }), await read('a=1&b=%C3%A9')];
      await client.Post('/b', { name: 'Zoë' }, { name: 'write' });
      return [...before, await read(new URLSearchParams({ b: 'é', a: 1 }))];
    });
    expect(counts).toEqual([1, 1, 2]);
    expect(server.urls()).toEqual(['/a?b=%C3%A9&a=1', '/b', '/a?b=%C3%A9&a=1']);
    expect(server.requests[1]).toMatchObject({ body: '{"name":"Zoë"}', headers: { cookie: 'id=1' } });
  });

  it('uploads a form as multipart', async () => {
    const { server, run } = await startApp(undefined, adapter);
    await run(async ({ clientWith }) => {
      const form = new FormData();
      form.append('photo', { uri: 'file:///a.jpg', name: 'a.jpg', type: 'image/jpeg' });
      await clientWith({ headers: { 'Content-Type': 'application/json' } }).Post('/a', form);
      await clientWith().Post('/a', { title: 'Zoë' }, { headers: { 'Content-Type': 'multipart/form-data' } });
    });
    const types = server.requests.map(({ headers }) => headers['content-type']);
    expect(types).toEqual(Array(2).fill(expect.stringMatching(/^multipart\/form-data; boundary=/)));
    expect(server.requests[0].body).toMatch(/filename="a.jpg".*contents of file:\/\/\/a.jpg/s);
    expect(server.requests[1].body).toMatch(/name="title"\s+Zoë/);
  });

  it('sends URLSearchParams as a form', async () => {
    const { server, run } = await startApp(undefined, adapter);
    await run(({ clientWith }) => clientWith().Post('/a', new URLSearchParams({ a: 'é' })));
    const [{ body, headers }] = server.requests;
    expect([body, headers['content-type']]).toEqual(['a=%C3%A9', 'application/x-www-form-urlencoded;charset=UTF-8']);
  });

  it.each([false, true])('reads each kind of answer, with retry: %s', async isRetried => {
    const answers = {
      '/json': typed('application/json', '\ufeff{"name":"Zoë"}'),
      '/text': typed('text/plain', 'Zoë'),
      '/image': typed('image/png', Uint8Array.of(255, 0)),
      '/empty': new Reply(204),
      '/missing': typed('application/json', '{"why":"é"}', 404),
      '/cut': typed('application/json', '{"na'),
      '/long': typed('text/plain', 'x'.repeat(101)),
    };
    const { run } = await startApp(({ path }) => answers[path], adapter);
    const read = async ({ clientWith, retry }, paths, hasRetry) => {
      const client = clientWith({ maxResponseBytes: 100, plugins: hasRetry ? [retry()] : [] });
      const results = await Promise.all(paths.map(path => client.Get(path).result()));
      return results.map(({ data, error }) => (error ? [error.kind, error.body] : (data?.size ?? data)));
    };
    expect(await run(read, Object.keys(answers), isRetried)).toEqual([
      { name: 'Zoë' },
      'Zoë',
      2,
      null,
      ['http', { why: 'é' }],
      ['decode', null],
      ['decode', null],
    ]);
  });

  it('tells an abort, a timeout and a broken connection apart', async () => {
    const { server, run } = await startApp(({ path, response }) => path === '/broken' && response.destroy(), adapter);
    server.hold();
    const kinds = await run(async ({ clientWith }) => {
      const [client, controller] = [clientWith(), new AbortController()];
      const aborted = client.Get('/a', { signal: controller.signal }).result();
      const others = [await client.Get('/b', { timeout: 1 }).result(), await client.Get('/broken').result()];
      controller.abort();
      return [await aborted, ...others].map(({ error }) => error.kind);
    });
    expect(kinds).toEqual(['abort', 'timeout', 'network']);
  });
});

describe("on React Native's globals", () => {
  it('a stream is refused in both directions', async () => {
    const { server, run } = await startApp();
    const errors = await run(async ({ clientWith }) => {
      const methods = [
        clientWith().Put('/up', (async function* () {})()),
        clientWith().Get('/down', { responseType: 'stream' }),
      ];
      return Promise.all(methods.map(async method => (await method.result()).error?.message));
    });
    expect(errors).toEqual(Array(2).fill(expect.stringMatching(/stream/)));
    expect(server.count('/up', 'PUT')).toBe(0);
  });

  it('a raw response can be read by each caller', async () => {
    const { run } = await startApp();
    const counts = await run(async ({ clientWith, createAlova, alovaFetch, baseURL }) => {
      const own = clientWith({ responded: response => response }).Get('/a');
      const alovas = createAlova({ baseURL, requestAdapter: alovaFetch() }).Get('/b', { params: { page: 1 } });
      const read = async method => (await (await method).json()).count;
      return [await read(own), await read(own), await read(alovas), await read(alovas)];
    });
    expect(counts).toEqual([1, 2, 1, 1]);
  });

  it('createAlova tells params apart, and uploads a form', async () => {
    const { server, run } = await startApp();
    await run(async ({ createAlova, baseURL }) => {
      const alova = createAlova({ baseURL, responded: response => response.json() });
      for (const page of [1, 2, 1]) await alova.Get('/a', { params: { page } });
      const form = new FormData();
      form.append('title', 'Zoë');
      await alova.Post('/b', form);
    });
    expect(server.urls()).toEqual(['/a?page=1', '/a?page=2', '/b']);
    expect(server.requests[2].body).toMatch(/name="title"\s+Zoë/);
  });

  it('the plugins sign, renew, retry and report, and keep credentials from other origins', async () => {
    const statuses = [503, 401];
    const { server, run } = await startApp(() => new Reply(statuses.shift() ?? 200, {}));
    const other = await startServer();
    const send = async (library, elsewhere) => {
      const { clientWith, auth, retry, throttle, requestId, logger, metrics, devtools } = library;
      const reports = [];
      let token = 'old';
      const client = clientWith({
        origins: [],
        headers: { 'X-Api-Key': 'k' },
        plugins: [
          retry({ backoff: { delay: 1 } }),
          auth({ token: () => token, refresh: () => (token = 'new') }),
          throttle({ limit: 9 }),
          requestId(),
          logger(),
          metrics(each => reports.push(each.attempts)),
          devtools(),
        ],
      });
      await client.Get('/a');
      await client.Get(elsewhere);
      return reports;
    };
    expect(await run(send, other.url)).toEqual([3, 1]);
    expect(server.requests[2].headers).toMatchObject({
      authorization: 'Bearer new',
      'x-api-key': 'k',
      'x-request-id': expect.stringMatching(/^[\da-f-]{36}$/),
    });
    expect(Object.keys(other.requests[0].headers).join()).not.toMatch(/authorization|x-api-key/);
  });

  it("retry's deadline is a timeout, also while a throttle holds the request", async () => {
    const { server, run } = await startApp();
    server.hold();
    const kind = await run(async ({ clientWith, retry, throttle }) => {
      const client = clientWith({ plugins: [throttle({ concurrency: 1 })] });
      void client.Get('/a').result();
      return (await client.Get('/b', { plugins: [retry({ deadline: 5 })] }).result()).error?.kind;
    });
    expect(kind).toBe('timeout');
  });

  it('sync invalidates over a channel of the app', async () => {
    const { run } = await startApp();
    const count = await run(async ({ clientWith, sync, until }) => {
      const listeners = [];
      const channel = {
        postMessage: data => listeners.forEach(listener => listener({ data })),
        addEventListener: (type, listener) => type === 'message' && listeners.push(listener),
        removeEventListener() {},
      };
      const [one, other] = [1, 2].map(() => clientWith({ plugins: [sync(channel)] }));
      await other.Get('/a');
      await one.clear();
      return until(async () => ((await other.Get('/a')).count === 2 ? 2 : Promise.reject(new Error('cached'))));
    });
    expect(count).toBe(2);
  });

  it('an endpoint fills its route and checks its answer', async () => {
    const { server, run } = await startApp();
    const count = await run(({ clientWith, defineApi, endpoint }) => {
      const user = endpoint('GET /users/:id', { query: query => query, response: body => body.count });
      return defineApi(clientWith(), { user }).user({ path: { id: 'é' }, query: { a: 1 } });
    });
    expect([count, server.urls()]).toEqual([1, ['/users/%C3%A9?a=1']]);
  });

  it.each(['a plain store', 'webStorage'])('%s outlives its client', async kind => {
    const { run } = await startApp();
    const readTwice = async ({ clientWith, store, webStorage }, isPlain) => {
      const texts = new Map();
      const storage = {
        get length() {
          return texts.size;
        },
        key: index => [...texts.keys()][index],
        getItem: key => texts.get(key) ?? null,
        setItem: (key, text) => texts.set(key, text),
        removeItem: key => texts.delete(key),
      };
      const read = () =>
        clientWith({ l2Cache: isPlain ? store : webStorage(storage) }).Get('/a', { cacheFor: { mode: 'restore' } });
      return [await read(), await read()];
    };
    expect(await run(readTwice, kind === 'a plain store')).toEqual([{ count: 1 }, { count: 1 }]);
  });

  it('a queued upload is sent after a restart', async () => {
    const { server, run } = await startApp();
    await run(async ({ clientWith, store, react, renderHook, bootSilentFactory, setEnvironment, until }) => {
      setEnvironment({ isOnline: () => false });
      const client = clientWith({ l2Cache: store });
      const stop = bootSilentFactory({ client });
      const form = new FormData();
      form.append('photo', { uri: 'file:///a.jpg', name: 'a.jpg' });
      const options = { immediate: false, behavior: 'silent' };
      const hook = renderHook(() => react.useSQRequest(() => client.Post('/a', form), options));
      await until(() => hook.current.send);
      await hook.current.send();
      stop();
      setEnvironment();
      globalThis.stop = bootSilentFactory({ client: clientWith({ l2Cache: store }) });
    });
    const { body, headers } = await server.request(1);
    await run(() => globalThis.stop());
    expect(body).toMatch(/contents of file:\/\/\/a.jpg/);
    expect(headers['idempotency-key']).toBeTruthy();
  });

  it("React's hooks load, page and follow a write", async () => {
    const { server, run } = await startApp(({ count }) => ({ data: [count], total: 1 }));
    await run(({ clientWith, react, alovaHooks, renderHook, createAlova, baseURL }) => {
      const client = (globalThis.client = clientWith());
      const alova = createAlova({ baseURL, statesHook: react.default, responded: response => response.json() });
      const read = (url, params?) => client.Get(url, { params, hitSource: 'write' });
      globalThis.hooks = renderHook(() => [
        react.useRequest(read('/request')).data?.data,
        react.useWatcher(() => read('/watcher'), [1], { immediate: true }).data?.data,
        react.useAutoRequest(read('/auto')).data?.data,
        react.useSuspenseRequest(read('/suspense')).data?.data,
        react.usePagination(page => read('/pages', { page })).data,
        react.useCursorPagination(() => read('/feed'), { next: () => undefined }).data,
        react.useForm(form => client.Post('/form', form), { initialForm: { title: 'a' } }).form,
        alovaHooks.useRequest(alova.Get('/alova')).data?.data,
      ]);
    });
    const shows = count =>
      until(async () =>
        expect(await run(() => globalThis.hooks.current)).toEqual([...Array(6).fill([count]), { title: 'a' }, [1]]),
      );
    await shows(1);
    await run(() => globalThis.client.Post('/write', {}, { name: 'write' }));
    await shows(2);
    expect(server.count('/request')).toBe(2);
  });

  it("the other frameworks' hooks load", async () => {
    const { run } = await startApp();
    await run(({ clientWith, vue, svelte, solid }) => {
      globalThis.hooks = [vue, svelte, solid].map(({ useRequest }, index) => useRequest(clientWith().Get(`/${index}`)));
    });
    const read = () => {
      const [inVue, inSvelte, inSolid] = globalThis.hooks;
      let shown;
      inSvelte.data.subscribe(data => (shown = data))();
      return [inVue.data.value, shown, inSolid.data()];
    };
    await until(async () => expect(await run(read)).toEqual(Array(3).fill({ count: 1 })));
  });
});
