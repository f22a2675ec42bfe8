import { type } from 'arktype';
import { queryCache } from 'reqwell';
import { defineApi, endpoint, match, typed } from 'reqwell/api';
import { stream } from 'reqwell/stream';
import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { Reply, startServer } from '../support/server.ts';
import { failureOf, setup } from '../support/setup.ts';

const LIBRARIES = {
  Zod: {
    User: z.object({ id: z.string().transform(Number), tags: z.array(z.string()) }),
    Query: z.object({ page: z.number().default(1) }),
    NewUser: z.object({ name: z.string().trim() }),
  },
  Valibot: {
    User: v.object({ id: v.pipe(v.string(), v.transform(Number)), tags: v.array(v.string()) }),
    Query: v.object({ page: v.optional(v.number(), 1) }),
    NewUser: v.objectAsync({ name: v.pipe(v.string(), v.trim()) }),
  },
  ArkType: {
    User: type({ id: 'string.numeric.parse', tags: 'string[]' }),
    Query: type({ page: 'number = 1' }),
    NewUser: type({ name: 'string.trim' }),
  },
};

describe.each(Object.entries(LIBRARIES))('endpoints with %s', (_name, { User, Query, NewUser }) => {
  const setupApi = async (handler = () => ({ id: '7', tags: [] })) => {
    const { client, server } = await setup({}, handler);
    const api = defineApi(client, {
      users: {
        list: endpoint('GET /users', { query: Query, response: User, hitSource: 'users.create' }),
        create: endpoint('POST /users', { body: NewUser, response: User, errors: { 409: User } }),
      },
    });
    return { api, server };
  };

  it('applies defaults and transforms both ways, and invalidates by name', async () => {
    const { api, server } = await setupApi();
    expect(await api.users.list()).toEqual({ id: 7, tags: [] });
    await api.users.list();
    await api.users.create({ body: { name: ' Ada ' } });
    await api.users.list();
    expect(server.requests.map(({ url, body }) => url + body)).toEqual([
      '/users?page=1',
      '/users{"name":"Ada"}',
      '/users?page=1',
    ]);
  });

  it('does not send an invalid request', async () => {
    const { api, server } = await setupApi();
    const error = await failureOf(api.users.create({ body: { name: 1 } }));
    expect(error).toMatchObject({ kind: 'validation', source: 'request', issues: [{ path: ['body', 'name'] }] });
    expect(error.message).toMatch(/^POST \/users: invalid request\. body\.name: /);
    expect(server.requests).toEqual([]);
  });

  it('does not cache an invalid response', async () => {
    const { api } = await setupApi(() => ({ id: '7', tags: ['a', 2] }));
    expect(await failureOf(api.users.list())).toMatchObject({
      kind: 'validation',
      source: 'response',
      status: 200,
      issues: [{ path: ['body', 'tags', 1] }],
    });
    expect(await queryCache(api.users.list())).toBeUndefined();
  });

  it('checks the body of a declared error, and leaves the others', async () => {
    const { api, server } = await setupApi(() => new Reply(409, { id: '7', tags: [] }));
    const create = () => failureOf(api.users.create({ body: { name: 'Ada' } }));
    expect(await create()).toMatchObject({ kind: 'http', status: 409, body: { id: 7 } });
    server.handler = () => new Reply(409, { taken: true });
    expect(await create()).toMatchObject({ kind: 'validation', status: 409, cause: { kind: 'http' } });
    server.handler = () => new Reply(500, { taken: true });
    expect(await create()).toMatchObject({ kind: 'http', status: 500, body: { taken: true } });
  });
});

