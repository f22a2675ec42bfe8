import { Readable } from 'node:stream';
import { adapterFetch, createClient, invalidateCache, poll, queryCache, setCache, updateState } from 'reqwell';
import { auth, logger, optimistic, requestId, retry, throttle } from 'reqwell/plugins';
import { describe, expect, it } from 'vitest';
import { computed, reactive, ref } from 'vue';
import { Reply, until } from '../support/server.ts';
import { failureOf, fakeClock, muteConsole, setup } from '../support/setup.ts';

const naming = name => expect.objectContaining({ name: 'TypeError', message: expect.stringContaining(name) });

/** A row for each of the values of each option. */
const rowsOf = table => Object.entries(table).flatMap(([name, values]) => values.map(value => [name, value]));

const failsFirst = ({ count }) => (count === 1 ? new Reply(503) : { count });

const circular = {};
circular.self = circular;

class Id {
  #value = 7;
  toString() {
    return `${this.#value}`;
  }
}

describe('a bad option throws at once, and is named', () => {
  const forBoth = {
    timeout: ['5s', NaN, -1, true, ref(5), () => 5],
    headers: ['Accept: text/plain', ['Accept'], () => ({}), Promise.resolve({})],
    shareRequest: ['yes'],
    vary: [true, [{}], '*'],
    copy: ['false', ref(false)],
    responseType: ['JSON'],
    responseParser: ['json'],
    maxResponseBytes: ['1mb'],
    plugins: [[retry], retry, ['retry'], [Promise.resolve(retry())]],
    cacheFor: ['5m', true, NaN, new Date(NaN), ref(5)],
  };

  it.each(
    rowsOf({
      ...forBoth,
      id: [{}],
      baseURL: [ref('/api'), () => '/api'],
      identity: ['ann'],
      ignoreParams: ['nonce', [/nonce/]],
      live: ['false'],
      maxEntries: ['many', -1],
      snapshots: [true],
      l1Cache: [{}, () => new Map()],
      l2Cache: [{ getItem() {}, setItem() {}, removeItem() {} }, Promise.resolve(new Map())],
      storeTimeout: ['1s'],
      onCacheError: [console],
      requestAdapter: ['fetch'],
      beforeRequest: [[() => {}]],
      responded: ['json', { onSuccess: 'json' }],
      paramsSerializer: [{ indexes: null }],
      ssr: [() => true],
    }),
  )('for a client: %s (%#)', (name, value) => {
    expect(() => createClient({ [name]: value })).toThrow(naming(name));
  });

  it.each(
    rowsOf({
      ...forBoth,
      params: [5, () => ({}), [1, 2], [['a', {}]]],
      name: [{}, Symbol('a')],
      key: [['todos', 1]],
      signal: [new AbortController()],
      hitSource: [() => {}, [undefined], Promise.resolve('a')],
      transform: ['data'],
    }),
  )('for a method: %s (%#)', (name, value) => {
    expect(() => createClient().Get('/a', { [name]: value })).toThrow(naming(name));
  });

  it.each([
    ['`expire`', client => client.Get('/a', { cacheFor: { expire: '5m' } })],
    ['`mode`', client => client.Get('/a', { cacheFor: { mode: 'storage' } })],
    ['`staleFor`', client => client.Get('/a', { cacheFor: { staleFor: '1h' } })],
    ['`tag`', client => client.Get('/a', { cacheFor: { tag: {} } })],
    ['cacheFor', client => client.Get('/a', { cacheFor: { GET: 0 } })],
    ['`cacheFor`', () => createClient({ cacheFor: { get: 5 } })],
    ['`GET`', () => createClient({ cacheFor: { GET: '5m' } })],
    ['`method`', client => client.Request({ url: '/a', method: ref('POST') })],
    ['options', () => createClient('/api')],
    ['options', () => retry(3)],
    ['retry must', () => retry({ retry: 'twice' })],
    ['`delay`', () => retry({ backoff: { delay: '1s' } })],
    ['`statuses`', () => retry({ statuses: 503 })],
    ['`methods`', () => retry({ methods: ['FETCH'] })],
    ['`when`', () => retry({ when: true })],
    ['per must', () => throttle({ limit: 1, per: '1s' })],
    ['`token`', () => auth({ token: ref('a') })],
    ['`refresh`', () => auth({ refresh: Promise.resolve() })],
    ['`origins`', () => auth({ origins: 'https://api.test' })],
    ['`generate`', () => requestId({ generate: 'abc' })],
    ['`log`', () => logger({ log: console })],
    ['updater', client => optimistic(client.Get('/a'), [])],
    ['`interval`', client => poll(client.Get('/a'), { interval: '5s' })],
  ])('elsewhere: %s (%#)', (name, make) => {
    expect(() => make(createClient())).toThrow(naming(name));
  });

  it('without its value, which may be a credential', () => {
    expect(() => createClient({ headers: 'Bearer hunter2' })).toThrow(/^(?!.*hunter2)/);
  });
});

