import { createAlova, createClient, queryCache, setCache, updateState } from 'reqwell';
import { auth } from 'reqwell/plugins';
import { describe, expect, it } from 'vitest';
import { Reply } from '../support/server.ts';
import { deferred, failureOf, setup } from '../support/setup.ts';

const CACHED = { cacheFor: 60_000 };
const STORED = { cacheFor: { mode: 'restore', expire: 60_000 } };

const echo = ({ method, url, body }) => `${method} ${url} ${body}`.trim();
const whoAsks = ({ headers }) => headers.authorization ?? 'nobody';

class Secret {
  #text;
  constructor(text) {
    this.#text = text;
  }
  toString() {
    return this.#text;
  }
}

describe('a key', () => {
  const client = createClient({ baseURL: 'https://api.test' });

  it.each([
    ['GET https://api.test/a', client.Get('/a')],
    ['GET https://api.test/a?b=2&b=1&c=x+y', client.Get('/a#top', { params: { c: 'x y', b: [2, 1], d: null } })],
    [
      'GET https://api.test/a 3543294573-1210204586-3400128167-626056294',
      client.Get('/a', { headers: { 'X-Shop': 'one' } }),
    ],
    ['GET https://api.test/a 4133815988-2706588788-3786788668-2995599120', client.Get('/a', { responseType: 'text' })],
    [
      'POST https://api.test/a 1621056814-3178720893-2333036026-174631884',
      client.Post('/a', { b: [1, null], a: new Date(0) }),
    ],
    [
      'POST https://api.test/a 4059694046-3466305097-613989171-3130280416',
      client.Post('/a', new URLSearchParams('b=1&a=2')),
    ],
  ])('is %s, as stored entries know it', (key, method) => {
    expect(method.key).toBe(key);
  });

  it('differs for values that JSON would write alike or refuse', () => {
    const values = [
      [1, '1', 1n, 2n, [1], { 0: 1 }],
      [null, NaN, Infinity, -Infinity, 'NaN', new Date(NaN), undefined],
      [{}, [], new Map(), new Set(), new Set([1]), new Set([1n]), new Map([[1, 2]]), [[1, 2]], new Set([[1, 2]])],
      [new URLSearchParams('a=1'), ['a=1'], 'a=1', new URLSearchParams(), [''], ['1', 1n], [1n, '1']],
    ].flat();
    expect(new Set(values.map(value => client.Post('/a', { value }).key)).size).toBe(values.length);
  });

  it('tells addresses and amounts apart when beforeRequest writes a BigInt as text', async () => {
    const beforeRequest = method => void (method.data = `${method.data.id}`);
    const { client: app, server } = await setup({ beforeRequest }, echo);
    const ask = (url, id) => app.Post(url, { id }, CACHED).send();
    const answers = [await ask('/users', 1n), await ask('/orders', 1n), await ask('/users', 2n)];
    expect(answers).toEqual(['POST /users 1', 'POST /orders 1', 'POST /users 2']);
    expect(await ask('/users', 1n)).toBe('POST /users 1');
    expect(server.requests).toHaveLength(3);
  });

  it.each([
    ['an empty `key`', {}, { key: '' }],
    ['a `key` given to the client', { key: 'abc' }, {}],
  ])('is not one for all addresses because of %s', async (_name, options, config) => {
    const answerOrRefusal = async () => {
      const { client: app } = await setup(options, echo);
      await app.Get('/users', config);
      return app.Get('/orders', config);
    };
    expect(await answerOrRefusal().catch(error => error.message)).toMatch(/^GET \/orders$|`key`/);
  });
});

