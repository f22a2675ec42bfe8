import { queryCache } from 'reqwell';
import { openApi } from 'reqwell/openapi';
import { describe, expect, it } from 'vitest';
import { Reply } from '../support/server.ts';
import { failureOf, setup } from '../support/setup.ts';

const setupApi = async (defaults?, options?) => {
  const { client, server } = await setup(options, ({ url }) => url);
  return { api: openApi(client, defaults), client, server };
};

describe('openApi', () => {
  it('makes an ordinary method that is named by its route, and sends nothing', async () => {
    const { api, client, server } = await setupApi();
    const method = api.Get('/pets/{petId}', { path: { petId: 1 }, query: { tags: ['a', 'b'] }, timeout: 50 });
    expect(method.key).toBe(client.Get('/pets/1', { params: { tags: ['a', 'b'] } }).key);
    expect(method.config).toMatchObject({ name: 'GET /pets/{petId}', timeout: 50 });
    expect(api.Get('/pets', { name: 'pets' }).config.name).toBe('pets');
    expect(server.requests).toEqual([]);
  });

  it.each(['Get', 'Head', 'Options', 'Post', 'Put', 'Patch', 'Delete'])('sends a %s', async verb => {
    const { api, server } = await setupApi();
    await api[verb]('/pets');
    expect(server.requests).toMatchObject([{ method: verb.toUpperCase(), url: '/pets', body: '' }]);
  });

  it('invalidates the reads that name a write, whatever its parameters', async () => {
    const { api, server } = await setupApi();
    const read = () => api.Get('/pets', { hitSource: 'PUT /pets/{petId}' });
    await read();
    await api.Post('/pets');
    await read();
    expect(server.count('/pets')).toBe(1);
    await api.Put('/pets/{petId}', { path: { petId: 7 } });
    await read();
    expect(server.count('/pets')).toBe(2);
  });

  it('lays the call over the defaults, which make no read of a write', async () => {
    const defaults = { timeout: 900, cacheFor: 60_000, headers: { a: 1, b: 1 }, meta: { a: 1 } };
    const { api, server } = await setupApi(defaults, { headers: { c: 0 } });
    const write = () => api.Post('/pets', { headers: { B: [2, 3], c: null }, meta: { b: 2 }, timeout: undefined });
    await write();
    await write();
    expect(server.requests.map(({ headers: { a, b, c } }) => [a, b, c])).toEqual(
      Array(2).fill(['1', '2,3', undefined]),
    );
    expect([write().meta, write().config.timeout]).toEqual([{ a: 1, b: 2 }, 900]);
  });

  it('fails with the decoded body of an error', async () => {
    const { api, server } = await setupApi();
    server.handler = () => new Reply(404, { title: 'No' }, { 'content-type': 'application/problem+json' });
    expect(await failureOf(api.Get('/pets'))).toMatchObject({ kind: 'http', status: 404, body: { title: 'No' } });
  });

  it('escapes path parameters, and leaves the rest of the route', async () => {
    const { api } = await setupApi();
    const path = { 'file-name': '../a b?#%$&{ids}', ids: [0, 'a,b'], on: false };
    expect(await api.Get('/:x/{file-name}:copy/Items({ids}).{on}', { path })).toBe(
      '/:x/..%2Fa%20b%3F%23%25%24%26%7Bids%7D:copy/Items(0,a%2Cb).false',
    );
  });

  it.each([undefined, null, '', '.', '..', {}, NaN, [[]], [['..']]])(
    'refuses the path parameter %o as it is sent',
    async petId => {
      const { api, server } = await setupApi();
      const error = await failureOf(api.Delete('/pets/{petId}', { path: { petId } }));
      expect([error.kind, server.requests]).toEqual(['request', []]);
      expect(error.message).toContain('DELETE /pets/{petId}: the path parameter petId');
    },
  );

  it('names what is wrong with its arguments', async () => {
    const { api, client } = await setupApi();
    expect(() => openApi({ baseURL: '/' })).toThrow('openApi needs a client');
    expect(() => openApi(client, '/api')).toThrow('the defaults must be an object');
    expect(() => openApi(client, { queryStyle: 'form' })).toThrow('queryStyle: the options must be an object');
    expect(() => api.Get()).toThrow('GET needs a route');
    expect(() => api.Get('/pets', 1)).toThrow('GET /pets: give its parts as { path, query, headers, body }');
    expect(() => api.Get('/pets', { params: { query: {} } })).toThrow('give its parts as');
    expect(() => api.Get('/pets', { timeout: '5s' })).toThrow('`timeout` must be');
    expect(() => api.Get('/pets', { queryStyle: { style: 'comma' } })).toThrow('`style` must be one of form,');
    expect(() => api.Get('/pets', { queryStyle: { byName: { a: 'form' } } })).toThrow('`a` must be an object');
    expect(() => api.Get('/pets', { queryStyle: { byName: { a: { style: 1 } } } })).toThrow('queryStyle of a: `style`');
  });
});