describe('a send is refused before it leaves', () => {
  const refusalOf = async (methodFor, options?) => {
    const { client, server } = await setup(options);
    const error = await failureOf(methodFor(client));
    expect(server.requests).toEqual([]);
    return error;
  };
  const refused = pattern => ({ kind: 'request', message: expect.stringMatching(pattern) });

  it.each([undefined, null, 5, { id: 1 }, ref('/a'), () => '/a'])('for a URL that is no text (%#)', async url => {
    expect(await refusalOf(client => client.Get(url))).toMatchObject(refused(/url must be a string/));
  });

  const VALUES = Object.entries({
    'a ref': ref(2),
    'a computed ref': computed(() => 2),
    'a function': () => 2,
    'a promise': Promise.resolve(2),
    'a symbol': Symbol('a'),
    NaN,
    'an invalid Date': new Date(NaN),
    'a Map': new Map([['a', 1]]),
    'a Set': new Set([1]),
    'a RegExp': /a/,
    'an Error': new Error('a'),
    'a file': new Blob(['a']),
    bytes: new Uint8Array(1),
  });

  it.each([...VALUES, ['half a character', '\ud83d'], ['a cycle', circular]])(
    'for %s in params',
    async (_name, page) => {
      for (const params of [{ page }, { filter: [{ page }] }])
        expect(await refusalOf(client => client.Get('/a', { params }))).toMatchObject(refused(/params.*page/));
    },
  );

  it.each([...VALUES, ['a BigInt', 1n], ['Infinity', Infinity]])('for %s in a JSON body', async (_name, page) => {
    for (const body of [{ page }, [{ filter: { page } }]])
      expect(await refusalOf(client => client.Post('/a', body))).toMatchObject(refused(/body page/));
  });

  it.each([ref({}), () => ({}), Promise.resolve({}), new Map(), circular])('for a whole body (%#)', async body => {
    expect(await refusalOf(client => client.Post('/a', body))).toMatchObject(refused(/body/));
  });

  it.each([ref({}), Promise.resolve({}), new Map()])('for params as a whole (%#)', async params => {
    expect(await refusalOf(client => client.Get('/a', { params }))).toMatchObject(refused(/params/));
  });

  it.each([ref('a'), () => 'a', Promise.resolve('a'), {}, NaN, new Date(NaN), Symbol('a'), 'a\nb', '日本'])(
    'for a bad header, wherever it is set (%#)',
    async value => {
      const headers = { 'X-Shop': value };
      const beforeRequest = method => Object.assign(method.config.headers, headers);
      const errors = [
        await refusalOf(async client => client.Get('/a', { headers })),
        await refusalOf(async client => client.Get('/a'), { headers }),
        await refusalOf(client => client.Get('/a'), { beforeRequest }),
      ];
      for (const error of errors) expect(error.message).toContain('X-Shop');
    },
  );

  it.each([
    ['`timeout`', { beforeRequest: method => (method.config.timeout = '5s') }],
    ['`timeout`', { plugins: [{ middleware: (request, next) => next({ ...request, timeout: '5s' }) }] }],
    ['params page', { beforeRequest: method => (method.config.params.page = ref(2)) }],
    ['`paramsSerializer`', { paramsSerializer: params => params }],
    ['`requestAdapter`', { requestAdapter: adapterFetch }],
    ['`credentials`', { credentials: true }],
    ['`identity`', { identity: async () => 'ann' }],
    ['`identity`', { identity: () => ({ id: 1 }) }],
    ['`token`', { plugins: [auth({ token: () => ref('a') })] }],
  ])('for a bad %s that shows only then (%#)', async (name, options) => {
    expect((await refusalOf(client => client.Get('/a'), options)).message).toContain(name);
  });
});

