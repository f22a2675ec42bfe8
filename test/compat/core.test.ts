import { describe } from 'vitest';
import { muteConsole } from '../support/setup.ts';
import { differential, inTurn } from './support/differential.ts';

const { same, intended } = differential();

describe('methods', () => {
  same('have their fields', ({ create, Method }) => {
    const alova = create({ baseURL: '/api', timeout: 50, id: 7 });
    const method = alova.Post('/a', { id: 1 }, { params: { on: 1 }, headers: { n: 1 }, meta: { m: 1 }, extra: 1 });
    const { type, url, baseURL, data, meta, context, config } = method;
    const { params, headers, timeout, shareRequest, extra } = config;
    return [
      type,
      url,
      baseURL,
      data,
      meta,
      params,
      headers,
      timeout,
      shareRequest,
      extra,
      alova.id,
      context === alova,
      method instanceof Method,
    ];
  });

  same('are made by each verb and by Request', world => {
    const alova = world.create();
    const reads = ['Get', 'Head', 'Options'].map(verb => alova[verb]('/a', { params: { verb } }));
    const writes = ['Post', 'Put', 'Patch', 'Delete'].map(verb => alova[verb]('/a', { verb }));
    return inTurn(
      world,
      ...reads,
      ...writes,
      alova.Request({ url: '/a' }),
      alova.Request({ url: '/a', method: 'PUT', data: [1] }),
    );
  });

  same('are made by new Method', async world => {
    const alova = world.create({ baseURL: '/api' });
    const read = new world.Method('GET', alova, '/a', { params: { ids: [1, 2] }, transform: ({ count }) => count });
    const controlled = new world.Method('GET', alova, '/b', { cacheFor: () => 'given' });
    read.setName('read');
    const results = await inTurn(world, read, read, controlled, new world.Method('POST', alova, '/a', {}, { id: 1 }));
    return [results, alova.snapshots.match('read'), read.context === alova, read.generateKey() === read.key];
  });

  same('send what their body and params hold by then', async world => {
    const [form, params] = [{ title: '' }, { page: 1 }];
    const method = world.create().Post('/a', form, { params });
    Object.assign(form, { title: 'typed' });
    Object.assign(params, { page: 2 });
    return inTurn(world, method);
  });

  for (const baseURL of ['http://localhost/api', '/api/', '/', undefined]) {
    same(`join any path to the baseURL ${baseURL}`, world => {
      const alova = world.create({ baseURL });
      const urls = ['//users/1', '?on=1', 'a', 'HTTP://localhost/a'];
      return inTurn(world, ...urls.map(url => alova.Get(url, { params: { id: 1 } })));
    });
  }

  intended(
    'A URL with a fragment, or a `blob:` one',
    async world => {
      const alova = world.create({ baseURL: '/api' });
      await inTurn(world, alova.Get('/a#top', { params: { id: 1 } }), alova.Get('blob:1'), alova.Get('data:,a'));
      return world.requests;
    },
    {
      alova: ['GET /api/a#top?id=1', 'GET /api/blob:1', 'GET /api/data:,a'],
      reqwell: ['GET /api/a?id=1', 'GET blob:1', 'GET data:,a'],
    },
  );

  same("keep their timeout when the client's changes", async world => {
    const alova = world.create();
    const method = alova.Get('/a');
    alova.options.timeout = 5;
    return inTurn(world, method);
  });

  same('take a key', world => {
    const alova = world.create();
    const methods = ['/a', '/b'].map(url => Object.assign(alova.Get(url), { key: 'one' }));
    return inTurn(world, ...methods);
  });

  same('generate a key from the request', ({ create }) => {
    const [one, same, other] = [1, 1, 2].map(id => create().Get('/a', { params: { id } }));
    one.key = 'custom';
    return [one.generateKey() === same.key, one.generateKey() === other.key, one.key];
  });

  same("use the app's own generateKey", world => {
    const alova = world.create();
    const { generateKey } = world.Method.prototype;
    world.onEnd(() => (world.Method.prototype.generateKey = generateKey));
    world.Method.prototype.generateKey = function () {
      return this.url;
    };
    return inTurn(world, ...[1, 2].map(id => alova.Get('/a', { params: { id } })));
  });

  same('are found among the snapshots', async world => {
    const alova = world.create();
    await inTurn(world, ...['list', 'list', 'listing', 'other'].map((name, id) => alova.Get(`/${id}`, { name })));
    const last = { name: /^list/, filter: (_method, index, all) => index === all.length - 1 };
    const { snapshots } = alova;
    return [
      snapshots.match('list'),
      snapshots.match(/^list/),
      snapshots.match(last),
      snapshots.match('list', false),
      snapshots.match('none'),
    ];
  });

  same('are aborted', async ({ create, pass, outcome }) => {
    const method = create().Get('/a');
    const sent = method.send().catch(() => 'rejected');
    await pass(10);
    const { abort } = method;
    abort();
    return outcome(sent);
  });

  same('time out', ({ create, outcome }) =>
    outcome(
      create({ timeout: 10 })
        .Get('/a')
        .catch(error => error.message.includes('network timeout')),
    ),
  );

  intended('Errors for a timeout or an abort', ({ create, outcome }) => outcome(create({ timeout: 10 }).Get('/a')), {
    alova: { failed: 'error fetchError: network timeout' },
    reqwell: { failed: 'error GET /a: network timeout' },
  });
});

