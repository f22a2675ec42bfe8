import { createAlova, createClient } from 'reqwell';
import { auth } from 'reqwell/plugins';
import { withRequestScope } from 'reqwell/scope';
import { describe, expect, it, vi } from 'vitest';
import { Reply, startServer } from '../support/server.ts';

const VISITOR = { cookie: 'session=ann', authorization: 'Bearer ann' };

/** Answers with the credentials that it was sent. */
const startEcho = () => startServer(({ headers: { cookie, authorization } }) => ({ cookie, authorization }));

/** An app's own server, another one, and a way to run work as a visitor of the app. */
const setup = async () => {
  const [app, other] = await Promise.all([startEcho(), startEcho()]);
  const visit = (work, headers = VISITOR) => withRequestScope(work, { headers, baseURL: app.url });
  return { app, other, visit };
};

const createStore = () => {
  const items = new Map();
  return {
    get: key => items.get(key),
    set: (key, value) => void items.set(key, value),
    remove: key => void items.delete(key),
  };
};

describe('the headers of a request scope', () => {
  it.each([
    ['an object', VISITOR],
    ['a Headers', new Headers(VISITOR)],
    ['an object with capitals and arrays', { Cookie: ['session=ann'], Authorization: 'Bearer ann' }],
  ])('may be %s', async (_kind, headers) => {
    const { visit } = await setup();
    expect(await visit(() => createClient().Get('/me'), headers)).toEqual(VISITOR);
  });

  it('give only the credentials and the language, and never the address', async () => {
    const { app, other, visit } = await setup();
    const { host } = new URL(other.url);
    await visit(() => createClient().Get('/me'), { host, 'x-forwarded-host': host, 'accept-language': 'fr' });
    expect(app.requests[0].headers).toMatchObject({ host: new URL(app.url).host, 'accept-language': 'fr' });
    expect(app.requests[0].headers).not.toHaveProperty('x-forwarded-host');
    expect(other.requests).toEqual([]);
  });

  it("go to another origin only if it is among the client's origins", async () => {
    const { app, other, visit } = await setup();
    const read = options => visit(() => createClient(options).Get('/me'));
    expect(await read({ baseURL: app.url })).toEqual(VISITOR);
    expect(await read({ baseURL: other.url })).toEqual({});
    expect(await read({ baseURL: other.url, origins: [other.url] })).toEqual(VISITOR);
  });

  it.each(['//', '/\\', '\\\\', ' //', '/\t/'])('stay behind when %j leads to another host', async start => {
    const { other, visit } = await setup();
    expect(await visit(() => createClient().Get(`${start}${new URL(other.url).host}/me`))).toEqual({});
    expect(other.requests).toHaveLength(1);
  });

  it('follow a redirect within the origin alone', async () => {
    const { app, other, visit } = await setup();
    const echo = app.handler;
    app.handler = request => (request.query.to ? new Reply(307, '', { location: request.query.to }) : echo(request));
    const follow = to => visit(() => createClient().Get('/go', { params: { to } }));
    expect(await follow('/me')).toEqual(VISITOR);
    expect(await follow(`${other.url}/me`)).toEqual({});
  });

  it('stay behind when beforeRequest sends the request elsewhere', async () => {
    const { other, visit } = await setup();
    const client = createClient({ beforeRequest: method => void (method.baseURL = other.url) });
    expect(await visit(() => client.Get('/me'))).toEqual({});
  });

  it('stay behind for a method that omits credentials', async () => {
    const { visit } = await setup();
    expect(await visit(() => createClient().Get('/me', { credentials: 'omit' }))).toEqual({});
  });

  it("give way to the method's own, and to those of auth", async () => {
    const { app, visit } = await setup();
    const client = createClient({ baseURL: app.url, plugins: [auth({ token: 'app' })] });
    expect(await visit(() => client.Get('/me', { headers: { Cookie: 'own=1' } }))).toEqual({
      cookie: 'own=1',
      authorization: 'Bearer app',
    });
  });

  it('are those of the innermost scope', async () => {
    const { visit } = await setup();
    const client = createClient();
    const bob = { cookie: 'session=bob' };
    const answers = await visit(async () => [await visit(() => client.Get('/me'), bob), await client.Get('/me')]);
    expect(answers).toEqual([bob, VISITOR]);
  });

  it.each([{}, { vary: [] }])("keep a visitor's answer in a shared store from the next, with %j", async options => {
    const { visit } = await setup();
    const l2Cache = createStore();
    const client = createClient({ l2Cache, ...options });
    const getMe = () => client.Get('/me', { cacheFor: { mode: 'restore', expire: 60_000 } });
    for (const headers of [{ cookie: 'session=ann' }, { cookie: 'session=bob' }, {}, { cookie: 'session=ann' }])
      expect(await visit(getMe, headers)).toEqual(headers);
  });
});