describe('a request with no sure key', () => {
  const circular = () => {
    const node = {};
    return Object.assign(node, { node });
  };

  it.each([
    ['a function', () => ({ value: () => 1 })],
    ['a symbol', () => ({ value: Symbol('a') })],
    ['a WeakMap', () => ({ value: new WeakMap() })],
    ['a file in an object', () => ({ value: new Blob(['a']) })],
    ['a file', () => new Blob(['a'])],
    ['a cycle', circular],
  ])('is neither cached nor shared: %s', async (_name, bodyOf) => {
    const store = new Map();
    const { client, server } = await setup({ l2Cache: store, beforeRequest: method => void (method.data = 'same') });
    const method = client.Post('/a', bodyOf(), STORED);
    await Promise.all([method.send(), method.send(), client.Post('/a', bodyOf(), STORED).send()]);
    await method;
    expect(server.requests).toHaveLength(4);
    expect(await queryCache(method)).toBeUndefined();
    expect(store.size).toBe(0);
  });

  it('is cached once it has a `key` of its own', async () => {
    const { client } = await setup({ beforeRequest: method => void (method.data = `${method.data.pattern}`) });
    const ask = () => client.Post('/a', { pattern: /a/ }, { ...CACHED, key: 'a' });
    expect([await ask(), await ask()]).toEqual([{ count: 1 }, { count: 1 }]);
  });
});

const EDITS = [
  ['a param', (method, shop) => (method.config.params.shop = shop)],
  ['the params as text', (method, shop) => (method.config.params = `shop=${shop}`)],
  ['the path', (method, shop) => (method.url = `/${shop}${method.url}`)],
  ['the base URL', (method, shop) => (method.baseURL += `/${shop}`)],
  ['a field of the body', (method, shop) => (method.data.filter.shop = shop)],
  ['the body as a form', (method, shop) => (method.data = new URLSearchParams({ shop }))],
];

describe.each([
  ['beforeRequest', edit => ({ beforeRequest: edit })],
  ["a plugin's onRequest", edit => ({ plugins: [{ name: 'shop', onRequest: async method => edit(method) }] })],
])('what %s changes', (_by, optionsFor) => {
  it.each(EDITS)('decides who is given an answer, and leaves the key: %s', async (_name, edit) => {
    let shop = 'north';
    const options = { ...optionsFor(method => edit(method, shop)), l2Cache: new Map() };
    const { client, server } = await setup(options, echo);
    const ask = (app = client) => app.Post('/items', { filter: {} }, STORED);
    const reloaded = () => createClient({ baseURL: server.url, ...options });
    const { key } = ask();
    for (const app of [client, client, reloaded()]) expect(await ask(app)).toContain('north');
    expect(server.requests).toHaveLength(1);
    shop = 'south';
    expect(await ask()).toContain('south');
    shop = 'east';
    expect(await ask(reloaded())).toContain('east');
    expect(ask().key).toBe(key);
  });

  it('decides which requests in flight are one', async () => {
    const shops = ['north', 'south', 'north'];
    const edit = method => (method.config.params.shop = shops.shift());
    const { client, server } = await setup(optionsFor(edit), ({ query }) => query.shop);
    expect(await Promise.all([1, 2, 3].map(() => client.Get('/a').send()))).toEqual(['north', 'south', 'north']);
    expect(server.requests).toHaveLength(2);
  });
});

describe('an edit', () => {
  it('is kept out of the store in clear', async () => {
    const store = new Map();
    const beforeRequest = method => void (method.config.params.access_token = 'hunter2');
    const { client } = await setup({ l2Cache: store, beforeRequest });
    await client.Get('/a', STORED);
    expect(JSON.stringify([...store])).toMatch(/^(?!.*hunter2).*count/);
  });

  it('that no text describes keeps the answer out of the cache', async () => {
    const { client } = await setup({ beforeRequest: method => void (method.data = new Blob(['a'])) });
    await client.Post('/a', {}, CACHED);
    expect(await client.Post('/a', {}, CACHED)).toEqual({ count: 2 });
  });

  it('does not count for createAlova', async () => {
    const { server } = await setup();
    let nonce = 0;
    const beforeRequest = method => void (method.config.params.nonce = ++nonce);
    const alova = createAlova({ baseURL: server.url, beforeRequest, cacheLogger: null, responded: raw => raw.json() });
    await alova.Get('/a');
    await alova.Get('/a');
    expect(server.urls()).toEqual(['/a?nonce=1']);
  });

  it.each([
    ['the address', (request, shop) => ({ ...request, url: `${request.url}?shop=${shop}` })],
    ['the body', (request, shop) => ({ ...request, data: `shop=${shop}` })],
    ['the address in place', (request, shop) => void (request.url += `?shop=${shop}`)],
    ['a form in place', (request, shop) => request.data.set('shop', shop)],
  ])('by middleware counts too: %s', async (_name, edit) => {
    const shops = ['north', 'south', 'east'];
    const middleware = (request, next) => next(edit(request, shops.shift()));
    const { client } = await setup({ plugins: [{ name: 'shop', middleware }] }, echo);
    const ask = () => client.Post('/a', new URLSearchParams(), CACHED).send();
    const answers = [...(await Promise.all([ask(), ask()])), await ask()];
    expect(answers.map(answer => answer.split('shop=')[1])).toEqual(['north', 'south', 'east']);
  });
});