describe('interceptors', () => {
  const logging = ({ create, log }, { onError = error => Promise.reject(error), ...options } = {}) =>
    create({
      async beforeRequest(method) {
        log('beforeRequest', method, method.meta);
        method.config.params.token = await Promise.resolve('secret');
        method.startedAt = 1;
      },
      responded: {
        onSuccess(response, method) {
          log('onSuccess', response.status, method, method.startedAt, method.config.name);
          return response.ok ? response.json() : Promise.reject(new Error('refused'));
        },
        onError: (error, method) => (log('onError', error, error.name, method), onError(error)),
        onComplete: method => log('onComplete', method),
      },
      ...options,
    });

  same('run in order, for the cache too', world => {
    const transform = (data, headers) => (world.log('transform', headers.get('content-type')), data.count);
    const method = logging(world).Get('/a', { transform, meta: { id: 1 }, name: 'a' });
    return inTurn(world, method, method).then(results => [results, method.config.params]);
  });

  same('keep a failure of onSuccess from onError', world => inTurn(world, logging(world).Post('/a?failures=1')));

  same("hand onError the adapter's error", world => inTurn(world, logging(world).Get('/down')));

  for (const fallback of ['fallback', undefined])
    same(`recover with ${fallback}`, world => {
      const method = logging(world, { onError: () => fallback }).Get('/down', { transform: data => [data] });
      return inTurn(world, method, method);
    });

  same('send nothing if beforeRequest throws', world =>
    inTurn(world, world.create({ beforeRequest: () => Promise.reject(new Error('no')) }).Get('/a')),
  );

  same('let beforeRequest change the request', world => {
    const beforeRequest = method =>
      Object.assign(method, { baseURL: '/v2', url: '/b', data: { wrapped: method.data } });
    return inTurn(world, world.create({ beforeRequest: method => void beforeRequest(method) }).Post('/a', { id: 1 }));
  });

  intended(
    'An event handler that throws',
    world => {
      muteConsole();
      const onComplete = () => {
        throw new Error('mine');
      };
      return world.outcome(world.create({ responded: { onSuccess: () => 'answer', onComplete } }).Get('/a'));
    },
    { alova: { failed: 'error mine' }, reqwell: 'answer' },
  );

  same('may take the params away, and end a header with a line break', world => {
    world.serve = ({ headers }) => headers.get('token');
    const beforeRequest = ({ config }) => Object.assign(config, { params: undefined, headers: { token: 'a\n' } });
    return inTurn(world, world.create({ beforeRequest }).Get('/a', { params: { id: 1 } }));
  });

  same('know in onComplete that the cache has answered', async world => {
    const seen = [];
    const alova = world.create({
      responded: { onSuccess: () => 1, onComplete: method => seen.push(method.fromCache) },
    });
    await inTurn(world, alova.Get('/a'), alova.Get('/a'));
    return Boolean(seen[1]);
  });

  same('see one object for one send', async world => {
    const seen = new Set();
    await inTurn(
      world,
      world
        .create({ beforeRequest: method => void seen.add(method), responded: (_raw, method) => seen.add(method) })
        .Get('/a'),
    );
    return seen.size;
  });

  same('can be set later', world => {
    const alova = world.create();
    Object.assign(alova.options, { baseURL: '/late', responded: response => response.status });
    return inTurn(world, alova.Get('/a'));
  });

  for (const how of ['the same method', 'a new one'])
    same(`send again from responded, with ${how}`, world => {
      const again = method => (how === 'a new one' ? alova.Get(method.url) : method.send());
      const alova = world.create({ responded: (response, method) => (response.ok ? response.json() : again(method)) });
      return world.outcome(alova.Get('/a?failures=1'));
    });

  same('leave the raw response as the data, whatever its status', async ({ create, outcome }) => {
    const alova = create({ responded: undefined });
    const [first, second] = [await outcome(alova.Get('/a?failures=1')), await outcome(alova.Get('/a?failures=1'))];
    return [first instanceof Response, first.status, first === second, await first.json()];
  });

  intended(
    'A cached raw response',
    async ({ create, outcome }) => {
      const read = create({ responded: undefined }).Get('/a');
      const count = () =>
        outcome(
          read
            .then(response => response.json())
            .then(
              data => data.count,
              () => 'unreadable',
            ),
        );
      return [await count(), await count()];
    },
    { alova: [1, 'unreadable'], reqwell: [1, 1] },
  );

  intended(
    '`method.abort()`',
    async world => {
      const method = logging(world).Get('/a');
      method.catch(() => {});
      await world.pass(10);
      method.abort();
      await world.pass();
      return world.happened().includes('onError');
    },
    { alova: true, reqwell: false },
  );
});

