import { describe } from 'vitest';
import { differential } from './support/differential.ts';

const { same, sameResult, intended } = differential();

const role = authRole => ({ meta: { authRole } });

/** An app whose token has expired. `kind` says how it finds that out. */
const appOf = (
  world,
  kind,
  { isRefused = token => token === 'old', refreshUrl = '/refresh', onComplete, ...options } = {},
) => {
  const session = { token: 'old', refreshCount: 0 };
  world.serve = ({ path, count, headers }) => {
    const token = headers.get('authorization');
    if (path === '/down') return new TypeError('no network');
    if (path === '/refresh' || !isRefused(token)) return { path, count, token };
    return kind === 'onError' ? new Error('status 401') : new Response('{}', { status: 401 });
  };
  const handler = async () => {
    session.refreshCount++;
    session.token = `new ${(await alova.Post(refreshUrl, {}, role('refreshToken'))).count}`;
  };
  const given = { assignToken: method => void (method.config.headers.authorization = session.token), ...options };
  const auth = {
    client: () =>
      world.createClientTokenAuthentication({
        refreshToken: { isExpired: () => session.token === 'old', handler, ...options.refresher },
        ...given,
      }),
    onSuccess: () =>
      world.createServerTokenAuthentication({
        refreshTokenOnSuccess: { isExpired: ({ status }) => status === 401, handler },
        ...given,
      }),
    onError: () =>
      world.createServerTokenAuthentication({
        refreshTokenOnError: { isExpired: ({ message }) => message === 'status 401', handler },
        ...given,
      }),
  }[kind]();
  const alova = world.create({
    beforeRequest: auth.onAuthRequired(method =>
      world.log('before', method, method.config.name, method.config.headers.authorization),
    ),
    responded: auth.onResponseRefreshToken({
      onSuccess(response) {
        if (!response.ok) throw new Error(`status ${response.status}`);
        return response.json();
      },
      onError: error => Promise.reject(error),
      onComplete,
    }),
  });
  return { alova, auth, session };
};

describe.each(['client', 'onSuccess', 'onError'])('token authentication (%s)', kind => {
  same('refreshes, and transforms the answer once', world => {
    const { alova } = appOf(world, kind);
    return world.outcome(alova.Get('/a', { name: 'a', transform: data => [data] }));
  });

  sameResult('refreshes once for all, and lists those that wait', async world => {
    const { alova, auth, session } = appOf(world, kind, { refreshUrl: '/refresh?ms=50' });
    const first = alova.Get('/a').send();
    await world.pass(30);
    const all = Promise.all([first, alova.Post('/b', { id: 1 }).send()]);
    await world.pass(5);
    const waiting = auth.waitingList.map(({ method }) => method);
    return [waiting, await world.outcome(all), session, auth.waitingList.length];
  });

  same('tells the roles apart, by their usual marks and by others', async world => {
    const note = name => (response, method) => world.log(name, response.status, method);
    const { alova, session } = appOf(world, kind, {
      visitorMeta: { kind: /^open/, isPublic: true },
      login: note('login'),
      logout: { handler: note('logout'), metaMatches: { kind: 'out' } },
    });
    session.token = 'good';
    const answers = [];
    for (const meta of [
      { kind: 'opened' },
      { isPublic: true },
      { authRole: null },
      { authRole: 'login' },
      { kind: 'out' },
      { authRole: 'logout' },
    ])
      answers.push(await world.outcome(alova.Post('/a', {}, { meta }), 30));
    return answers;
  });

  sameResult('hits the cache with a write that was sent again', async world => {
    const { alova } = appOf(world, kind);
    const write = alova.Post('/write', {}, { name: 'write' });
    const reads = ['write', write].map((hitSource, index) => alova.Get(`/${index}`, { hitSource, ...role(null) }));
    for (const method of [...reads, write, ...reads]) await world.outcome(method);
    return world.requests;
  });

  intended(
    'A token refresh that fails',
    async world => {
      const { alova } = appOf(world, kind, { refreshUrl: '/down?ms=50' });
      const first = world.outcome(alova.Get('/a'), 30);
      await first;
      return world.outcome(alova.Get('/b'));
    },
    { alova: 'pending', reqwell: { failed: 'error no network' } },
  );
});

describe.each(['onSuccess', 'onError'])('a refusal (%s)', kind => {
  intended(
    'A token that is refused again',
    async world => {
      const { alova, session } = appOf(world, kind, { isRefused: () => session.refreshCount < 4 });
      const answer = await world.outcome(alova.Get('/a'), 250);
      return [answer.failed ?? 'answered', session.refreshCount];
    },
    { alova: ['answered', 4], reqwell: ['error status 401', 1] },
  );

  intended(
    'A late 401 for the old token',
    async world => {
      const { alova, session } = appOf(world, kind);
      await world.outcome(Promise.all([alova.Get('/a'), alova.Get('/b?ms=70')]), 200);
      return session.refreshCount;
    },
    { alova: 2, reqwell: 1 },
  );
});

sameResult('caches only the transformed answer to a read that was sent again', async world => {
  const { alova } = appOf(world, 'onSuccess');
  const read = () => world.outcome(alova.Get('/a', { name: 'a', transform: data => [data.path] }));
  return [await read(), await read()];
});

sameResult('tells onComplete', async world => {
  const completed = [];
  await world.outcome(appOf(world, 'onSuccess', { onComplete: method => completed.push(method) }).alova.Get('/a'));
  return completed;
});

intended(
  'A failure with no `onError`',
  ({ create, createServerTokenAuthentication, outcome }) => {
    const { onResponseRefreshToken } = createServerTokenAuthentication({});
    return outcome(create({ responded: onResponseRefreshToken() }).Get('/down'));
  },
  { alova: null, reqwell: { failed: 'error no network' } },
);

describe.each(['onSuccess', 'onError'])('the second send after a refresh (%s)', kind => {
  sameResult('is shared by those who shared the first', async world => {
    const { alova } = appOf(world, kind);
    const methods = [1, 2].flatMap(() => [alova.Post('/orders', { id: 1 }), alova.Get('/a')]);
    return [await world.outcome(Promise.all(methods), 150), world.requests.toSorted()];
  });

  intended(
    'A request that is aborted during a refresh',
    async world => {
      const method = appOf(world, kind).alova.Post('/orders');
      await world.outcome(method, 30);
      await world.outcome(method.abort());
      return world.requests.filter(request => request.includes('orders')).length;
    },
    { alova: 2, reqwell: 1 },
  );
});

intended(
  'The second send after a refresh',
  async ({ create, createServerTokenAuthentication, outcome, requests }) => {
    const isExpired = () => requests.length === 1;
    const auth = createServerTokenAuthentication({ refreshTokenOnSuccess: { isExpired, handler() {} } });
    const beforeRequest = auth.onAuthRequired(method => void (method.url = `/api${method.url}`));
    await outcome(create({ beforeRequest, responded: auth.onResponseRefreshToken() }).Get('/a'));
    return requests.at(-1);
  },
  { alova: 'GET /api/api/a', reqwell: 'GET /api/a' },
);
