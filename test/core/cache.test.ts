import { createClient, invalidateCache, queryCache, setCache, updateState } from 'reqwell';
import { describe, expect, it, vi } from 'vitest';
import { Reply, until } from '../support/server.ts';
import { failureOf, fakeClock, setup } from '../support/setup.ts';

const countOf = async method => (await method).count;

describe('what is cached', () => {
  it('is a GET, for five minutes', async () => {
    const clock = fakeClock();
    const { client } = await setup();
    await Promise.all([client.Get('/'), client.Post('/'), client.Options('/')]);
    clock.advance(299_999);
    expect(await Promise.all([client.Get('/'), client.Post('/'), client.Options('/')].map(countOf))).toEqual([1, 2, 2]);
    clock.advance(1);
    expect(await countOf(client.Get('/'))).toBe(2);
  });

  it.each([0, false, null, ''])('includes %o', async value => {
    const { client, server } = await setup({}, () => value);
    expect([await client.Get('/'), await client.Get('/'), server.count('/')]).toEqual([value, value, 1]);
  });

  it('is never an error', async () => {
    const { client } = await setup({}, ({ count }) => (count === 1 ? new Reply(500) : 'ok'));
    await failureOf(client.Get('/'));
    expect(await client.Get('/')).toBe('ok');
  });

  it.each([
    ['milliseconds', () => 100],
    ['a date', () => new Date(Date.now() + 100)],
    ['expire', () => ({ expire: 100 })],
    ['a function', () => ({ expire: ({ method, mode }) => (method.url === '/' && mode === 'memory' ? 100 : 0) })],
  ])('expires by %s', async (_name, make) => {
    const clock = fakeClock();
    const { client } = await setup();
    const method = client.Get('/', { cacheFor: make() });
    await method;
    clock.advance(99);
    expect(await countOf(method)).toBe(1);
    clock.advance(1);
    expect(await countOf(method)).toBe(2);
  });

  it.each([null, 0, -1, { expire: 0 }])('is nothing with cacheFor %o', async cacheFor => {
    const { client } = await setup();
    await client.Get('/');
    expect(await countOf(client.Get('/', { cacheFor }))).toBe(2);
  });

  it("follows the client's setting for each verb", async () => {
    const { client } = await setup({ cacheFor: { POST: 1000 } });
    await Promise.all([client.Get('/'), client.Post('/')]);
    expect(await Promise.all([client.Get('/'), client.Post('/')].map(countOf))).toEqual([1, 1]);
    const { client: uncached } = await setup({ cacheFor: null });
    await Promise.all([uncached.Get('/'), uncached.Get('/own', { cacheFor: 1000 })]);
    expect(await Promise.all([uncached.Get('/'), uncached.Get('/own', { cacheFor: 1000 })].map(countOf))).toEqual([
      2, 1,
    ]);
  });

  it('gives a stale value at once while a fresh one loads', async () => {
    const clock = fakeClock();
    const { client, server } = await setup();
    const method = client.Get('/', { cacheFor: { expire: 100, staleFor: 100 } });
    await method;
    clock.advance(150);
    server.hold();
    expect([await countOf(method), await countOf(method)]).toEqual([1, 1]);
    (await server.request(2)).release();
    await until(async () => expect(await queryCache(method)).toEqual({ count: 2 }));
    server.resume();
    clock.advance(200);
    expect(await countOf(method)).toBe(3);
  });

  it('is never an opaque body or a response that can be read once', async () => {
    const { client, server } = await setup({ shareRequest: true, cacheFor: { POST: 1000 } });
    const { client: raw, server: rawServer } = await setup({ responded: response => response });
    const twice = make => Promise.all([make(), make()]).then(async pair => [...pair, await make()]);
    await twice(() => client.Post('/form', new FormData()));
    await twice(() => client.Get('/stream', { responseType: 'stream' }));
    const responses = await twice(() => raw.Get('/'));
    expect([server.count('/form', 'POST'), server.count('/stream'), rawServer.count('/')]).toEqual([3, 3, 3]);
    expect(await Promise.all(responses.map(response => response.json()))).toHaveLength(3);
  });

  it('is bounded, dropping the least recently used', async () => {
    const { client } = await setup({ maxEntries: 2 });
    for (const url of ['/a', '/a', '/b', '/b', '/a', '/a', '/c']) await client.Get(url);
    await client.Post('/write', {}, { name: 'write' });
    expect(await Promise.all(['/a', '/b', '/c'].map(url => queryCache(client.Get(url))))).toEqual([
      { count: 1 },
      undefined,
      { count: 1 },
    ]);
  });
});

