import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { adapterFetch, createClient, queryCache, setCache } from 'reqwell';
import { optimistic, records, sync } from 'reqwell/plugins';
import { fileStorage } from 'reqwell/server';
import { describe, expect, it } from 'vitest';
import { temporaryFolder } from '../support/processes.ts';
import { until } from '../support/server.ts';
import { deferred, fakeClock, muteConsole, quiet, setup } from '../support/setup.ts';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

const identify = ({ type, id }) => type && `${type}:${id}`;
const user = (name, more = {}, id = 1) => ({ type: 'user', id, name, ...more });
const post = (author, more = {}) => ({ type: 'post', id: 1, author, ...more });

/** The server answers a read with what `answers` has for its path, and a write with its own body. */
const setupRecords = async (answers, options = {}, plugins = () => []) => {
  const settings = () => ({ ...options, plugins: [records({ identify }), ...plugins()] });
  const { client, server } = await setup(settings(), ({ method, path, body }) =>
    method === 'GET' ? structuredClone(answers[path]) : JSON.parse(body),
  );
  return { client, server, another: () => createClient({ baseURL: server.url, ...settings() }) };
};

describe('records', () => {
  it('shows the fields of an answer in every response that holds its record, with no request', async () => {
    const { client, server } = await setupRecords(
      { '/posts': [post(user('Ann')), post(user('Bob', {}, 2), { id: 2 })] },
      { copy: false },
    );
    const before = await client.Get('/posts');
    await client.Put('/users/1', user('Anne', { email: 'a@example.com' }));
    const after = await client.Get('/posts');
    expect(after[0]).toEqual(post(user('Anne')));
    expect(after[1]).toBe(before[1]);
    expect(before[0].author.name).toBe('Ann');
    expect(server.count('/posts')).toBe(1);
  });

  it.each([
    [
      'a nested field',
      { place: { city: 'A', zip: 1 } },
      { place: { city: 'B', road: 'C' } },
      { place: { city: 'B', zip: 1 } },
    ],
    ['null', { place: { city: 'A' }, age: null }, { place: null, age: 3 }, { place: null, age: 3 }],
    ['a list of values', { tags: ['a'] }, { tags: ['b', 'c'] }, { tags: ['b', 'c'] }],
    [
      'a list of plain objects',
      { links: [{ url: 'a' }] },
      { links: [{ url: 'b', size: 1 }] },
      { links: [{ url: 'b' }] },
    ],
    ['another record', { boss: user('Bob', {}, 2) }, { boss: user('Cy', { age: 1 }, 3) }, { boss: user('Cy', {}, 3) }],
    ['no id in the place of a record', { boss: user('Bob', {}, 2) }, { boss: 2 }, { boss: user('Bob', {}, 2) }],
    [
      'no rows of a list',
      { team: [user('Bob', {}, 2)] },
      { team: [user('Cy', {}, 3), user('Bo', {}, 2)] },
      { team: [user('Bo', {}, 2)] },
    ],
    [
      'no empty list in the place of rows',
      { team: [user('Bob', {}, 2)] },
      { team: [] },
      { team: [user('Bob', {}, 2)] },
    ],
  ])('takes %s, and keeps the shape', async (_name, own, given, expected) => {
    const { client } = await setupRecords({ '/me': user('Ann', own) });
    await client.Get('/me');
    await client.Put('/users/1', user('Ann', given));
    expect(await queryCache(client.Get('/me'))).toEqual(user('Ann', expected));
  });

  it('follows a record that a patch has brought in', async () => {
    const { client } = await setupRecords({ '/post': post(user('Ann')) });
    await client.Get('/post');
    await client.Put('/post', post(user('Bob', {}, 2)));
    await client.Put('/users/2', user('Bo', {}, 2));
    expect(await queryCache(client.Get('/post'))).toEqual(post(user('Bo', {}, 2)));
  });

  it('invalidates a response that needs fields which the answer lacks', async () => {
    const { client } = await setupRecords({ '/post': post(user('Ann')) });
    await client.Get('/post');
    await client.Put('/post', post({ type: 'user', id: 2 }));
    expect(await queryCache(client.Get('/post'))).toBeUndefined();
  });

  it('lets no slow read bring an old value back, also with a clock that stands still', async () => {
    fakeClock();
    const { client, server } = await setupRecords({ '/a': user('Ann'), '/b': post(user('Ann')) });
    await client.Get('/a');
    server.hold(({ path }) => path === '/b');
    const slow = client.Get('/b').send();
    await server.request(2);
    await client.Put('/users/1', user('Anne'));
    server.resume();
    expect([await slow, await client.Get('/a'), await client.Get('/b')]).toEqual([
      post(user('Anne')),
      user('Anne'),
      post(user('Anne')),
    ]);
  });

  it.each([
    ['what was there before', 'Ann', 'Anne'],
    ['something newer', 'Annie', 'Annie'],
  ])('weighs a slow write against a later read that gives %s', async (_name, read, expected) => {
    const { client, server } = await setupRecords({ '/a': user('Ann'), '/b': user(read) });
    await client.Get('/a');
    server.hold(({ method }) => method === 'PUT');
    const write = client.Put('/users/1', user('Anne')).send();
    await server.request(2);
    await client.Get('/b');
    server.resume();
    await write;
    expect([await client.Get('/a'), await client.Get('/b')]).toEqual([user(expected), user(expected)]);
  });

  it('ends with the answer to the latest read everywhere, in whatever order they come', async () => {
    const orders = fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 5 });
    const property = fc.asyncProperty(
      orders,
      fc.array(fc.nat(2), { minLength: 5, maxLength: 5 }),
      async (order, names) => {
        const gates = names.map(deferred);
        const fetch = url => gates[url.slice(1)].promise.then(() => Response.json(user(names[url.slice(1)])));
        const client = createClient({ requestAdapter: adapterFetch({ fetch }), plugins: [records({ identify })] });
        const sends = names.map((_name, index) => client.Get(`/${index}`).send());
        for (const index of order) {
          gates[index].resolve();
          await sends[index];
        }
        for (const index of order) expect(await queryCache(client.Get(`/${index}`))).toEqual(user(names[4]));
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it.each([
    ['identity', session => ({ identity: () => session.name })],
    [
      'a vary header',
      session => ({ beforeRequest: ({ config }) => void (config.headers['Accept-Language'] = session.name) }),
    ],
    ['a token in the query', session => ({ beforeRequest: ({ config }) => void (config.params.token = session.name) })],
  ])('never crosses %s', async (_name, options) => {
    const session = { name: 'a' };
    const { client, server } = await setupRecords({ '/me': user('Ann') }, options(session));
    await client.Get('/me');
    session.name = 'b';
    await client.Put('/users/1', user('Anne'));
    session.name = 'a';
    expect([await client.Get('/me'), server.requests.length]).toEqual([user('Ann'), 2]);
  });

  it('makes no entry fresher', async () => {
    const clock = fakeClock();
    const { client } = await setupRecords({ '/me': user('Ann') }, { cacheFor: { GET: 1000 } });
    await client.Get('/me');
    clock.advance(900);
    await client.Put('/users/1', user('Anne'));
    clock.advance(100);
    expect(await queryCache(client.Get('/me'))).toBeUndefined();
  });

  it('goes under optimistic layers', async () => {
    const { client, server } = await setupRecords({ '/post': post(user('Ann'), { likes: 0 }) });
    await client.Get('/post');
    server.hold(({ path }) => path === '/like');
    const like = optimistic(client.Get('/post'), data => ({ ...data, likes: data.likes + 1 }));
    const write = client.Post('/like', {}, { plugins: [like] }).result();
    await server.request(2);
    await client.Put('/users/1', user('Anne'));
    expect(await queryCache(client.Get('/post'))).toEqual(post(user('Anne'), { likes: 1 }));
    server.resume();
    await write;
  });

  it('keeps an edit to its own entry, until a later answer', async () => {
    const { client } = await setupRecords({ '/a': user('Ann'), '/b': user('Ann'), '/c': user('Ann') });
    await Promise.all([client.Get('/a'), client.Get('/b')]);
    await setCache(client.Get('/a'), user('Edited'));
    expect([await client.Get('/a'), await client.Get('/b')]).toEqual([user('Edited'), user('Ann')]);
    await client.Get('/c');
    expect(await client.Get('/a')).toEqual(user('Ann'));
  });

  it('patches data that was set and never fetched', async () => {
    const { client } = await setupRecords({});
    await setCache(client.Get('/a'), user('Ann'));
    await client.Put('/users/1', user('Anne'));
    expect(await client.Get('/a')).toEqual(user('Anne'));
  });

  describe.each([
    ['a plain store', async () => new Map()],
    ['files', async () => fileStorage({ directory: await temporaryFolder() })],
  ])('with %s', (_name, createStore) => {
    it.each([
      ['a write', client => client.Put('/users/1', user('Anne'))],
      ['a read', client => client.Get('/me')],
    ])('lets no older copy come back after %s, from memory or not', async (_kind, learn) => {
      const answers = { '/a': post(user('Ann')), '/b': [user('Ann')], '/other': user('Bob', {}, 2) };
      const { client, server, another } = await setupRecords(answers, {
        l2Cache: await createStore(),
        cacheFor: { GET: { mode: 'restore' } },
      });
      for (const path in answers) await client.Get(path);
      Object.assign(answers, { '/a': post(user('Anne')), '/b': [user('Anne')], '/me': user('Anne') });
      const reloaded = another();
      await reloaded.Get('/a');
      await learn(reloaded);
      const next = another();
      expect([await next.Get('/b'), await another().Get('/a')]).toEqual([[user('Anne')], post(user('Anne'))]);
      await next.Get('/other');
      expect(server.count('/other')).toBe(1);
    });

    it('keeps stored what an answer agrees with', async () => {
      const answers = { '/a': post(user('Ann')), '/me': user('Ann', { age: 3 }) };
      const { client, server, another } = await setupRecords(answers, {
        l2Cache: await createStore(),
        cacheFor: { GET: { mode: 'restore' } },
      });
      for (const each of [client, another()]) for (const path in answers) await each.Get(path);
      expect(server.requests).toHaveLength(2);
    });
  });

  it('has another tab drop its copies, and comes to rest', async () => {
    const answers = { '/a': post(user('Ann')), '/other': user('Bob', {}, 2) };
    const { client, another } = await setupRecords(answers, { id: 'records' }, () => [sync()]);
    const tab = another();
    for (const each of [client, tab]) for (const path in answers) await each.Get(path);
    await client.Put('/users/1', user('Anne'));
    await until(async () => expect(await queryCache(tab.Get('/a'))).toBeUndefined());
    await quiet();
    expect([await queryCache(tab.Get('/other')), await queryCache(client.Get('/a'))]).toEqual([
      answers['/other'],
      post(user('Anne')),
    ]);
  });

  it('forgets a record with the last entry and answer that held it', async () => {
    const fetch = async url => Response.json(user('Ann', {}, url));
    const client = createClient({
      maxEntries: 5,
      requestAdapter: adapterFetch({ fetch }),
      plugins: [records({ identify })],
    });
    const places = [];
    const transform = row => ({ ...row, place: (places.push(new WeakRef({})), places.at(-1).deref()) });
    for (let id = 0; id < 150; id++) await client.Get(`/${id}`, { transform });
    await until(() => {
      collectGarbage();
      expect([0, 149].map(index => Boolean(places[index].deref()))).toEqual([false, true]);
    });
    await client.clear();
  });

  it('survives circular data, a field named __proto__ and an `identify` that throws', async () => {
    const errors = muteConsole();
    const { client } = await setupRecords({
      '/a': JSON.parse('{"type":"user","id":1,"__proto__":{"x":1}}'),
      '/b': user('Ann'),
      '/bad': { type: { toString: null } },
    });
    const circular = await client.Get('/b', { transform: data => Object.assign(data, { self: data }) });
    await client.Get('/a');
    await client.Put('/users/1', JSON.parse('{"type":"user","id":1,"name":"Anne","__proto__":{"x":2}}'));
    expect([circular.name, {}.x, JSON.stringify(await client.Get('/a'))]).toEqual([
      'Ann',
      undefined,
      '{"type":"user","id":1,"__proto__":{"x":2}}',
    ]);
    expect(await client.Get('/bad')).toEqual({ type: { toString: null } });
    expect(errors).toHaveBeenCalledOnce();
    expect(() => records({})).toThrow('records needs `identify`');
  });
});
