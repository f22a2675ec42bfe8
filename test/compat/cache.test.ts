import { describe } from 'vitest';
import { differential, inTurn } from './support/differential.ts';

const { same, intended } = differential();

const mapStore = () => {
  const map = new Map();
  return {
    get: key => map.get(key),
    set: (key, value) => map.set(key, value),
    remove: key => map.delete(key),
    clear: () => map.clear(),
  };
};

describe('the cache', () => {
  const POLICIES = {
    'a time': () => 100,
    zero: () => 0,
    null: () => null,
    undefined: () => undefined,
    Infinity: () => Infinity,
    'a date': () => new Date(Date.now() + 130),
    'a policy': () => ({ mode: 'memory', expire: 100 }),
    'a policy with no expire': () => ({ mode: 'memory' }),
    'an expire function': () => ({
      expire: ({ method, mode }) => (method.url === '/a' && mode === 'memory' ? 100 : 0),
    }),
  };

  for (const [name, policy] of Object.entries(POLICIES))
    same(`follows ${name}`, async world => {
      const method = world.create().Get('/a', { cacheFor: policy() });
      const early = await inTurn(world, method, method);
      await world.pass(120);
      return [early, await inTurn(world, method)];
    });

  for (const cacheFor of [null, { POST: 1000 }, { GET: { mode: 'memory', expire: 1000 } }, { GET: 0 }])
    same(`follows the client's ${JSON.stringify(cacheFor)}`, world => {
      const alova = world.create({ cacheFor });
      return inTurn(world, alova.Get('/a'), alova.Get('/a'), alova.Post('/a', {}), alova.Post('/a', {}));
    });

  same('is passed by with force', async world => {
    const method = world.create().Get('/a');
    return [await inTurn(world, method), await world.outcome(method.send(true)), await inTurn(world, method)];
  });

  same('tells apart params that are written alike', world => {
    const alova = world.create();
    return inTurn(
      world,
      ...[{ id: 1 }, { id: 2 }, null, undefined].map(filter => alova.Get('/a', { params: { filter } })),
    );
  });

  same('restores from L2 under the same id and tag', world => {
    const read = (id, tag) => world.create({ id }).Get('/a', { cacheFor: { mode: 'restore', expire: 9000, tag } });
    return inTurn(world, read('app', 'v1'), read('app', 'v1'), read('other', 'v1'), read('app', 'v2'));
  });

  same('has a lifetime for each level', async world => {
    const expire = ({ mode }) => (mode === 'memory' ? 50 : 200);
    const method = world.create({ l2Cache: mapStore() }).Get('/a', { cacheFor: { mode: 'restore', expire } });
    await inTurn(world, method);
    await world.pass(70);
    const restored = await inTurn(world, method);
    await world.pass(200);
    return [restored, await inTurn(world, method)];
  });

  same("lives in the app's own L1", async world => {
    const alova = world.create({ l1Cache: mapStore() });
    const before = await inTurn(world, alova.Get('/a'), alova.Get('/a'), alova.Get('/b', { cacheFor: () => 1 }));
    alova.l1Cache.clear();
    return [before, await inTurn(world, alova.Get('/a'))];
  });

  same("offers its stores for the app's own keys", async world => {
    const alova = world.create();
    await inTurn(world, alova.Get('/a'));
    const values = [alova.l1Cache, alova.l2Cache].map(store => {
      store.set('mine', { id: 1 });
      const value = store.get('mine');
      store.remove('mine');
      return [value, store.get('mine')];
    });
    alova.l1Cache.clear();
    return [values, await inTurn(world, alova.Get('/a'))];
  });

  for (const levels of [['l1Cache'], ['l2Cache'], ['l2Cache', 'l1Cache']]) {
    same(`clears ${levels.join(' and ')} alone`, async world => {
      const alova = world.create();
      const methods = [alova.Get('/a'), alova.Get('/b', { cacheFor: { mode: 'restore', expire: 9000 } })];
      await inTurn(world, ...methods);
      for (const level of levels) await alova[level].clear();
      return [await world.queryCache(methods[1], { policy: 'l2' }), await inTurn(world, ...methods)];
    });
  }

  intended(
    'Which reads the cache answers',
    async world => {
      const alova = world.create();
      const params = { page: 1, size: 1 };
      const edited = alova.Get('/a', { params });
      await inTurn(world, edited);
      const others = await inTurn(world, alova.Get('/a', { params: { size: 1, page: 1 } }));
      others.push(...(await inTurn(world, alova.Get('/a', { params, cacheFor: 0 }))));
      params.page++;
      return [...others, ...(await inTurn(world, edited))].map(([, fromCache]) => fromCache);
    },
    { alova: [false, true, true], reqwell: [true, false, false] },
  );

  same('is set, queried and invalidated', async ({ setCache, queryCache, invalidateCache, ...world }) => {
    const alova = world.create();
    const [one, other] = ['/a', '/b'].map(url => alova.Get(url, { cacheFor: { mode: 'restore', expire: 9000 } }));
    const state = () => Promise.all([queryCache(one), queryCache(other), queryCache(one, { policy: 'l2' })]);
    await setCache([one, other], { id: 1 });
    world.log(await state());
    await setCache(one, ({ id }) => ({ id: id + 1 }), { policy: 'l1' });
    world.log(await state(), await inTurn(world, one));
    await invalidateCache([one]);
    world.log(await state());
    await invalidateCache();
    return state();
  });

  same('is controlled by a function', async world => {
    let given;
    const method = world.create().Get('/a', { cacheFor: async () => given, transform: data => data.count });
    for (given of [undefined, undefined, { id: 1 }, null, undefined]) world.log(await inTurn(world, method));
  });

  same('tells the cacheLogger', world => {
    const alova = world.create({ cacheLogger: (...details) => world.log('hit', details) });
    const methods = [1000, { mode: 'restore', expire: 1000, tag: 'v1' }, () => 'given'].map((cacheFor, id) =>
      alova.Get(`/${id}`, { cacheFor }),
    );
    return inTurn(world, ...methods, ...methods);
  });

  intended(
    '`cacheFor` as a function',
    async ({ create, outcome, queryCache }) => {
      const method = create().Get('/a', { cacheFor: () => 'given' });
      return [await queryCache(method), await outcome(method.send(true))];
    },
    { alova: ['given', 'given'], reqwell: [null, { path: '/a', count: 1 }] },
  );

  intended(
    'Editing an answer',
    async world => {
      const method = world.create().Get('/a');
      await inTurn(world, method);
      (await world.outcome(method)).count = 'edited';
      return (await world.outcome(method)).count;
    },
    { alova: 'edited', reqwell: 1 },
  );
});