describe('endpoints', () => {
  const setupOne = async (route, spec, { options, defaults, handler } = {}) => {
    const { client, server } = await setup(options, handler ?? (({ url }) => url));
    return { call: defineApi(client, { call: endpoint(route, spec) }, defaults).call, client, server };
  };

  it('makes an ordinary method, and sends nothing', async () => {
    const { call, client, server } = await setupOne('GET /users/:id');
    const method = call({ path: { id: 1 }, query: { full: true }, timeout: 50 });
    expect(method.key).toBe(client.Get('/users/1', { params: { full: true } }).key);
    expect(method.config).toMatchObject({ name: 'call', timeout: 50 });
    expect(server.requests).toEqual([]);
  });

  it('escapes path parameters, and leaves other colons', async () => {
    const { call } = await setupOne('GET /files/:name.:type:copy');
    expect(await call({ path: { name: '../a b?#%$&', type: 0 } })).toBe('/files/..%2Fa%20b%3F%23%25%24%26.0:copy');
  });

  it.each([undefined, null, '', '.', '..', {}, NaN])('refuses the path parameter %o', async id => {
    const { call, client, server } = await setupOne('GET /users/:id');
    await client.Get('/users/');
    const error = await failureOf(call({ path: { id } }));
    expect([error.kind, server.requests.length]).toEqual(['request', 1]);
    expect(error.message).toContain('path parameter id');
  });

  it('takes functions, sync or async, that return a value, nothing, or throw', async () => {
    const { call } = await setupOne('GET /:id', {
      path: async ({ id = 'me' }) => ({ id }),
      query: ({ page }) => {
        if (page < 1) throw new Error('too low');
      },
      response: typed(),
    });
    expect(await call({ query: { page: 1 } })).toBe('/me?page=1');
    expect((await failureOf(call({ query: { page: 0 } }))).issues).toEqual([{ path: ['query'], message: 'too low' }]);
  });

  it('reports the issues of every part at once', async () => {
    const { call } = await setupOne('PUT /:id', {
      path: z.object({ id: z.number() }),
      headers: z.object({ 'if-match': z.string() }),
      body: value => z.object({ a: z.string() }).parse(value),
    });
    const { issues } = await failureOf(call({ path: { id: 'x' }, body: {} }));
    expect(issues.map(({ path }) => path.join('.'))).toEqual(['path.id', 'headers.if-match', 'body.a']);
  });

  it('keeps apart inputs that only a schema can turn into a request', async () => {
    const { call } = await setupOne('GET /:id', {
      path: ({ user }) => ({ id: user.id }),
      query: ({ tags }) => ({ tags: [...tags] }),
    });
    const ask = (id, tag) => call({ path: { user: { id } }, query: { tags: new Set([tag]) } });
    expect([await ask(1, 'a'), await ask(1, 'b'), await ask(2, 'b')]).toEqual(['/1?tags=a', '/1?tags=b', '/2?tags=b']);
    expect(ask(1, 'a').key).toBe(ask(1, 'a').key);
  });

  it('picks the response schema by status', async () => {
    const { call, server } = await setupOne('POST /', { response: { 200: () => 'found', 201: () => 'made' } });
    expect(await call()).toBe('found');
    server.handler = () => new Reply(201, {});
    expect(await call({ transform: text => `${text}!` })).toBe('made!');
    server.handler = () => new Reply(202, {});
    expect((await failureOf(call())).message).toContain('status: expected 200 or 201, not 202');
  });

  it('lays the call over the endpoint, and that over the defaults', async () => {
    const { call, server } = await setupOne(
      'GET /',
      { headers: { b: 2, c: 2 }, meta: { b: 2 }, errors: { 404: () => 'own' } },
      { defaults: { timeout: 900, headers: { a: 1, b: 1 }, meta: { a: 1 }, errors: { default: () => 'shared' } } },
    );
    const method = call({ headers: { C: 3 } });
    await method;
    expect(server.requests[0].headers).toMatchObject({ a: '1', b: '2', c: '3' });
    expect([method.meta, method.config.timeout]).toEqual([{ a: 1, b: 2 }, 900]);
    server.handler = ({ query }) => new Reply(+query.status, {});
    const bodyFor = async status => (await failureOf(call({ query: { status } }))).body;
    expect([await bodyFor(404), await bodyFor(500)]).toEqual(['own', 'shared']);
  });

  it("runs the schemas before the client's beforeRequest, and after its responded", async () => {
    const { call } = await setupOne(
      'GET /',
      { query: () => ({ page: 1 }), response: z.string().transform(text => text.length), errors: { 404: typed() } },
      {
        options: {
          beforeRequest: ({ config }) => (config.params.next = config.params.page + 1),
          responded: async response => (await response.json()).slice(2),
        },
      },
    );
    expect(await call()).toBe('page=1&next=2'.length);
  });

  it('does not let a default make a read of a write', async () => {
    const { call, server } = await setupOne('POST /pay', {}, { defaults: { cacheFor: 60_000, hitSource: 'any' } });
    await Promise.all([call(), call()]);
    await call();
    expect(server.requests).toHaveLength(3);
  });

  it.each([
    ['/users/(:id)', {}, '/users'],
    ['/users/(:id)', { id: null }, '/users'],
    ['/users/(:id)', { id: 0 }, '/users/0'],
    ['/users/(:id)', { id: '(a) {id}/' }, '/users/(a)%20%7Bid%7D%2F'],
    ['/users(/:id)/posts', undefined, '/users/posts'],
    ['/users/(:id):copy', {}, '/users/:copy'],
    ['/users/(:id)?all', {}, '/users?all'],
    ['/(:lang)', {}, '/'],
    ['/(:lang)/(:region)/:page', { page: 'localhost' }, '/localhost'],
    ['/files/:name(.:type)', { name: 'a' }, '/files/a'],
    ['/files/:name(.:type)', { name: 'a', type: 'png' }, '/files/a.png'],
    ['/posts(/by/:year-:month)', { year: 2020, month: 5 }, '/posts/by/2020-5'],
    ['/Products(1)/(:part)', { part: 'name' }, '/Products(1)/name'],
    ['/{id}/:id', { id: [1, 'a,b'] }, '/%7Bid%7D/1,a%2Cb'],
  ])('fills %s with %o', async (route, path, url) => {
    const { call } = await setupOne(`GET ${route}`);
    expect(await call({ path })).toBe(url);
  });

  it.each([
    ['/users/(:id)', { id: '' }, 'id must not be empty'],
    ['/posts(/:year-:month)', { month: 5 }, 'year is missing'],
    ['/users/:id', { id: [] }, 'id must be a string or a number'],
    ['/users/:id', { id: '\ud800' }, 'id holds half a character'],
  ])('does not send %s with %o', async (route, path, problem) => {
    const { call, server } = await setupOne(`DELETE ${route}`);
    expect(await failureOf(call({ path }))).toMatchObject({
      kind: 'request',
      message: expect.stringContaining(problem),
    });
    expect(server.requests).toEqual([]);
  });

  it('keeps apart what a path schema puts into an optional part', async () => {
    const { call } = await setupOne('GET /users/(:id)', { path: ({ user }) => ({ id: user?.id }) });
    const methods = [call(), call({ path: { user: { id: 1 } } }), call({ path: { user: { id: 2 } } })];
    expect(await Promise.all(methods)).toEqual(['/users', '/users/1', '/users/2']);
    expect(new Set(methods.map(({ key }) => key)).size).toBe(3);
  });

  it('goes to the baseURL of the call, the endpoint or the defaults', async () => {
    const other = await startServer(({ url }) => `other ${url}`);
    const { client } = await setup({}, ({ url }) => url);
    const tree = { shared: endpoint('GET /a'), own: endpoint('GET /a', { baseURL: `${other.url}/own` }) };
    const api = defineApi(client, tree, { baseURL: `${other.url}/shared` });
    const methods = [api.shared(), api.own(), api.own({ baseURL: other.url }), defineApi(client, tree).shared()];
    expect(await Promise.all(methods)).toEqual(['other /shared/a', 'other /own/a', 'other /a', '/a']);
  });

  it.each([
    ['response', Response],
    ['stream', ReadableStream],
    ['blob', Blob],
    ['arrayBuffer', ArrayBuffer],
  ])("leaves the endpoint's schema out of a call for a %s", async (responseType, Class) => {
    const { call } = await setupOne('GET /', { response: body => z.string().parse(body) });
    expect(await call({ responseType })).toBeInstanceOf(Class);
    expect(await call()).toBe('/');
  });

  it('checks a call that only spells out how the endpoint decodes', async () => {
    const { call } = await setupOne('GET /', { response: z.number(), responseType: 'text' });
    for (const responseType of [undefined, 'text', 'json'])
      expect((await failureOf(call({ responseType }))).kind).toBe('validation');
  });

  it('gives an unread response past a schema, and to a function', async () => {
    const responseType = 'response';
    const { client, server } = await setup();
    const response = z.object({ count: z.number() });
    const api = defineApi(client, {
      one: endpoint('GET /', { responseType, response, errors: { 404: () => 'checked' } }),
      byStatus: endpoint('GET /', { responseType, response: { 200: response } }),
      status: endpoint('GET /', { responseType, response: raw => raw.status }),
    });
    expect(await (await api.one()).json()).toEqual({ count: 1 });
    expect(await (await api.byStatus()).json()).toEqual({ count: 2 });
    expect(await api.status()).toBe(200);
    server.handler = () => new Reply(404, {});
    expect((await failureOf(api.one())).body).toBe('checked');
  });

  it("applies a schema for headers in the defaults to every call, beside the endpoint's", async () => {
    const { call, server } = await setupOne(
      'GET /',
      { headers: v.object({ tag: v.optional(v.string(), 'own') }) },
      { defaults: { headers: z.object({ tenant: z.string().toUpperCase(), lang: z.string().default('en') }) } },
    );
    await call({ headers: { tenant: 'a' } });
    await fetch(server.url);
    const [{ tenant, lang, tag, ...others }, plain] = server.requests.map(({ headers }) => headers);
    expect([tenant, lang, tag, others]).toEqual(['A', 'en', 'own', plain]);
    const { issues } = await failureOf(call({ headers: { tag: 1 } }));
    expect(issues.map(({ path }) => path.join('.'))).toEqual(['headers.tenant', 'headers.tag']);
  });

  it("keeps an endpoint's fixed header from the default in the defaults' schema", async () => {
    const defaults = { headers: z.object({ lang: z.string().default('en') }) };
    const { call, server } = await setupOne('POST /', { headers: { lang: 'de' } }, { defaults });
    await call();
    await call({ headers: { lang: 'fr' } });
    expect(server.requests.map(({ headers }) => headers.lang)).toEqual(['de', 'fr']);
  });

  it('checks each message of a stream, though its body is unread', async () => {
    const handler = () => new Reply(200, '"1"\n', { 'content-type': 'application/x-ndjson' });
    const spec = { responseType: 'stream', response: z.string().transform(Number) };
    const { call } = await setupOne('POST /', spec, { handler });
    const messages = [];
    for await (const { data } of stream(call())) messages.push(data);
    expect(messages).toEqual([1]);
  });

  describe("with a call's own response schema", () => {
    const [Id, Name] = [z.object({ id: z.number() }), z.object({ name: z.string() })];
    const setupUser = () => setupOne('GET /', { response: Id }, { handler: () => ({ id: 1, name: 'Ada' }) });

    it("runs it in the place of the endpoint's, and before the transform", async () => {
      const { call } = await setupUser();
      expect(await call({ response: Name, transform: user => [user] })).toEqual([{ name: 'Ada' }]);
      expect(await call({ response: { 200: Name } })).toEqual({ name: 'Ada' });
      expect(await call({ response: z.string().length(21), responseType: 'text' })).toBe('{"id":1,"name":"Ada"}');
      expect(await failureOf(call({ response: z.array(Id) }))).toMatchObject({
        kind: 'validation',
        source: 'response',
      });
    });

    it("gives no call the shape that another's schema made, in flight or from the cache", async () => {
      const { call } = await setupUser();
      const all = () => Promise.all([call({ response: Name }), call(), call({ response: user => user.name })]);
      const shapes = [{ name: 'Ada' }, { id: 1 }, 'Ada'];
      expect([await all(), await all()]).toEqual([shapes, shapes]);
    });

    it('caches it under a key of its own', async () => {
      const { call, server } = await setupUser();
      const named = () => call({ response: Name, key: 'name' });
      expect([await named(), await named(), await call()]).toEqual([{ name: 'Ada' }, { name: 'Ada' }, { id: 1 }]);
      expect(server.requests).toHaveLength(2);
    });
  });

  it('keeps the start of an error body that does not decode', async () => {
    const handler = ({ query }) => new Reply(+query.status, '<h1>Bad gateway', { 'content-type': 'application/json' });
    const { call } = await setupOne('GET /', { errors: { 404: z.object({}) } }, { handler });
    const failureAt = status => failureOf(call({ query: { status } }));
    expect(await failureAt(502)).toMatchObject({ kind: 'http', body: '<h1>Bad gateway' });
    expect(await failureAt(404)).toMatchObject({ kind: 'validation', body: '<h1>Bad gateway' });
  });

  it('refuses a schema in a place that takes none, and anything else in a place that takes one', async () => {
    const { call, client } = await setupOne('GET /');
    expect(() => call({ headers: z.object({}) })).toThrow('call: a schema for the headers belongs on the endpoint');
    expect(() => call({ response: 'json' })).toThrow('call: response must be a Standard Schema');
    expect(() => defineApi(client, {}, { response: typed() })).toThrow('response belongs on an endpoint');
    expect(() => defineApi(client, {}, { errors: { 404: {} } })).toThrow('errors.404 must be a Standard Schema');
    expect(() => defineApi(client, {}, { errors: typed() })).toThrow('errors needs a schema for each status');
  });

  it.each(['/a(/:b(/:c))', '/a/(:b', '/a(/b(1)/:c)'])('refuses the parentheses of %s', route => {
    expect(() => endpoint(`GET ${route}`)).toThrow('close each optional part');
  });

  it('names what is wrong with a definition', () => {
    expect(() => endpoint('/users')).toThrow('Write a verb and a path');
    expect(() => endpoint('GET /', { body: typed() })).toThrow('has no body');
    expect(() => endpoint('GET /', { response: { id: 'string' } })).toThrow('response.id must be a Standard Schema');
    expect(() => defineApi({}, { users: { list: 'GET /users' } })).toThrow('users.list must be an endpoint');
  });
});

