import { createClient } from 'reqwell';
import { auth, throttle } from 'reqwell/plugins';
import { describe, expect, it } from 'vitest';
import { Reply, startServer } from '../support/server.ts';
import { failureOf, quiet, setup } from '../support/setup.ts';

const echo = ({ headers }) => headers.authorization ?? headers['x-session'] ?? 'none';

/** A client whose token has expired. */
const setupExpired = async ({ plugins = [], ...options } = {}) => {
  const session = { token: 'old', valid: 'new', refreshStatus: 200 };
  const refresh = async () => (session.token = await client.Post('/refresh', {}, { meta: { auth: false } }));
  const { client, server } = await setup(
    { plugins: [...plugins, auth({ token: async () => session.token, refresh })], ...options },
    ({ path, headers }) => {
      if (path === '/refresh') return session.refreshStatus === 200 ? 'new' : new Reply(session.refreshStatus);
      return headers.authorization === `Bearer ${session.valid}` ? path : new Reply(401);
    },
  );
  return { client, server, session, refreshes: () => server.count('/refresh', 'POST') };
};

const paths = count => Array.from({ length: count }, (_item, index) => `/${index}`);

describe('auth', () => {
  it.each([
    [{ token: 't' }, 'Bearer t'],
    [{ token: async () => 't', scheme: 'Token' }, 'Token t'],
    [{ token: () => null }, 'none'],
    [{ token: 't', header: 'X-Session', scheme: null }, 't'],
    [
      { basic: { username: 'Zoë', password: async () => '密:码' } },
      `Basic ${Buffer.from('Zoë:密:码').toString('base64')}`,
    ],
  ])('sends %o as %s', async (options, expected) => {
    const { client } = await setup({ plugins: [auth(options)] }, echo);
    expect(await client.Get('/')).toBe(expected);
  });

  it("never gives one token's answer to another, whatever the header", async () => {
    let token = 'a';
    const { client } = await setup({ plugins: [auth({ token: () => token, header: 'X-Session' })] }, echo);
    await client.Get('/');
    token = 'b';
    expect(await client.Get('/')).toBe('Bearer b');
  });

  it('sends credentials only to its own origin and those listed', async () => {
    const [listed, other] = [await startServer(echo), await startServer(echo)];
    const { client, server } = await setup({ plugins: [auth({ token: 't', origins: [listed.url] })] }, echo);
    expect(await Promise.all([server, listed, other].map(({ url }) => client.Get(url)))).toEqual([
      'Bearer t',
      'Bearer t',
      'none',
    ]);
    const homeless = createClient({ plugins: [auth({ token: 't' })] });
    expect((await failureOf(homeless.Get(other.url))).message).toContain('Set baseURL, or list origins');
  });

  it('refreshes once for 100 requests, and replays each once', async () => {
    const { client, server, refreshes } = await setupExpired();
    expect(await Promise.all(paths(100).map(path => client.Get(path)))).toEqual(paths(100));
    expect([refreshes(), server.requests.length]).toEqual([1, 201]);
  });

  it('replays a shared request once for all, and caches its answer', async () => {
    const { client, server } = await setupExpired();
    await Promise.all(paths(20).map(() => client.Get('/a')));
    await client.Get('/a');
    expect(server.urls()).toEqual(['/a', '/refresh', '/a']);
  });

  it('does not refresh again for a 401 that arrives late', async () => {
    const { client, server, refreshes } = await setupExpired();
    server.hold(({ path }) => path === '/slow');
    const slow = client.Get('/slow').send();
    await server.request(1);
    await client.Get('/quick');
    server.resume();
    expect([await slow, refreshes()]).toEqual(['/slow', 1]);
  });

  it('holds back a request that starts during the refresh', async () => {
    const { client, server } = await setupExpired();
    server.hold(({ path }) => path === '/refresh');
    const first = client.Get('/first').send();
    await server.request(2);
    const second = client.Get('/second').send();
    await quiet();
    server.resume();
    await Promise.all([first, second]);
    expect(server.count('/second')).toBe(1);
  });

  it('rejects every waiter when the refresh fails, and tries again later', async () => {
    const { client, session, refreshes } = await setupExpired();
    session.refreshStatus = 403;
    const errors = await Promise.all(paths(20).map(path => failureOf(client.Get(path))));
    expect([new Set(errors).size, errors[0].status, refreshes()]).toEqual([1, 403, 1]);
    session.refreshStatus = 200;
    expect(await client.Get('/a')).toBe('/a');
  });

  it('gives up on a second 401', async () => {
    const { client, server, session } = await setupExpired();
    session.valid = 'other';
    expect((await failureOf(client.Get('/a'))).status).toBe(401);
    expect(server.urls()).toEqual(['/a', '/refresh', '/a']);
  });

  it.each(['identity', 'clear'])("does not replay one user's write as another's, as told by %s", async sign => {
    let user = 'ada';
    const { client, server, session } = await setupExpired({ identity: () => user });
    server.hold();
    const failure = failureOf(client.Post('/a'));
    await server.request(1);
    if (sign === 'clear') await client.clear();
    else user = 'bob';
    session.token = 'new';
    server.resume();
    expect([(await failure).status, server.urls()]).toEqual([401, ['/a']]);
  });

  it('gets its refresh through a full throttle', async () => {
    const { client } = await setupExpired({ plugins: [throttle({ concurrency: 1 })] });
    expect(await Promise.all(paths(3).map(path => client.Get(path)))).toEqual(paths(3));
  });
});