describe('ownership', () => {
  it('keeps an edit that only leaves a hole in an array', async () => {
    const { client } = await setup();
    await setCache(client.Get('/'), [1, 2, 3]);
    await setCache(client.Get('/'), list => void Reflect.deleteProperty(list, 1));
    expect(await queryCache(client.Get('/'))).toEqual([1, undefined, 3]);
  });

  it('gives each caller its own copy', async () => {
    const { client } = await setup();
    const make = () => ({ rows: [{ id: 1 }], at: new Date(0), byId: new Map([[1, { id: 1 }]]), tags: new Set([1]) });
    const method = client.Get('/', { transform: make });
    for (const data of [...(await Promise.all([method, method])), await method, await queryCache(method)]) {
      expect(data).toEqual(make());
      data.rows[0].id = data.byId.get(1).id = 2;
      data.at.setTime(2);
      data.tags.add(2);
    }
    expect(await method).toEqual(make());
  });

  it('hands out the cached value itself with copy: false', async () => {
    const { client } = await setup({ copy: false });
    expect(await client.Get('/')).toBe(await client.Get('/'));
  });

  it('keeps class instances and circular data usable', async () => {
    class Model {}
    const { client } = await setup();
    const circular = () => {
      const node = {};
      return Object.assign(node, { self: node });
    };
    expect((await client.Get('/a', { transform: () => [new Model()] }))[0]).toBeInstanceOf(Model);
    const node = await client.Get('/b', { transform: circular });
    expect(node.self).toBe(node);
  });

  it('keeps __proto__ an ordinary field', async () => {
    const { client } = await setup({}, () => new Reply(200, '{"__proto__":{"admin":true}}'));
    for (const data of [await client.Get('/'), await client.Get('/'), await client.Get('/').send(true)]) {
      expect([data.admin, JSON.stringify(data)]).toEqual([undefined, '{"__proto__":{"admin":true}}']);
    }
  });
});

describe('vary and identity', () => {
  const echo = name => request => request.headers[name];

  it.each(['Authorization', 'Cookie', 'X-Auth-Token', 'X-API-Key', 'Accept-Language'])(
    'keeps answers apart by %s',
    async name => {
      let user;
      const { client, server } = await setup(
        { beforeRequest: method => (method.config.headers[name] = user) },
        echo(name.toLowerCase()),
      );
      const as = who => ((user = who), client.Get('/').send());
      expect(await Promise.all([as('ann'), as('bob'), as('bob')])).toEqual(['ann', 'bob', 'bob']);
      expect(server.requests).toHaveLength(2);
      expect([await as('cyd'), await as('cyd'), await as('ann')]).toEqual(['cyd', 'cyd', 'ann']);
      expect(server.requests).toHaveLength(4);
    },
  );

  it.each([[['X-Tenant']], [/tenant/g]])('takes %o for vary, and ignores other headers', async vary => {
    let tenant = 'a';
    const onRequest = method => Object.assign(method.config.headers, { 'x-tenant': tenant, 'x-trace': Math.random() });
    const { client, server } = await setup({ vary, plugins: [{ name: 'tenant', onRequest }] }, echo('x-tenant'));
    expect([await client.Get('/'), await client.Get('/')]).toEqual(['a', 'a']);
    tenant = 'b';
    expect([await client.Get('/'), server.count('/')]).toEqual(['b', 2]);
  });

  it('holds when middleware sets the header', async () => {
    const middleware = (request, next) => next({ ...request, headers: { authorization: request.method.meta.user } });
    const { client } = await setup({ plugins: [{ name: 'user', middleware }] }, echo('authorization'));
    const as = user => client.Get('/', { meta: { user } });
    expect([...(await Promise.all([as('ann'), as('bob')])), await as('cyd')]).toEqual(['ann', 'bob', 'cyd']);
  });

  it('partitions the cache by identity, and invalidates every part', async () => {
    let user = 'ann';
    const { client } = await setup({ identity: () => user });
    const as = who => ((user = who), countOf(client.Get('/', { hitSource: 'edit' }).send()));
    expect([await as('ann'), await as('bob'), await as('ann')]).toEqual([1, 2, 1]);
    await client.Post('/', {}, { name: 'edit' });
    expect(await as('bob')).toBe(3);
  });
});

