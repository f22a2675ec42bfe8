import { createClient, hitCacheBySource, invalidateCache, queryCache, setCache } from 'reqwell';
import { describe, expect, it } from 'vitest';
import { Reply } from '../support/server.ts';
import { failureOf, setup } from '../support/setup.ts';

const isCached = async method => (await queryCache(method)) !== undefined;
const whichCached = methods => Promise.all(methods.map(isCached));

describe('hitSource', () => {
  it('is a name, a RegExp, a method or a list, in any client', async () => {
    const { client } = await setup();
    const { client: other } = await setup();
    const write = () => other.Post('/todos', { a: 1 }, { name: 'todos/add' });
    const sources = [
      'todos/add',
      /^TODOS\/a/gi,
      write(),
      ['x', /y/, 'todos/add'],
      'todos',
      /^add/,
      other.Post('/todos'),
    ];
    const reads = sources.map((hitSource, index) => client.Get(`/${index}`, { hitSource }));
    for (const _round of [1, 2]) {
      await Promise.all(reads);
      await write();
      expect(await whichCached(reads)).toEqual([false, false, false, false, true, true, true]);
    }
  });

  it('is that of all the methods with one key', async () => {
    const { client } = await setup();
    await client.Get('/', { hitSource: 'one' });
    await client.Get('/', { hitSource: 'two' });
    await hitCacheBySource(client.Post('/', {}, { name: 'two' }));
    expect(await isCached(client.Get('/'))).toBe(false);
  });

  it('may be a read, which spares itself', async () => {
    const { client } = await setup();
    const source = client.Get('/source', { name: 'source', hitSource: 'source' });
    const target = client.Get('/target', { hitSource: 'source' });
    await target;
    await source;
    expect(await whichCached([source, target])).toEqual([true, false]);
    await target;
    await source;
    expect(await isCached(target)).toBe(true);
  });

  it('may be a request with no name, for an entry in any client or only in a store', async () => {
    const { client, server } = await setup();
    const open = options => createClient({ baseURL: server.url, ...options });
    const source = client.Get('/source');
    const config = { hitSource: source, cacheFor: { mode: 'restore' } };
    const filled = new Map();
    await open({ l2Cache: filled }).Get('/stored', config);
    // A copy, which the client that filled it cannot reach.
    const l2Cache = new Map(filled);
    const reads = [client.Get('/', config), open().Get('/', config), open({ l2Cache }).Get('/stored', config)];
    await Promise.all(reads.slice(0, 2));
    expect(await whichCached(reads)).toEqual([true, true, true]);
    await source;
    expect(await whichCached(reads)).toEqual([false, false, false]);
  });

  it.each([
    ['a refusal', () => new Reply(422), {}, true],
    ['a server error', () => new Reply(500), {}, true],
    ['a request that cannot be built', () => 1, { headers: { a: '\n' } }, true],
    ['a request that fetch refuses', () => 1, { redirect: 'nonsense' }, true],
    ['an abort before sending', () => 1, { signal: AbortSignal.abort() }, true],
    ['a 2xx that cannot be decoded', () => new Reply(200, '{', { 'content-type': 'application/json' }), {}, false],
    ['a timeout', () => new Promise(() => {}), { timeout: 20 }, false],
    ['a broken connection', ({ response }) => void response.destroy(), {}, false],
  ])('after %s, leaves the entry cached: $3', async (_name, answer, config, expected) => {
    const { client } = await setup({}, request => (request.method === 'GET' ? 1 : answer(request)));
    const read = client.Get('/', { hitSource: 'edit' });
    await read;
    await failureOf(client.Post('/', {}, { name: 'edit', ...config }));
    expect(await isCached(read)).toBe(expected);
  });

  it('fires after an abort of a write that was sent', async () => {
    const { client, server } = await setup();
    const read = client.Get('/', { hitSource: 'edit' });
    await read;
    server.hold();
    const write = client.Post('/', {}, { name: 'edit' });
    const failure = failureOf(write);
    await server.request(2);
    write.abort();
    await failure;
    expect(await isCached(read)).toBe(false);
  });
});

describe('invalidateCache', () => {
  it('takes methods, matchers or nothing', async () => {
    const { client } = await setup();
    const { client: other } = await setup();
    const reads = [
      client.Get('/1', { name: 'rows' }),
      client.Get('/2', { name: 'rows' }),
      other.Get('/', { name: 'rows' }),
      client.Get('/'),
    ];
    const survivors = async target => {
      for (const read of reads) await read;
      await invalidateCache(target);
      return (await whichCached(reads)).map(Number).join('');
    };
    expect(await survivors(reads[3])).toBe('1110');
    expect(await survivors([reads[0], reads[2]])).toBe('0101');
    expect(await survivors([])).toBe('1111');
    expect(await survivors('rows')).toBe('0001');
    expect(await survivors(/^ro/)).toBe('0001');
    expect(await survivors({ name: 'rows', client })).toBe('0011');
    expect(await survivors({ name: 'rows', filter: method => method.url === '/2' })).toBe('1011');
    expect(await survivors()).toBe('0000');
  });
});

describe('a read in flight', () => {
  it('is neither stored nor joined once its entry is invalidated', async () => {
    const { client, server } = await setup();
    const read = client.Get('/', { name: 'read' });
    server.hold();
    const early = read.send();
    await server.request(1);
    await invalidateCache('read');
    const late = read.send();
    (await server.request(2)).release();
    expect(await late).toEqual({ count: 2 });
    server.resume();
    expect([await early, await read]).toEqual([{ count: 1 }, { count: 2 }]);
  });

  it('does not overwrite setCache', async () => {
    const { client, server } = await setup();
    server.hold();
    const early = client.Get('/').send();
    await server.request(1);
    await setCache(client.Get('/'), 'set');
    server.resume();
    expect([await early, await client.Get('/')]).toEqual([{ count: 1 }, 'set']);
  });

  it('does not overwrite a later forced send', async () => {
    const { client, server } = await setup();
    server.hold();
    const early = client.Get('/').send();
    await server.request(1);
    const late = client.Get('/').send(true);
    (await server.request(2)).release();
    await late;
    server.resume();
    await early;
    expect(await client.Get('/')).toEqual({ count: 2 });
  });
});

describe('client.clear', () => {
  it('empties the cache and the snapshots, aborts reads, and lets writes end', async () => {
    const { client, server } = await setup();
    const { client: other } = await setup();
    await Promise.all([client.Get('/a', { name: 'a' }), other.Get('/a')]);
    server.hold();
    const read = failureOf(client.Get('/b'));
    const write = client.Post('/c').send();
    await server.request(3);
    await client.clear();
    server.resume();
    expect([(await read).kind, await write, client.snapshots.match('a')]).toEqual(['abort', { count: 1 }, []]);
    expect(await whichCached([client.Get('/a'), client.Get('/b'), other.Get('/a')])).toEqual([false, false, true]);
  });
});
