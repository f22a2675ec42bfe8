import { createClient, dehydrate, hydrate, queryCache, setCache } from 'reqwell';
import { auth, invalidateByPath, records, retry } from 'reqwell/plugins';
import { withRequestScope } from 'reqwell/server';
import { stream } from 'reqwell/stream';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Reply, startServer } from '../support/server.ts';
import { deferred, fakeClock } from '../support/setup.ts';
import { iterate, SSE } from '../support/streams.ts';

const identify = ({ type, id }) => type && `${type}:${id}`;
const user = (name, more = {}) => ({ type: 'user', id: 1, name, ...more });
const post = author => ({ type: 'post', id: 1, author });

/** One user, whom a PUT renames. `/post` has them as its author, and any other path is the user. */
const setupBlog = async (options = {}, plugins = () => []) => {
  const row = user('Ann');
  const answer = ({ method, path, body }) => {
    if (method === 'PUT') Object.assign(row, JSON.parse(body));
    return path === '/post' ? post({ ...row }) : { ...row };
  };
  const server = await startServer(answer);
  const open = (more = {}) => {
    const client = createClient({
      baseURL: server.url,
      plugins: [records({ identify }), ...plugins()],
      ...options,
      ...more,
    });
    onTestFinished(() => void client.clear());
    return client;
  };
  return { server, row, answer, open };
};

const stored = (expire = 60_000) => ({ l2Cache: new Map(), cacheFor: { GET: { mode: 'restore', expire } } });