describe.each([
  ['at once', text => text],
  ['as a promise', async text => text],
])('a paramsSerializer that gives its query %s', (_how, give) => {
  it('has what it adds from app state counted', async () => {
    let shop = 'north';
    const { client } = await setup({ paramsSerializer: () => give(`shop=${shop}`) }, echo);
    await client.Get('/a');
    shop = 'south';
    expect(await client.Get('/a')).toBe('GET /a?shop=south');
  });

  it('has values with private state told apart', async () => {
    const { client } = await setup({ paramsSerializer: ({ id }) => give(`id=${id}`) }, echo);
    await client.Get('/a', { params: { id: new Secret('1') } });
    expect(await client.Get('/a', { params: { id: new Secret('2') } })).toBe('GET /a?id=2');
  });
});

describe('ignoreParams', () => {
  const inMiddleware = (request, next, nonce) => next({ ...request, url: `${request.url}?nonce=${nonce}` });

  describe.each([
    ['params', next => ({ beforeRequest: method => (method.config.params.nonce = next()) })],
    ['the URL', next => ({ beforeRequest: method => (method.url += `?nonce=${next()}`) })],
    ['a JSON body', next => ({ beforeRequest: method => (method.data.nonce = next()) })],
    ['middleware', next => ({ plugins: [{ middleware: (...args) => inMiddleware(...args, next()) }] })],
  ])('with a nonce in %s', (_where, optionsFor) => {
    it.each([
      [['nonce'], 1],
      [['other'], 2],
    ])('%j makes two sends cost %i', async (ignoreParams, requests) => {
      let nonce = 0;
      const { client, server } = await setup({ ignoreParams, ...optionsFor(() => ++nonce) }, echo);
      expect(await client.Post('/a', {}, CACHED)).toMatch(/nonce\W+1/);
      await client.Post('/a', {}, CACHED);
      expect(server.requests).toHaveLength(requests);
    });
  });

  it("leaves a method's own listed params out of its key, and still sends them", async () => {
    const { client, server } = await setup({ ignoreParams: ['t'] });
    await client.Get('/a', { params: { t: 1, page: 1 } });
    await client.Get('/a?t=2', { params: { page: 1 } });
    await client.Get('/a', { params: { t: 3, page: 2 } });
    expect(server.urls()).toEqual(['/a?t=1&page=1', '/a?t=3&page=2']);
  });

  it('leaves the edits beside a nonce in force', async () => {
    const added = [1, 2].map(shop => ({ t: shop, shop }));
    const beforeRequest = method => Object.assign(method.config.params, added.shift());
    const { client } = await setup({ ignoreParams: ['t'], beforeRequest }, echo);
    await client.Get('/a');
    expect(await client.Get('/a')).toBe('GET /a?t=2&shop=2');
  });
});

describe('a change of user', () => {
  it('keeps an answer whose request left after it out of the cache', async () => {
    let user = 'ann';
    const gate = deferred();
    const { client } = await setup({ identity: () => user, beforeRequest: () => gate.promise }, () => user);
    const sent = client.Get('/me').send();
    user = null;
    gate.resolve();
    await sent;
    user = 'ann';
    expect(await client.Get('/me')).toBe('ann');
  });

  it.each([
    ['a name', 'Authorization'],
    ['a list', ['x-shop', 'Authorization']],
    ['a pattern', /^auth/g],
    ['a text in the form of a Vary header', 'X-Shop, Authorization'],
  ])('is noticed with `vary` as %s', async (_name, vary) => {
    const users = ['ann', 'bob'];
    const beforeRequest = method => (method.config.headers.Authorization = users.shift());
    const { client } = await setup({ vary, beforeRequest }, whoAsks);
    expect([await client.Get('/me'), await client.Get('/me')]).toEqual(['ann', 'bob']);
  });
});

