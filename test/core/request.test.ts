import fc from 'fast-check';
import { adapterFetch, createClient } from 'reqwell';
import { describe, expect, it } from 'vitest';
import { failureOf, setup } from '../support/setup.ts';

const urlOf = (url, params?, options = {}) =>
  createClient({ ...options, requestAdapter: adapterFetch({ fetch: async sent => Response.json(sent) }) }).Get(url, {
    params,
  });

describe('the URL', () => {
  it.each([
    ['/a', { q: 'a b&c=d%20#', 'n&m': 'é' }, '/a?q=a%20b%26c%3Dd%2520%23&n%26m=%C3%A9'],
    ['/a', { id: [1, 2], none: [] }, '/a?id=1&id=2'],
    ['/a', { filter: { on: true, tags: ['x'] } }, '/a?filter[on]=true&filter[tags]=x'],
    ['/a', { rows: [{ id: 1 }, { id: 2 }] }, '/a?rows[0][id]=1&rows[1][id]=2'],
    ['/a', { at: new Date(0) }, '/a?at=1970-01-01T00%3A00%3A00.000Z'],
    ['/a', { a: null, b: undefined, c: 0, d: '', e: false, f: 1n }, '/a?c=0&d=&e=false&f=1'],
    ['/a?x=1', { y: 2 }, '/a?x=1&y=2'],
    ['/a#top', { y: 2 }, '/a?y=2'],
    ['/a', '?x=a%20b&y=#', '/a?x=a+b&y=%23'],
    ['/a', new URLSearchParams({ x: 'a&b' }), '/a?x=a%26b'],
  ])('%s with %o is %s', async (url, params, expected) => {
    expect(await urlOf(url, params)).toBe(expected);
  });

  it.each([
    ['/api', 'a', '/api/a'],
    ['/api/', '/a', '/api/a'],
    ['/api', '', '/api'],
    ['/api', '/', '/api/'],
    ['/api/', '/?a=1', '/api/?a=1'],
    ['/api', '?a=1', '/api?a=1'],
    ['/api', 'users:search', '/api/users:search'],
    ['/api', 'https://example.test/a', 'https://example.test/a'],
    ['', 'a', 'a'],
  ])('%s and %s join as %s', async (baseURL, url, expected) => {
    expect(await urlOf(url, undefined, { baseURL })).toBe(expected);
  });

  it('gives any name and value back unchanged', () =>
    fc.assert(
      fc.asyncProperty(
        fc.string({ unit: 'grapheme', minLength: 1 }),
        fc.string({ unit: 'binary' }),
        async (name, value) => {
          const { searchParams } = new URL(await urlOf('http://localhost/a#top', { [name]: value }));
          expect([...searchParams]).toEqual([[name, value]]);
        },
      ),
      { seed: 1 },
    ));

  it('uses paramsSerializer', async () => {
    expect(await urlOf('/a', { id: [1, 2] }, { paramsSerializer: ({ id }) => `id=${id.join()}` })).toBe('/a?id=1,2');
  });
});

describe('headers', () => {
  it('merge without regard to case', async () => {
    const { client, server } = await setup({
      headers: { 'X-One': 'client', 'X-Two': 'client', 'X-Gone': 'client' },
      beforeRequest: method => (method.config.headers['X-TWO'] = 'hook'),
    });
    await client.Get('/a', { headers: { 'x-one': 1, 'x-gone': null } });
    await client.Get('/b', { headers: new Headers({ 'x-one': 'method' }) });
    expect(server.requests[0].headers).toMatchObject({ 'x-one': '1', 'x-two': 'hook' });
    expect(server.requests[0].headers).not.toHaveProperty('x-gone');
    expect(server.requests[1].headers['x-one']).toBe('method');
  });
});

describe('the body', () => {
  const form = new FormData();
  form.set('a', '1');
  const stream = () => new Blob(['abc']).stream();

  it.each([
    ['an object', { a: new Date(0) }, 'application/json', '{"a":"1970-01-01T00:00:00.000Z"}'],
    ['an array', [1], 'application/json', '[1]'],
    ['false', false, 'application/json', 'false'],
    ['a string', 'a', 'text/plain;charset=UTF-8', 'a'],
    ['URLSearchParams', new URLSearchParams('a=1'), 'application/x-www-form-urlencoded;charset=UTF-8', 'a=1'],
    ['a Blob', new Blob(['a'], { type: 'image/png' }), 'image/png', 'a'],
    ['bytes', new Uint8Array([97]), undefined, 'a'],
    ['a buffer', new Uint8Array([97]).buffer, undefined, 'a'],
    ['a stream', stream(), undefined, 'abc'],
    ['nothing', undefined, undefined, ''],
    ['null', null, undefined, ''],
  ])('goes as %s', async (_name, data, type, body) => {
    const { client, server } = await setup();
    await client.Post('/', data);
    expect([server.requests[0].headers['content-type'], server.requests[0].body]).toEqual([type, body]);
  });

  it("keeps its own content type over the client's", async () => {
    const { client, server } = await setup({ headers: { 'content-type': 'application/vnd.api+json' } });
    for (const data of [form, new URLSearchParams('a=1'), undefined, {}]) await client.Post('/', data);
    expect(server.requests.map(({ headers }) => headers['content-type']?.split(';')[0])).toEqual([
      'multipart/form-data',
      'application/x-www-form-urlencoded',
      undefined,
      'application/vnd.api+json',
    ]);
  });
});

describe('a request that cannot be built', () => {
  const circular = {};
  circular.self = circular;

  it.each([
    ['a circular body', client => client.Post('/', circular), /circular/],
    ['a BigInt', client => client.Post('/', { id: 1n }), /BigInt/],
    ['a Map in the body', client => client.Post('/', { tags: new Map() }), /tags is not plain data/],
    ['a Set in the params', client => client.Get('/', { params: { tags: new Set() } }), /tags is not plain data/],
    [
      'an invalid date in the params',
      client => client.Get('/', { params: { at: new Date(NaN) } }),
      /at is not plain data/,
    ],
    ['a line break in a header', client => client.Get('/', { headers: { token: 'secret\nb' } }), /header token/],
    ['a body on GET', client => client.Request({ url: '/', data: {} }), /invalid/],
    ['no baseURL', () => createClient().Get('/a?token=secret'), /set baseURL/],
  ])('fails for %s', async (_name, make, message) => {
    const { client, server } = await setup();
    const error = await failureOf(make(client));
    expect(error).toMatchObject({ kind: 'request', message: expect.stringMatching(message) });
    expect(error.message + error.cause).not.toContain('secret');
    expect(server.requests).toEqual([]);
  });
});

describe("a method's own baseURL", () => {
  it('decides where it goes and what it is cached as, and is another origin for the credentials', async () => {
    const other = await setup({}, () => 'other');
    const { client } = await setup({ headers: { Authorization: 'secret' }, origins: [] }, () => 'own');
    const elsewhere = client.Get('/a', { baseURL: `${other.server.url}/v2` });
    expect([await client.Get('/a'), await elsewhere]).toEqual(['own', 'other']);
    expect(other.server.requests.map(({ url, headers }) => [url, headers.authorization])).toEqual([
      ['/v2/a', undefined],
    ]);
  });
});