describe('records', () => {
  it("lets no server's render that is first read after a write bring the old value back", async () => {
    const clock = fakeClock();
    const { open } = await setupBlog({ cacheFor: { GET: 60_000 } });
    const [renderer, client] = [open(), open({ ssr: false })];
    const text = await withRequestScope(async () => {
      await renderer.Get('/post');
      return dehydrate(renderer);
    });
    hydrate(client, text);
    clock.advance(1000);
    await client.Get('/me');
    await client.Put('/users/1', { name: 'Anne' });
    clock.advance(1000);
    expect(`${(await client.Get('/post')).author.name} ${(await client.Get('/me')).name}`).toBe('Anne Anne');
  });

  it('gives the next user nothing of a write that was answered after `client.clear()`', async () => {
    const { server, open } = await setupBlog();
    const client = open();
    server.handler = ({ method }) => ({ type: 'post', id: 1, note: method === 'PUT' ? "Ann's" : "Bob's" });
    server.hold();
    const write = client.Put('/post').result();
    await server.request(1);
    await client.clear();
    const read = client.Get('/post').send();
    await server.request(2);
    server.requests[0].release();
    await write;
    server.resume();
    expect((await read).note).toBe("Bob's");
  });

  it('keeps the shape of a record that embeds itself', async () => {
    const admin = name => user(name, { createdBy: user(name, { createdBy: null }) });
    const { server, open } = await setupBlog();
    const client = open();
    server.handler = ({ method }) => admin(method === 'PUT' ? 'Anne' : 'Ann');
    await client.Get('/me');
    await client.Put('/users/1');
    expect(await client.Get('/me')).toEqual(admin('Anne'));
  });

  it('lets a later read win over a write, for a record that was not known before', async () => {
    const { server, row, open } = await setupBlog();
    const client = open();
    server.hold();
    const write = client.Put('/users/1', { name: 'Anne' }).send();
    await server.request(1);
    row.name = 'Annie';
    const read = client.Get('/me').send();
    await server.request(2);
    server.requests[0].release();
    await write;
    server.resume();
    expect((await read).name).toBe('Annie');
  });

  it('takes a write that `retry` has sent again for later than a read between its attempts', async () => {
    const { server, answer, open } = await setupBlog({}, () => [retry({ backoff: { delay: 1 } })]);
    const client = open();
    const read = deferred();
    server.handler = request =>
      request.method === 'PUT' && request.count === 1 ? read.promise.then(() => new Reply(503)) : answer(request);
    const write = client.Put('/users/1', { name: 'Anne' }).send();
    await server.request(1);
    await client.Get('/post');
    read.resolve();
    expect(`${(await write).name} ${(await client.Get('/post')).author.name}`).toBe('Anne Anne');
  });

  it('patches an answer that `auth` has replayed with a renewed token', async () => {
    let token = 'old';
    const { server, answer, open } = await setupBlog({}, () => [
      auth({ token: () => token, refresh: () => (token = 'new') }),
    ]);
    const client = open();
    server.handler = request => (request.headers.authorization === 'Bearer old' ? new Reply(401) : answer(request));
    await client.Get('/post');
    await client.Put('/users/1', { name: 'Anne' });
    expect((await client.Get('/post')).author.name).toBe('Anne');
  });

  it('does not cross a `vary` header that middleware sets', async () => {
    const german = {
      name: 'german',
      middleware: (request, next) => next({ ...request, headers: { ...request.headers, 'Accept-Language': 'de' } }),
    };
    const { server, open } = await setupBlog({ vary: ['Accept-Language'] });
    const client = open();
    server.handler = ({ headers }) => user(headers['accept-language'] === 'de' ? 'Gast' : 'Guest');
    await client.Get('/a');
    await client.Get('/b', { plugins: [german] });
    expect(await client.Get('/a')).toEqual(user('Guest'));
  });

  it('patches data that was set, before anything has read it', async () => {
    const client = (await setupBlog()).open();
    await setCache(client.Get('/post'), post(user('Ann')));
    await client.Put('/users/1', { name: 'Anne' });
    expect(await queryCache(client.Get('/post'))).toEqual(post(user('Anne')));
  });

  it('leaves no older copy in a store of data that was set', async () => {
    const { open } = await setupBlog(stored());
    const client = open();
    await setCache(client.Get('/post'), post(user('Ann')));
    await client.Put('/users/1', { name: 'Anne' });
    expect((await open().Get('/post')).author).toEqual(user('Anne'));
  });

  it('makes no stored copy last longer', async () => {
    const clock = fakeClock();
    const { server, open } = await setupBlog(stored(({ mode }) => (mode === 'memory' ? 60_000 : 1000)));
    const client = open();
    await client.Get('/post');
    await client.Put('/users/1', { name: 'Anne' });
    clock.advance(2000);
    await open().Get('/post');
    expect(server.count('/post')).toBe(2);
  });

  it('leaves a stored copy its lifetime when another read agrees with it', async () => {
    const clock = fakeClock();
    const { server, row, open } = await setupBlog(stored(({ mode }) => (mode === 'memory' ? 1000 : 60_000)));
    const client = open();
    await client.Get('/post');
    row.age = 3;
    await client.Get('/me');
    clock.advance(2000);
    await open().Get('/post');
    expect(server.count('/post')).toBe(1);
  });

  it('lets request scopes keep two stored reads that agree on a record', async () => {
    const { server, open } = await setupBlog(stored());
    const client = open();
    for (const path of ['/post', '/me', '/post', '/me', '/post', '/me'])
      await withRequestScope(() => client.Get(path).send());
    expect(server.urls()).toEqual(['/post', '/me']);
  });

  it('lets no slow read bring an old value back after many other answers', async () => {
    const { server, answer, open } = await setupBlog();
    const client = open();
    server.handler = request => (request.path === '/ping' ? {} : answer(request));
    server.hold(({ path }) => path === '/post');
    const slow = client.Get('/post').send();
    await server.request(1);
    await client.Put('/users/1', { name: 'Anne' });
    for (let count = 0; count < 100; count++) await client.Post('/ping');
    server.resume();
    await slow;
    expect((await client.Get('/post')).author.name).toBe('Anne');
  });
});

describe('invalidateByPath', () => {
  it('invalidates the `Location` of a streamed write when it ends, too', async () => {
    const { server, open } = await setupBlog({ plugins: [invalidateByPath()] });
    const client = open();
    server.handler = ({ method, response, count }) =>
      method === 'GET' ? count : void response.writeHead(201, { ...SSE, location: '/answers/1' }).write('data: a\n\n');
    const messages = iterate(stream(client.Post('/chat')));
    await messages.next();
    await client.Get('/answers/1');
    server.requests[0].response.end();
    await messages.next();
    expect(await client.Get('/answers/1')).toBe(2);
  });
});