describe('the baseURL of a request scope', () => {
  it("is what a client's relative one resolves against", async () => {
    const { app } = await setup();
    const client = createClient({ baseURL: '/api' });
    await withRequestScope(() => client.Get('/todos', { params: { page: 2 } }), {
      baseURL: new URL('/shop/', app.url),
    });
    expect(app.urls()).toEqual(['/api/todos?page=2']);
  });

  it('keeps the answers of two apps apart in a shared store', async () => {
    const servers = await Promise.all(['one', 'two'].map(name => startServer(() => name)));
    const client = createClient({ l2Cache: createStore() });
    const getName = () => client.Get('/name', { cacheFor: { mode: 'restore', expire: 60_000 } });
    expect(await withRequestScope(getName, { baseURL: servers[0].url })).toBe('one');
    expect(await withRequestScope(getName, { baseURL: servers[1].url })).toBe('two');
  });
});

describe('the fetch of a request scope', () => {
  it("is given a relative URL as it is, with the visitor's headers", async () => {
    const { app } = await setup();
    const own = vi.fn((url, init) => fetch(app.url + url, init));
    const client = createClient({ baseURL: '/api' });
    expect(await withRequestScope(() => client.Get('/me'), { headers: VISITOR, fetch: own })).toEqual(VISITOR);
    expect(own.mock.calls.map(([url]) => url)).toEqual(['/api/me']);
  });

  it('may add credentials of its own, so no other scope is given its answers', async () => {
    const { app } = await setup();
    const client = createClient({ baseURL: app.url, l2Cache: createStore() });
    const getMe = () => client.Get('/me', { cacheFor: { mode: 'restore', expire: 60_000 } });
    for (const cookie of ['session=ann', 'session=bob']) {
      const own = (url, init) => fetch(url, { ...init, headers: { cookie } });
      expect(await withRequestScope(getMe, { fetch: own })).toEqual({ cookie });
    }
  });
});

it.each([
  ['headers', Promise.resolve(new Headers())],
  ['headers', 'session=ann'],
  ['fetch', {}],
  ['baseURL', '/api'],
  ['baseURL', 'localhost:3000'],
])('withRequestScope refuses a bad %s, and runs nothing', (name, value) => {
  const work = vi.fn();
  expect(() => withRequestScope(work, { [name]: value })).toThrow(name);
  expect(work).not.toHaveBeenCalled();
});

describe('what a scope passes on', () => {
  it.each(['http:', 'http:/'])('stays from a host that follows a bare %s', async start => {
    const { other } = await setup();
    const url = other.url.replace('http://', start);
    expect(await withRequestScope(() => createClient().Get(url), { headers: VISITOR })).toEqual({});
  });

  it.each([
    [{ meta: { auth: false } }, { cookie: VISITOR.cookie }],
    [{ headers: { Cookie: null } }, { authorization: VISITOR.authorization }],
  ])('is less for a method with %j', async (config, expected) => {
    const { visit } = await setup();
    expect(await visit(() => createClient().Get('/me', config))).toEqual(expected);
  });

  it('holds in a scope inside it, apart from what that sets itself', async () => {
    const { visit } = await setup();
    const nested = options => visit(() => withRequestScope(() => createClient().Get('/me'), options));
    expect([await nested(), await nested({ headers: {} })]).toEqual([VISITOR, {}]);
  });

  it("serves an alova app's client too", async () => {
    const { app, visit } = await setup();
    const alova = createAlova({ baseURL: '/api', responded: response => response.json() });
    expect(await visit(() => alova.Post('/me', { a: 1 }, { params: { b: 2 } }))).toEqual(VISITOR);
    expect(app.requests).toMatchObject([{ url: '/api/me?b=2', body: '{"a":1}' }]);
  });
});