describe('query styles', () => {
  const queryFor = async (query, queryStyle?, { defaults, options } = {}) => {
    const { api } = await setupApi(defaults, options);
    return (await api.Get('/', { query, queryStyle })).slice(2);
  };

  it.each([
    [undefined, 'a=1&a=2', 'x=1&y=2'],
    [{ style: 'form' }, 'a=1&a=2', 'x=1&y=2'],
    [{ explode: false }, 'a=1,2', 'a=x,1,y,2'],
    [{ style: 'spaceDelimited' }, 'a=1%202', 'a=x%201%20y%202'],
    [{ style: 'pipeDelimited' }, 'a=1%7C2', 'a=x%7C1%7Cy%7C2'],
    [{ style: 'pipeDelimited', explode: true }, 'a=1&a=2', 'x=1&y=2'],
    [{ style: 'deepObject' }, 'a=1&a=2', 'a[x]=1&a[y]=2'],
  ])('writes %o, for a call or for the API', async (queryStyle, array, object) => {
    expect(await queryFor({ a: [1, null, 2] }, queryStyle)).toBe(array);
    expect(await queryFor({ a: { x: 1, no: undefined, y: 2 } }, undefined, { defaults: { queryStyle } })).toBe(object);
    expect(await queryFor({ a: [], b: {}, c: null, d: 0, e: '', f: new Date(0) }, queryStyle)).toBe(
      'd=0&e=&f=1970-01-01T00%3A00%3A00.000Z',
    );
  });

  it("takes a parameter's own style first, and then the call's", async () => {
    const defaults = {
      queryStyle: { style: 'spaceDelimited', byName: { a: { explode: true }, b: { explode: true } } },
    };
    const queryStyle = { explode: false, byName: { a: { style: 'pipeDelimited' } } };
    expect(await queryFor({ a: [1, 2], b: [1, 2], constructor: [1, 2] }, queryStyle, { defaults })).toBe(
      'a=1%7C2&b=1&b=2&constructor=1,2',
    );
    expect(await queryFor({ c: [1, 2] }, { byName: queryStyle.byName }, { defaults })).toBe('c=1%202');
  });

  it('keeps text as text, in the URL and in the key', async () => {
    const { api } = await setupApi({ queryStyle: { explode: false } });
    const ask = (...items) => api.Get('/', { query: { 'a=&': items } });
    expect([await ask('b', 'c'), await ask('b,c'), await ask('#&=', new Date(0))]).toEqual([
      '/?a%3D%26=b,c',
      '/?a%3D%26=b%2Cc',
      '/?a%3D%26=%23%26%3D,1970-01-01T00%3A00%3A00.000Z',
    ]);
    expect(ask('b', 'c').key).not.toBe(ask('b,c').key);
  });

  it('gives one key to the same parameters in any order, and keeps the order of fields', async () => {
    const { api } = await setupApi({ queryStyle: { style: 'deepObject' } });
    const keyOf = query => api.Get('/', { query }).key;
    expect(keyOf({ a: [1], b: { x: 1, y: 2 }, c: 1, d: 2 })).toBe(keyOf({ d: 2, c: 1, b: { x: 1, y: 2 }, a: [1] }));
    expect(await api.Get('/', { query: { sort: { name: 1, age: 1 } } })).toBe('/?sort[name]=1&sort[age]=1');
  });

  it('nests in deepObject, and loses no value to an exploded field of its name', async () => {
    expect(await queryFor({ a: { b: { c: [1, 2] } } }, { style: 'deepObject' })).toBe('a[b][c]=1&a[b][c]=2');
    expect(await queryFor({ a: { b: 1 }, b: 2 })).toBe('b=1&b=2');
  });

  it.each([
    [{ style: 'spaceDelimited' }, ['b c'], 'query a has an item that holds its delimiter'],
    [{ style: 'pipeDelimited' }, ['b|c'], 'query a has an item that holds its delimiter'],
    [{ explode: false }, [[1], [2]], 'query a is nested'],
    [{ explode: false }, { b: [1] }, 'query a is nested'],
    [{ explode: false }, [NaN], 'query a is not plain data'],
    [{ explode: false }, new Set([1]), 'a is not plain data'],
  ])('refuses what %o cannot write: %o', async (queryStyle, a, problem) => {
    const { api, server } = await setupApi({ queryStyle });
    await api.Get('/');
    const method = api.Get('/', { query: { a } });
    expect(await failureOf(method)).toMatchObject({ kind: 'request', message: expect.stringContaining(problem) });
    expect([await queryCache(method), server.requests.length]).toEqual([undefined, 1]);
  });

  it("goes on top of the client's params", async () => {
    const options = { params: { a: 0, x: 0, empty: 0, lang: 'en' } };
    const queryStyle = { byName: { a: { explode: false }, empty: { explode: false } } };
    expect(await queryFor({ a: [1, 2], b: { x: 1 }, empty: [] }, queryStyle, { options })).toBe('a=1,2&x=1&lang=en');
  });

  it("leaves to the client's paramsSerializer what has no style", async () => {
    const options = { paramsSerializer: params => `json=${encodeURIComponent(JSON.stringify(params))}` };
    const query = await queryFor({ a: [1, 2], b: { x: 1 } }, { byName: { a: { explode: false } } }, { options });
    expect(decodeURIComponent(query)).toBe('a=1,2&json={"b":{"x":1}}');
  });
});