describe('a value with a plain meaning is given it', () => {
  it.each([
    ['/a?a=1&a=2', { params: [1, 2].map(value => ['a', value]) }],
    ['/a?id=12345678901234567890', { params: { id: 12345678901234567890n } }],
    ['/a?since=1970-01-01T00%3A00%3A00.000Z', { params: { since: new Date(0) } }],
    ['/a?page=2', { params: reactive({ page: ref(2) }) }],
    ['/a', { params: false, transform: false, signal: null, hitSource: [false], name: undefined }],
    ['/a', { timeout: Infinity }],
    ['/a', { timeout: 2 ** 31 }],
    ['/a', { timeout: '5000', maxResponseBytes: '1000' }],
  ])('%s (%#)', async (url, config) => {
    const { client } = await setup({}, request => request.url);
    expect(await client.Get('/a', config)).toBe(url);
  });

  it('or is refused, but never left out: an instance with only private state', async () => {
    const { client } = await setup({}, request => request.url);
    const outcome = await client.Get('/a', { params: { id: new Id() } }).catch(error => error.message);
    expect(outcome).toMatch(/^\/a\?id=7$|params id/);
  });

  it('URL objects, a Date in a header and a Node stream as the body', async () => {
    const { server } = await setup();
    await createClient({ baseURL: new URL(server.url) }).Get('/a', {
      headers: { 'X-Since': new Date(0), 'X-Page': 2 },
    });
    await createClient().Post(new URL('/b', server.url), Readable.from([Buffer.from('one'), Buffer.from('two')]));
    expect(server.requests).toMatchObject([
      { url: '/a', headers: { 'x-since': 'Thu, 01 Jan 1970 00:00:00 GMT', 'x-page': '2' } },
      { url: '/b', body: 'onetwo' },
    ]);
  });

  it('a timeout as text', async () => {
    const { client, server } = await setup({ timeout: '1' });
    server.hold();
    expect(await failureOf(client.Get('/a'))).toMatchObject({ kind: 'timeout' });
  });

  it.each([
    [{ cacheFor: 1000 }, {}],
    [{ cacheFor: { GET: '1000' } }, {}],
    [{}, { cacheFor: '1000' }],
    [{}, { cacheFor: { expire: '1000' } }],
    [{}, { cacheFor: { expire: async () => 1000 } }],
  ])('a lifetime of a second (%#)', async (options, config) => {
    const clock = fakeClock();
    const { client } = await setup(options);
    const counts = [];
    for (const time of [0, 999, 1]) {
      clock.advance(time);
      counts.push((await client.Get('/a', config)).count);
    }
    expect(counts).toEqual([1, 1, 2]);
  });

  it('plugins behind a condition', async () => {
    const { client } = await setup(
      { plugins: [false, null, undefined, retry({ backoff: { delay: '0' } })] },
      failsFirst,
    );
    expect(await client.Get('/a')).toEqual({ count: 2 });
  });

  it.each([])('counts as text, for %s', (_name, make) => {
    expect(make).not.toThrow();
  });
});

