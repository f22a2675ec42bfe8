import { createClient, queryCache } from 'reqwell';
import { invalidateByPath, sync } from 'reqwell/plugins';
import { describe, expect, it } from 'vitest';
import { Reply, until } from '../support/server.ts';
import { muteConsole, setup } from '../support/setup.ts';

const PATHS = [
  '/',
  '/todos',
  '/todos?page=2',
  '/todos/1',
  '/todos/1/tags',
  '/todos/10',
  '/todos/2',
  '/users',
  '/stats',
];

/** Gives a function that makes a write, and says which of the paths it has invalidated by the time it settles. */
const setupPaths = async (options?, answer = () => ({}), clientOptions = {}) => {
  const { client, server } = await setup({ plugins: [invalidateByPath(options)], ...clientOptions }, request =>
    request.method === 'GET' ? request.count : answer(request),
  );
  const hitBy = async (write, paths = PATHS) => {
    await Promise.all(paths.map(path => client.Get(path)));
    await write.result();
    const cached = await Promise.all(paths.map(path => queryCache(client.Get(path))));
    return paths.filter((_path, index) => cached[index] === undefined);
  };
  return { client, server, hitBy };
};

const ABOVE = ['/', '/todos', '/todos?page=2'];

describe('invalidateByPath', () => {
  it.each([
    ['Post', '/todos', ABOVE],
    ['Post', '/todos/1', [...ABOVE, '/todos/1']],
    ['Put', '/todos/1', [...ABOVE, '/todos/1', '/todos/1/tags']],
    ['Patch', 'todos/%31/?draft=1#top', [...ABOVE, '/todos/1', '/todos/1/tags']],
    ['Put', '/todos/1%2Ftags', ABOVE],
    ['Delete', '/todos', PATHS.slice(0, 7)],
  ])('has %s %s reach its own path and those above, and below only if it replaces', async (verb, url, expected) => {
    const { client, hitBy } = await setupPaths();
    expect(await hitBy(client[verb](url))).toEqual(expected);
  });

  it('leaves all as it is after a refusal and after a read, but not after a write that may have happened', async () => {
    const { client, hitBy } = await setupPaths({}, ({ path, response }) =>
      path === '/users' ? response.destroy() : new Reply(409),
    );
    expect(await hitBy(client.Put('/todos/1'))).toEqual([]);
    expect(await hitBy(client.Get('/todos/3'))).toEqual([]);
    expect(await hitBy(client.Put('/users'))).toEqual(['/', '/users']);
  });

  it.each([
    ['location', () => '/todos/2', true],
    ['content-location', () => '../todos/2?v=1', true],
    ['location', host => `http://${host}/todos/2`, true],
    ['location', () => 'http://elsewhere.invalid/todos/2', false],
    ['location', () => '//elsewhere.invalid/todos/2', false],
  ])('counts a %s on its own origin as written', async (header, location, counts) => {
    const { client, hitBy } = await setupPaths(
      {},
      ({ headers }) => new Reply(201, {}, { [header]: location(headers.host) }),
    );
    expect(await hitBy(client.Post('/jobs/run'))).toEqual(counts ? [...ABOVE, '/todos/2'] : ['/']);
  });

  it('counts where a redirect has led', async () => {
    const { client, hitBy } = await setupPaths({}, () => new Reply(303, '', { location: '/users' }));
    expect(await hitBy(client.Post('/jobs'))).toEqual(['/', '/users']);
  });

  it('maps a write to further paths, or to none', async () => {
    const paths = ({ url }, own) => ({ '/users': [...own, '/stats'], '/todos': [] })[url];
    const { client, hitBy } = await setupPaths({ paths });
    expect(await hitBy(client.Post('/users'))).toEqual(['/', '/users', '/stats']);
    expect(await hitBy(client.Post('/todos'))).toEqual([]);
    expect(await hitBy(client.Post('/stats'))).toEqual(['/', '/stats']);
  });

  it('reports a `paths` that fails, and goes by the own paths', async () => {
    const errors = muteConsole();
    const { client, hitBy } = await setupPaths({ paths: async () => [] });
    expect(await hitBy(client.Post('/users'))).toEqual(['/', '/users']);
    expect(`${errors.mock.calls[0]}`).toContain('`paths` must give an array');
  });

  it('goes by the address before and after beforeRequest', async () => {
    const beforeRequest = method => void (method.url = method.url.replace('/me', '/users/7'));
    const { client, hitBy } = await setupPaths({}, undefined, { beforeRequest });
    expect(await hitBy(client.Put('/users/7'), ['/me', '/stats'])).toEqual(['/me']);
    expect(await hitBy(client.Put('/me'), ['/users/7', '/stats'])).toEqual(['/users/7']);
  });

  it('reaches the same address in a client with another base URL, and no other origin', async () => {
    const { client, server } = await setupPaths();
    const nested = createClient({ baseURL: `${server.url}/todos`, plugins: [invalidateByPath()] });
    const { client: elsewhere } = await setupPaths();
    const reads = [nested.Get('/1'), nested.Get('/2'), elsewhere.Get('/todos/1')];
    await Promise.all(reads);
    await client.Put('/todos/1');
    expect(await Promise.all(reads)).toEqual([2, 1, 1]);
  });

  it('does not keep a read that was under way', async () => {
    const { client, server } = await setupPaths();
    server.hold(({ method }) => method === 'GET');
    const slow = client.Get('/todos').send();
    await server.request(1);
    await client.Post('/todos');
    server.resume();
    expect([await slow, await client.Get('/todos')]).toEqual([1, 2]);
  });

  it('reaches a store after a reload', async () => {
    const options = { l2Cache: new Map(), cacheFor: { GET: { mode: 'restore' } } };
    const { client, server } = await setupPaths({}, undefined, options);
    const reload = () => createClient({ ...options, baseURL: server.url, plugins: [invalidateByPath()] });
    await Promise.all([client.Get('/todos'), client.Get('/users')]);
    await reload().Put('/todos/1');
    expect(await Promise.all([reload().Get('/todos'), reload().Get('/users')])).toEqual([2, 1]);
  });

  it('tells other tabs', async () => {
    const { client, server } = await setup({ id: 'paths', plugins: [invalidateByPath(), sync()] });
    // With another base URL, so that only the channel can reach it.
    const tab = createClient({ id: 'paths', baseURL: `${server.url}/tab`, plugins: [invalidateByPath(), sync()] });
    await Promise.all([tab.Get('/todos'), tab.Get('/users')]);
    await client.Put('/todos/1');
    await until(async () => expect(await queryCache(tab.Get('/todos'))).toBeUndefined());
    expect(await queryCache(tab.Get('/users'))).toEqual({ count: 1 });
  });
});