describe('bodies', () => {
  const sent = async (body, type?, options?) => {
    const { api, server } = await setupApi(undefined, options);
    await api.Post('/', { body, headers: type && { 'Content-Type': type } });
    const [request] = server.requests;
    return [request.headers['content-type'], request.body];
  };

  it.each([
    [{ a: 1 }, undefined, '{"a":1}'],
    ['say "a"', undefined, '"say \\"a\\""'],
    [null, undefined, 'null'],
    [0, undefined, '0'],
    [{ a: null }, 'application/merge-patch+json', '{"a":null}'],
    ['a', 'application/vnd.api+json', '"a"'],
    ['say "a"', 'text/plain', 'say "a"'],
    ['{}\n{}', 'application/x-ndjson', '{}\n{}'],
    [{ user: 'a&b', days: [1, 2] }, 'application/x-www-form-urlencoded', 'user=a%26b&days=1&days=2'],
    [new Blob(['png'], { type: 'image/png' }), 'application/octet-stream', 'png'],
  ])('sends %o as %s', async (body, type, text) => {
    expect(await sent(body, type)).toEqual([type ?? 'application/json', text]);
  });

  it("sends a Blob as its own type, and not as the client's", async () => {
    const options = { headers: { 'Content-Type': 'application/json' } };
    expect(await sent(new Blob(['png'], { type: 'image/png' }), undefined, options)).toEqual(['image/png', 'png']);
  });

  it('sends multipart with a part for each file and item, and an object as JSON', async () => {
    const photo = new File(['png'], 'rex.png', { type: 'image/png' });
    const body = { photo, others: [photo, photo], days: 2, no: undefined, crop: { width: 1 }, tags: [{ a: 1 }, 'b'] };
    const [type, text] = await sent(body, 'multipart/form-data');
    const parts = await new Response(text, { headers: { 'content-type': type } }).formData();
    expect([...parts].map(([name, value]) => `${name} ${value.name ?? value}`)).toEqual([
      'photo rex.png',
      'others rex.png',
      'others rex.png',
      'days 2',
      'crop {"width":1}',
      'tags {"a":1}',
      'tags b',
    ]);
  });

  it('refuses a file inside a part that is JSON', async () => {
    const { api } = await setupApi({ headers: { 'Content-Type': 'multipart/form-data' } });
    const error = await failureOf(api.Post('/', { body: { crop: { mask: new Blob([]) } } }));
    expect([error.kind, error.message]).toEqual(['request', 'POST /: body mask is not plain data, but of type Blob']);
  });
});

describe('what the client and the defaults bring', () => {
  const MULTIPART = { 'Content-Type': 'multipart/form-data' };

  it("sends a Blob as its own type, over the JSON type in the API's defaults", async () => {
    const { client, server } = await setup();
    const api = openApi(client, { headers: { 'Content-Type': 'application/json' } });
    await api.Put('/portrait', { body: new Blob(['x'], { type: 'image/png' }) });
    expect(server.requests[0].headers['content-type']).toBe('image/png');
  });

  it("does not lose a multipart body's file to the client's serializer for JSON", async () => {
    const { client, server } = await setup({ bodySerializer: data => JSON.stringify(data) });
    const body = { photo: new File(['pixels'], 'rex.png') };
    await openApi(client).Post('/photos', { headers: MULTIPART, body });
    await client.Post('/photos', body, { headers: MULTIPART });
    expect(server.requests.map(request => request.body.includes('pixels'))).toEqual([true, true]);
  });

  it('writes an instance of a class in a multipart body as one part of JSON', async () => {
    const { client, server } = await setup();
    class Size {
      width = 1;
    }
    await openApi(client).Post('/photos', { headers: MULTIPART, body: { size: new Size() } });
    expect(server.requests[0].body).toContain('{"width":1}');
  });

  it("keeps a styled parameter that replaces the client's from its paramsSerializer", async () => {
    const paramsSerializer = params => `${new URLSearchParams(params)}`;
    const { client, server } = await setup({ params: { fields: 'id' }, paramsSerializer });
    await openApi(client).Get('/pets', { query: { fields: ['id', 'name'] }, queryStyle: { explode: false } });
    expect(server.urls()).toEqual(['/pets?fields=id,name']);
  });
});