describe('a promise is waited for', () => {
  const asyncAdapter = async (...args) => adapterFetch()(...args);

  it.each([
    ['paramsSerializer', { paramsSerializer: async () => 'b=1' }, { url: '/a?b=1' }],
    ['responseParser', { responseParser: async text => ({ parsed: JSON.parse(text).url }) }, { parsed: '/a' }],
    ['requestAdapter', { requestAdapter: asyncAdapter }, { url: '/a' }],
    ['generate', { plugins: [requestId({ generate: async () => 'one' })] }, { id: 'one' }],
  ])('from %s', async (_name, options, expected) => {
    const { client } = await setup(options, ({ url, headers }) => ({ url, id: headers['x-request-id'] }));
    expect(await client.Get('/a')).toMatchObject(expected);
  });

  it.each([
    [true, 2],
    [false, 1],
  ])("from retry's `when` that says %s, and its `delay`", async (verdict, requests) => {
    const plugins = [retry({ when: async () => verdict, backoff: { delay: async () => 1 } })];
    const { client, server } = await setup({ plugins }, failsFirst);
    await client.Get('/a').result();
    expect(server.requests).toHaveLength(requests);
  });

  it.each([
    ['setCache', setCache],
    ['updateState', updateState],
  ])('from the updaters of %s, none of whose edits is lost', async (_name, edit) => {
    const { client } = await setup();
    const method = client.Get('/a');
    await method;
    await Promise.all([10, 100].map(more => edit(method, async ({ count }) => ({ count: count + more }))));
    expect(await queryCache(method)).toEqual({ count: 111 });
  });

  it("from poll's `interval`", async () => {
    const { client } = await setup();
    const counts = [];
    for await (const { current } of poll(client.Get('/a'), { interval: async ({ count }) => count < 2 && 1 }))
      counts.push(current.count);
    expect(counts).toEqual([1, 2]);
  });
});

describe('what a callback gives is refused by name', () => {
  it.each([
    ['`filter`', () => invalidateCache({ name: 'a', filter: async () => false })],
    ['`updater`', client => client.Post('/b', {}, { plugins: [optimistic('a', async data => data)] })],
    ['`expire`', client => client.Get('/b', { cacheFor: { expire: () => '5m' } })],
  ])('%s', async (name, act) => {
    const { client } = await setup();
    await client.Get('/a', { name: 'a' });
    expect(await failureOf(act(client))).toEqual(naming(name));
  });
});

describe('a send that is aborted before it leaves', () => {
  it('uses no place of a throttle', async () => {
    const { client, server } = await setup({ plugins: [throttle({ limit: 1, per: 3_600_000 })] });
    const method = client.Get('/aborted');
    const failure = failureOf(method.send());
    method.abort();
    await failure;
    const sent = client.Get('/a').send();
    await until(() => expect(server.urls()).toEqual(['/a']));
    await sent;
  });
});

describe('advice in development', () => {
  it.each([
    ['baseUrl', 'baseURL', options => createClient(options)],
    ['base_url', 'baseURL', options => createClient(options)],
    ['timeuot', 'timeout', options => createClient().Get('/a', options)],
    ['hitSources', 'hitSource', options => createClient().Get('/a', options)],
    ['expires', 'expire', cacheFor => createClient().Get('/a', { cacheFor })],
    ['onSucess', 'onSuccess', responded => createClient({ responded })],
    ['backOff', 'backoff', options => retry(options)],
  ])('says once that %s should be %s', (given, meant, make) => {
    const warn = muteConsole('warn');
    make({ [given]: 1 });
    make({ [given]: 2 });
    expect(warn.mock.calls).toEqual([[expect.stringMatching(`\`${given}\`.*\`${meant}\``)]]);
  });

  it("is silent on fetch's options and an adapter's own", () => {
    const warn = muteConsole('warn');
    const options = { cache: 'no-store', mode: 'cors', keepalive: true, priority: 'low', next: {}, dispatcher: {} };
    createClient({ ...options, statesHook: {} }).Get('/a', options);
    expect(warn).not.toHaveBeenCalled();
  });

  it.each([
    ['/other', { transform: data => data.count }, 1],
    ['/none', {}, 1],
    ['/own-key', { transform: data => data.count, key: 'own' }, 0],
    ['/same', { transform: data => [data] }, 0],
  ])('on a key with two transforms, %s', async (url, config, warnings) => {
    const warn = muteConsole('warn');
    const { client } = await setup();
    for (const each of [{ transform: data => [data] }, config, { transform: data => [data] }, config])
      await client.Get(`${url}?token=hunter2`, each);
    const advice = expect.stringMatching(`^GET ${url}: .*\`transform\``);
    expect(warn.mock.calls.flat()).toEqual(Array.from({ length: warnings }, () => advice));
  });
});