describe('outcomes as values', () => {
  it('resolves with the data and where it came from', async () => {
    const { client } = await setup();
    const first = await client.Get('/').result();
    expect(first).toMatchObject({ ok: true, data: { count: 1 }, fromCache: false, status: 200 });
    expect(first.headers.get('content-type')).toBe('application/json');
    expect(await client.Get('/').result()).toEqual({ ok: true, data: { count: 1 }, fromCache: true, status: 200 });
  });

  it('matches by status, then by kind, then by error', async () => {
    const { client } = await setup({}, ({ path }) => new Reply(+path.slice(1), { path }));
    const handlers = {
      ok: data => data.path,
      404: () => null,
      http: error => error.status,
      error: error => error.kind,
    };
    const outcomeOf = async (...args) => match(await client.Get(...args).result(), handlers);
    expect(await Promise.all(['/200', '/404', '/500'].map(url => outcomeOf(url)))).toEqual(['/200', null, 500]);
    expect(await outcomeOf('/', { signal: AbortSignal.abort() })).toBe('abort');
  });

  it('matches a success by its status, also from the cache', async () => {
    const { client } = await setup({}, ({ path }) => new Reply(+path.slice(1), { path }));
    const api = defineApi(client, { job: endpoint('GET /:status') });
    const handlers = { ok: () => 'done', 202: (data, { fromCache }) => [data.path, fromCache], error: String };
    const outcomeOf = async status => match(await api.job({ path: { status } }).result(), handlers);
    expect([await outcomeOf(202), await outcomeOf(202)]).toEqual([
      ['/202', false],
      ['/202', true],
    ]);
    expect([await outcomeOf(200), await outcomeOf(201)]).toEqual(['done', 'done']);
  });

  it('gives ok a failure that responded has made a success of', async () => {
    const { client } = await setup({ responded: { onError: () => 'none' } }, () => new Reply(404));
    expect(match(await client.Get('/').result(), { ok: data => data, 404: () => 'error', error: String })).toBe('none');
  });

  it("throws what the app's own callback threw, if nothing handles it", async () => {
    const { client } = await setup();
    const result = await client.Get('/', { transform: () => JSON.parse('{') }).result();
    expect(() => match(result, { ok: String, http: String })).toThrow(SyntaxError);
  });
});

describe("a default in the API's schema for headers", () => {
  const defaults = { headers: z.object({ 'x-tenant': z.string().default('public') }) };

  it.each([
    ["an endpoint's header in another case", { headers: { 'X-Tenant': 'acme' } }, {}],
    ["a call's header in another case", {}, { headers: { 'X-Tenant': 'acme' } }],
    ["a call's Headers", {}, { headers: new Headers({ 'x-tenant': 'acme' }) }],
  ])('does not replace %s', async (_name, spec, call) => {
    const { client, server } = await setup();
    await defineApi(client, { get: endpoint('GET /', spec) }, defaults).get(call);
    expect(server.requests[0].headers['x-tenant']).toBe('acme');
  });

  it('checks a header that is given in another case', async () => {
    const { client } = await setup();
    const strict = { headers: z.object({ 'x-tenant': z.string().min(2).default('public') }) };
    const call = defineApi(client, { get: endpoint('GET /') }, strict).get({ headers: { 'X-Tenant': 'a' } });
    expect(await failureOf(call)).toMatchObject({ kind: 'validation', issues: [{ path: ['headers', 'x-tenant'] }] });
  });
});
