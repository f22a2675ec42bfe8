import { createElement } from 'react';
import { renderToString } from 'react-dom/server';
import { createClient, dehydrate, hydrate, invalidateCache, queryCache, setCache } from 'reqwell';
import { useRequest } from 'reqwell/react';
import { withRequestScope } from 'reqwell/server';
import { describe, expect, it, vi } from 'vitest';
import { fakeClock, setup } from '../support/setup.ts';

const getTodos = (client, config?) => client.Get('/todos', { name: 'todos', cacheFor: 60_000, ...config });

const Count = ({ method }) => useRequest(method).data?.count ?? 'nothing';
const render = method => renderToString(createElement(Count, { method }));

/** The text from a server whose API answers `{ count: 'server' }`, or the given body. */
const textFor = async (read = getTodos, options = {}, body = { count: 'server' }) => {
  const { client } = await setup(options, () => body);
  return withRequestScope(async () => {
    await read(client);
    return dehydrate(client);
  });
};

const hydrated = async (text, options?) => {
  const browser = await setup({ ssr: false, ...options });
  hydrate(browser.client, text);
  return browser;
};

describe('dehydrate', () => {
  it('holds no credentials, address or identity', async () => {
    const text = await textFor(
      client => getTodos(client, { params: { key: 'secret' }, headers: { 'X-Api-Key': 'secret' } }),
      {
        headers: { Authorization: 'Bearer secret' },
        identity: () => 'secret',
        beforeRequest: method => (method.config.headers.Cookie = 'secret'),
      },
    );
    expect(text).toContain('"count":"server"');
    expect(text).not.toMatch(/secret|127\.0\.0\.1|variant/);
  });

  it('carries markup, dates, maps and big integers as they are', async () => {
    const data = { text: '</script><!-- & \u2028', when: new Date(0), map: new Map([[1n, ['$Date']]]) };
    const text = await textFor(client => getTodos(client, { transform: () => data }));
    expect(text).not.toMatch(/[<>&\u2028]/);
    expect(await getTodos((await hydrated(text)).client)).toEqual(data);
  });

  it('leaves out what is filtered, uncached, ambiguous or not plain data', async () => {
    const onCacheError = vi.fn();
    const { client } = await setup({ onCacheError }, ({ path }) => path);
    const text = await withRequestScope(async () => {
      await Promise.all([
        client.Get('/kept'),
        client.Get('/private', { meta: { private: true } }),
        client.Get('/uncached', { cacheFor: 0 }),
        client.Post('/write'),
        ...['en', 'fr'].map(language => client.Get('/either', { headers: { 'Accept-Language': language } })),
        client.Get('/instance', { transform: () => new URL('app:instance') }),
      ]);
      return dehydrate(client, method => !method.meta?.private);
    });
    expect(text.match(/\/\w+/g)).toEqual(['/kept']);
    expect(onCacheError.mock.calls.join()).toMatch(/left out GET \/instance.*not plain data/);
  });

  it('refuses to give away the shared cache', () => {
    expect(() => dehydrate(createClient())).toThrow('inside withRequestScope');
  });
});

describe('hydrate', () => {
  it.each([-1e10, 1e10])("counts an entry's lifetime on its own clock, which is %d ms ahead", async skew => {
    const clock = fakeClock();
    const text = await textFor();
    clock.advance(skew);
    const { client } = await hydrated(text);
    clock.advance(59_000);
    expect(await getTodos(client)).toEqual({ count: 'server' });
    clock.advance(1000);
    expect(await getTodos(client)).toEqual({ count: 1 });
  });

  it('keeps an entry no longer than the method in the browser allows', async () => {
    const clock = fakeClock();
    const { client } = await hydrated(await textFor());
    expect(await getTodos(client, { cacheFor: 10 })).toEqual({ count: 'server' });
    clock.advance(10);
    expect(await getTodos(client, { cacheFor: 10 })).toEqual({ count: 1 });
  });

  it.each([
    ['fetched', client => getTodos(client)],
    ['set', client => setCache(getTodos(client), { count: 1 })],
  ])('does not replace what was %s in the browser', async (_how, fill) => {
    const { client } = await setup({ ssr: false });
    await fill(client);
    hydrate(client, await textFor());
    expect(await getTodos(client)).toEqual({ count: 1 });
  });

  it('replaces what has expired', async () => {
    const clock = fakeClock();
    const { client } = await setup({ ssr: false });
    await getTodos(client);
    clock.advance(60_000);
    hydrate(client, await textFor());
    expect(await getTodos(client)).toEqual({ count: 'server' });
  });

  const addTodo = client => client.Post('/todos', {}, { name: 'add' });

  describe.each([true, false])('with the entry read before: %s', isRead => {
    it.each([
      ['a name', () => 'add', addTodo],
      ['a pattern', () => /^ad/, addTodo],
      ['a method', addTodo, addTodo],
      ['its own name', () => [], () => invalidateCache('todos')],
      ['clear', () => [], client => client.clear()],
    ])('lets it be invalidated by %s', async (_what, sourceOf, invalidate) => {
      const read = client => getTodos(client, { hitSource: sourceOf(client) });
      const { client } = await hydrated(await textFor(read));
      if (isRead) expect(await read(client)).toEqual({ count: 'server' });
      await invalidate(client);
      expect(await read(client)).toEqual({ count: 1 });
    });
  });

  it('keeps an entry through a write that is not its hitSource', async () => {
    const read = client => getTodos(client, { hitSource: 'other' });
    const { client } = await hydrated(await textFor(read));
    await addTodo(client);
    expect(await read(client)).toEqual({ count: 'server' });
  });

  it('gives an entry the vary values of its first read', async () => {
    let token = 'first';
    const text = await textFor(getTodos, { headers: { Cookie: 'user=ann' } });
    const { client } = await hydrated(text, { beforeRequest: method => (method.config.headers.Authorization = token) });
    expect(await getTodos(client)).toEqual({ count: 'server' });
    token = 'second';
    expect(await getTodos(client)).toEqual({ count: 1 });
  });

  it('gives its entries to the identity that was current', async () => {
    let user = 'ann';
    const { client } = await hydrated(await textFor(), { identity: () => user });
    user = 'bob';
    expect(await queryCache(getTodos(client))).toBeUndefined();
    user = 'ann';
    expect(await queryCache(getTodos(client))).toEqual({ count: 'server' });
  });

  it("fills the app's own L1", async () => {
    const { client } = await hydrated(await textFor(), { l1Cache: new Map() });
    expect(await getTodos(client)).toEqual({ count: 'server' });
  });

  it('on a server, serves the renders of its own scope alone', async () => {
    const text = await textFor();
    const { client } = await setup();
    withRequestScope(() => {
      hydrate(client, text);
      expect([render(getTodos(client)), dehydrate(client).includes('server')]).toEqual(['server', true]);
    });
    expect(() => hydrate(client, text)).toThrow('Call it inside withRequestScope');
    expect([render(getTodos(client)), withRequestScope(() => render(getTodos(client)))]).toEqual([
      'nothing',
      'nothing',
    ]);
  });

  it('ignores the text of another release', async () => {
    const { client } = await hydrated((await textFor()).replace('"version":1', '"version":2'));
    expect(await getTodos(client)).toEqual({ count: 1 });
  });

  it.each([undefined, null, '', '<p>', '{}', '{"version":1}', { version: 1, entries: [] }])('refuses %j', text => {
    expect(() => hydrate(createClient(), text)).toThrow('the text that dehydrate gave');
  });
});