describe('sharing', () => {
  const twice = (world, make) => world.outcome(Promise.all([make(0), make(1)]));

  for (const verb of ['Get', 'Post'])
    for (const shareRequest of [true, false])
      same(`of ${verb} with shareRequest ${shareRequest}`, world => {
        const alova = world.create({ shareRequest });
        return twice(world, () => alova[verb]('/a'));
      });

  same('is turned off by a method', world => {
    const alova = world.create();
    return twice(world, () => alova.Post('/a', {}, { shareRequest: false }));
  });

  same('leaves out forms', world => {
    const alova = world.create();
    return twice(world, () => alova.Post('/a', new FormData()));
  });

  same('gives each caller a raw response to read', world => {
    const alova = world.create({ responded: undefined });
    return twice(world, () => alova.Post('/a', { id: 1 }).then(response => response.json()));
  });

  same('runs responded and transform for each caller', world => {
    const alova = world.create({ responded: async (response, { meta }) => (await response.json())[meta.field] });
    return twice(world, index =>
      alova.Get('/a', { meta: { field: ['path', 'count'][index] }, transform: data => [index, data] }),
    );
  });

  same('passes a failure to all', world => {
    const alova = world.create();
    return twice(world, () => alova.Get('/down').catch(error => error));
  });

  intended(
    'Aborting a shared request',
    async ({ create, pass, outcome }) => {
      const alova = create();
      const methods = [alova.Get('/a'), alova.Get('/a')];
      const sends = Promise.allSettled(methods);
      await pass(10);
      methods[0].abort();
      return (await outcome(sends)).map(({ status }) => status);
    },
    { alova: ['rejected', 'rejected'], reqwell: ['rejected', 'fulfilled'] },
  );

  intended(
    'Credentials',
    async world => {
      let user;
      const alova = world.create({ beforeRequest: ({ config }) => void (config.headers.Authorization = user) });
      for (user of ['one', 'other']) await inTurn(world, alova.Get('/me'));
      return world.requests.length;
    },
    { alova: 1, reqwell: 2 },
  );
});

same("responded can leave a note in its method's meta", async ({ create, outcome }) => {
  const responded = (response, { meta }) => (meta.status = response.status);
  const method = create({ responded }).Get('/a', { meta: {} });
  await outcome(method);
  return method.meta;
});