describe('setCache, queryCache and updateState', () => {
  it('set and read without a request', async () => {
    const { client, server } = await setup();
    const data = { count: 7 };
    await setCache([client.Get('/a'), client.Get('/b')], data);
    data.count = 8;
    expect([await client.Get('/a'), await queryCache([client.Get('/b'), client.Get('/c')])]).toEqual([
      { count: 7 },
      { count: 7 },
    ]);
    expect([await queryCache(client.Get('/c')), await queryCache('nobody'), server.requests]).toEqual([
      undefined,
      undefined,
      [],
    ]);
  });

  it('take an updater that returns the data or edits it', async () => {
    const { client } = await setup();
    const method = client.Get('/', { name: 'counter' });
    const updater = vi.fn();
    await setCache(method, updater);
    expect([updater.mock.calls, await countOf(method)]).toEqual([[[undefined]], 1]);
    await Promise.all([
      setCache('counter', data => ({ count: data.count + 1 })),
      setCache(/^count/, data => void (data.count *= 10)),
      updateState(method, data => void data.count++),
    ]);
    expect(await countOf(method)).toBe(21);
    expect(await updateState(client.Get('/none'), updater)).toBe(false);
  });

  it('leave the cache as it was when an updater throws', async () => {
    const { client } = await setup();
    await client.Get('/');
    await failureOf(setCache(client.Get('/'), data => ((data.count = 9), data.missing.field)));
    expect(await countOf(client.Get('/'))).toBe(1);
  });

  it('say what a target is', async () => {
    expect((await failureOf(invalidateCache(Promise.resolve()))).message).toMatch(/must be a method/);
    expect((await failureOf(queryCache(undefined))).message).toMatch(/must be a method/);
  });
});

describe('snapshots', () => {
  const urls = methods => methods.map(method => method.url);

  it('are the named methods sent so far, one for each key, the latest last', async () => {
    const { client } = await setup();
    for (const url of ['/a', '/b', '/a']) await client.Get(url, { name: 'list' });
    await client.Get('/unnamed');
    await client.Post('/c', {}, { name: 'listAdd' });
    client.Get('/unsent', { name: 'list' });
    expect(urls(client.snapshots.match('list'))).toEqual(['/b', '/a']);
    expect(urls(client.snapshots.match(/^list/g))).toEqual(['/b', '/a', '/c']);
    expect(
      urls(client.snapshots.match({ name: 'list', filter: (_method, index, all) => index === all.length - 1 })),
    ).toEqual(['/a']);
    expect([client.snapshots.match('list', false).url, client.snapshots.match('none', false)]).toEqual([
      '/b',
      undefined,
    ]);
    expect(createClient().snapshots.match('list')).toEqual([]);
  });

  it('know one key by each of its names', async () => {
    const { client } = await setup();
    for (const name of ['one', 'two', 'one']) await client.Get('/a', { name });
    await client.Get('/b', { name: 'two' });
    await client.Get('/a', { name: 'one' });
    expect([urls(client.snapshots.match('two')), urls(client.snapshots.match(/./))]).toEqual([
      ['/a', '/b'],
      ['/b', '/a'],
    ]);
  });

  it.each([
    [{ maxEntries: 2 }, 2],
    [{ snapshots: 1 }, 1],
    [{ snapshots: 0 }, 0],
  ])('are bounded by %o', async (options, count) => {
    const { client } = await setup(options);
    for (const url of ['/a', '/b', '/c']) await client.Get(url, { name: 'list' });
    expect(client.snapshots.match('list')).toHaveLength(count);
  });
});