describe('auth({ vary: false })', () => {
  const signIn = async (session, vary?) => {
    const plugins = [auth({ token: () => session.token, scheme: null, vary })];
    const options = { identity: () => session.user, l2Cache: new Map(), plugins };
    const { client, server } = await setup(options, whoAsks);
    return { client, server, reload: () => createClient({ baseURL: server.url, ...options }) };
  };

  it("serves a user's stored data after a renewal, even offline, and never to another user", async () => {
    const session = { user: 'ann', token: 'first' };
    const { client, server, reload } = await signIn(session, false);
    await client.Get('/me', STORED);
    await server.close();
    session.token = 'second';
    expect(await reload().Get('/me', STORED)).toBe('first');
    session.user = 'bob';
    expect(await failureOf(reload().Get('/me', STORED))).toMatchObject({ kind: 'network' });
  });

  it.each([
    ['is not the default', 'ann', undefined],
    ['has no effect while the identity is null', null, false],
    ['has no effect while the identity is empty', '', false],
  ])('%s', async (_name, user, vary) => {
    const session = { user, token: 'first' };
    const { client } = await signIn(session, vary);
    await client.Get('/me');
    session.token = 'second';
    expect(await client.Get('/me')).toBe('second');
  });

  it('is refused without an identity', async () => {
    const { client, server } = await setup({ plugins: [auth({ token: 'a', vary: false })] });
    expect((await failureOf(client.Get('/me'))).message).toContain('`identity`');
    expect(server.requests).toEqual([]);
  });
});

describe("a server's store", () => {
  const open = async (cacheControl, options = {}, level = 'l2Cache') => {
    const store = new Map();
    const answer = () => new Reply(200, { text: 'mine' }, { 'cache-control': cacheControl });
    return {
      ...(await setup({ [level]: store, ...options }, answer)),
      holds: () => /mine/.test(JSON.stringify([...store])),
    };
  };

  describe.each(['l1Cache', 'l2Cache'])('as %s', level => {
    it.each([
      ['private', 'nothing', false, {}],
      ['max-age=0, No-Store', 'nothing', false, {}],
      ['private', 'a language', false, { headers: { 'Accept-Language': 'de' } }],
      ['private', 'a header outside `vary`', false, { headers: { 'X-User': 'ann' } }],
      ['private', 'an identity that is null', false, { identity: () => null }],
      ['private', 'an identity', true, { identity: () => 'ann' }],
      ['no-store', 'a cookie', true, { headers: { Cookie: 'id=ann' } }],
      ['private', 'a header in `vary`', true, { headers: { 'X-User': 'ann' }, vary: ['x-user'] }],
      ['private', 'an added param', true, { beforeRequest: method => (method.config.params.token = 'ann') }],
      ['private', 'nothing, in a browser', true, { ssr: false }],
      ['no-cache, max-age=0', 'nothing', true, {}],
    ])('given "%s" tied to %s, keeps it: %s', async (cacheControl, _tie, isKept, options) => {
      const { client, holds } = await open(cacheControl, options, level);
      await client.Get('/me', STORED);
      expect(holds()).toBe(isKept);
    });
  });

  it.each([
    ['setCache', setCache],
    ['updateState', updateState],
  ])('is not given a private answer that %s has edited', async (_name, edit) => {
    const { client, holds } = await open('private');
    const method = client.Get('/me', STORED);
    await method;
    await edit(method, data => ({ ...data, isEdited: true }));
    expect(await queryCache(method)).toEqual({ text: 'mine', isEdited: true });
    expect(holds()).toBe(false);
  });

  it('does not go on giving the answer that a private one has replaced', async () => {
    const answer = ({ count }) => new Reply(200, { count }, count > 1 ? { 'cache-control': 'private' } : {});
    const { client } = await setup({ l1Cache: new Map() }, answer);
    await client.Get('/a');
    await client.Get('/a').send(true);
    expect(await client.Get('/a')).not.toEqual({ count: 1 });
  });
});