describe('hitSource', () => {
  const write = (alova, url = '/edit') => alova.Post(url, {}, { name: 'edit-todo' });
  const SOURCES = {
    name: () => 'edit-todo',
    pattern: () => /^edit/,
    method: write,
    list: () => ['other', /todo$/],
    stranger: () => 'other',
  };

  for (const [kind, sourceFor] of Object.entries(SOURCES))
    same(`is a ${kind}`, world => {
      const alova = world.create();
      const read = alova.Get('/a', { hitSource: sourceFor(alova) });
      return inTurn(world, read, write(alova), read);
    });

  for (const autoHitCache of ['global', 'self', 'close'])
    same(`reaches as far as autoHitCache ${autoHitCache} says`, world => {
      const responded = (response, { config }) => (world.log(config.name), response.json());
      const [own, other] = [world.create({ responded }), world.create()];
      const reads = [
        own.Get('/a', { hitSource: 'edit-todo' }),
        own.Get('/b', { hitSource: write(own) }),
        other.Get('/c', { hitSource: /edit/ }),
      ];
      world.globalConfig({ autoHitCache });
      return inTurn(world, ...reads, write(own), ...reads);
    });

  for (const autoHitCache of ['self', 'close'])
    same(`is hit by hand as far as autoHitCache ${autoHitCache} says`, async world => {
      const clients = [world.create(), world.create()];
      const reads = clients.map((client, index) => client.Get(`/${index}`, { hitSource: 'edit-todo' }));
      world.globalConfig({ autoHitCache });
      await inTurn(world, ...reads);
      await world.hitCacheBySource(write(clients[0]));
      return inTurn(world, ...reads);
    });

  same('is hit by hand', async world => {
    const alova = world.create();
    const read = alova.Get('/a', { hitSource: 'edit-todo' });
    await inTurn(world, read);
    await world.hitCacheBySource(write(alova));
    return inTurn(world, read);
  });

  intended(
    '`hitSource` after a write that failed',
    async world => {
      const alova = world.create();
      const read = alova.Get('/a', { hitSource: 'edit-todo' });
      return (await inTurn(world, read, write(alova, '/down'), read))[2][0].count;
    },
    { alova: 1, reqwell: 2 },
  );

  intended(
    'A read that a write overtakes',
    async world => {
      const alova = world.create();
      const read = alova.Get('/a?ms=60', { hitSource: 'edit-todo' });
      await world.outcome(Promise.all([read, write(alova)]));
      return (await world.outcome(read)).count;
    },
    { alova: 1, reqwell: 2 },
  );
});
