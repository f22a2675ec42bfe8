const QUIET = { events: [], hasFrames: false };

/** Mounts `useRequest` for a list that holds the number of its request. */
const mountRows = (world, alova, { bind = hook => hook, config, ...options } = {}) => {
  world.serve = ({ count }) => [{ count }];
  return world.mount(() => bind(world.useRequest(() => alova.Get('/a', config), options)), QUIET);
};

const mountList = (world, alova, bind = hook => hook, options = {}) => {
  world.serve = () => ({ data: [{ id: 1 }], total: 1 });
  return world.mount(() => bind(world.usePagination(() => alova.Get('/list'), options)), QUIET);
};

const dataOf = (world, view) => world.read(view.hook.data);

export const answers = ({ alone, sameResult, intended }) => {
  for (const isCached of [false, true]) {
    sameResult(`shows what onSuccess makes of its data, cached: ${isCached}`, async world => {
      const alova = world.create();
      const views = [];
      for (const [mountOne, url, rowsOf] of [
        [bind => mountRows(world, alova, { bind }), '/a', data => data],
        [bind => mountList(world, alova, bind), '/list', ({ data }) => data],
      ]) {
        if (isCached) mountOne().unmount(await world.outcome(Promise.resolve().then(() => alova.Get(url))));
        views.push(mountOne(hook => hook.onSuccess(({ data }) => (rowsOf(data)[0].label = 'mine'))));
        await world.pass();
      }
      return views.map(view => dataOf(world, view));
    });
  }

  sameResult('shows the very data that send resolves with', async world => {
    const view = mountRows(world, world.create(), { immediate: false });
    void view.hook.send().then(rows => rows.push('mine'));
    await world.pass();
    return dataOf(world, view);
  });

  for (const cacheFor of [null, { GET: 9000 }]) {
    sameResult(`has new data for an answer that equals the last, cached: ${Boolean(cacheFor)}`, async world => {
      const alova = world.create({ cacheFor });
      const views = [mountRows(world, alova), mountList(world, alova)];
      await world.pass();
      const areNew = [];
      for (const step of [() => views[0].hook.send(), () => views[0].hook.send(), () => views[1].hook.refresh()]) {
        const before = views.map(view => dataOf(world, view));
        await world.outcome(step());
        areNew.push(views.map((view, index) => dataOf(world, view) !== before[index]));
      }
      return areNew;
    });
  }

  sameResult("gives updateState each hook's own data, and the cache the last", async world => {
    const alova = world.create();
    const middleware = async (_context, next) => [...(await next()), 'shaped'];
    const views = [mountRows(world, alova, { middleware }), mountRows(world, alova)];
    await world.pass();
    views[1].hook.update({ data: ['edited'] });
    await world.setCache(alova.Get('/a'), ['set']);
    await world.pass(5);
    for (const row of [1, 2]) {
      await world.updateState(alova.Get('/a'), rows => [...rows, row]);
      await world.pass(5);
    }
    return [views.map(view => view.shown().data), await world.queryCache(alova.Get('/a'))];
  });

  sameResult('keeps the rows that updateState leaves as they are', async world => {
    const alova = world.create();
    const view = mountRows(world, alova);
    await world.pass();
    const [row] = dataOf(world, view);
    await world.outcome(world.updateState(alova.Get('/a'), rows => [...rows, 'new']));
    return [dataOf(world, view)[0] === row, await world.updateState(alova.snapshots.match('none', false), () => 1)];
  });

  const addRow = rows => [...rows, 'new'];

  alone(
    "never caches one token's data for another",
    async world => {
      let token = 'ann';
      const alova = world.create({ beforeRequest: ({ config }) => (config.headers.Authorization = token) });
      mountRows(world, alova);
      world.serve = ({ headers }) => [headers.get('authorization')];
      await world.pass();
      token = 'bob';
      await world.outcome(alova.Get('/a'));
      await world.outcome(world.updateState(alova.Get('/a'), addRow));
      return world.outcome(alova.Get('/a'));
    },
    ['bob', 'new'],
  );

  /** Mounts a hook that shows `/1`, and is forced by its second argument. */
  const mountById = async (world, options) => {
    world.serve = ({ path }) => [path];
    const alova = world.create(options);
    const get = (id = 1) => alova.Get(`/${id}`);
    const { hook } = world.mount(() => world.useRequest(get, { force: ({ args }) => args[1], initialData: [] }), QUIET);
    await world.outcome(get(2));
    return { alova, get, hook };
  };

  alone(
    "never caches one key's data for another",
    async world => {
      const { get, hook } = await mountById(world);
      void Promise.allSettled([hook.send(2), hook.send(1, true)]);
      await world.pass(5);
      await world.outcome(world.updateState(get(1), addRow));
      return world.queryCache(get(1));
    },
    ['/1', 'new'],
  );

  for (const [change, expected] of [
    ['key', ['/1', 'new']],
    ['user', ['/1', 'new']],
    ['clear', null],
  ]) {
    alone(
      `keeps an updater that takes its time to its own data, through a ${change}`,
      async world => {
        let user = 'ann';
        const { alova, get, hook } = await mountById(world, { identity: () => user });
        const slowly = rows => new Promise(resolve => setTimeout(() => resolve(addRow(rows)), 50));
        const updated = world.updateState(get(1), slowly);
        if (change === 'user') user = 'bob';
        await world.outcome(change === 'clear' ? alova.clear() : hook.send(2));
        await world.outcome(updated);
        user = 'ann';
        return [world.read(hook.data).includes('new'), await world.queryCache(get(1))];
      },
      [false, expected],
    );
  }

  alone(
    'does not take a hook with select back to older data',
    async world => {
      const alova = world.create({ cacheFor: null });
      mountRows(world, alova);
      await world.pass();
      const view = mountRows(world, alova, { select: rows => rows });
      await world.pass();
      await world.outcome(world.updateState(alova.Get('/a'), addRow));
      return view.shown().data;
    },
    [{ count: 2 }, 'new'],
  );

  intended(
    'An edit while a read is in flight',
    async world => {
      const alova = world.create();
      const view = mountRows(world, alova, { config: { cacheFor: 0 } });
      await world.pass();
      await world.outcome(view.hook.send(), 5);
      await world.outcome(world.updateState(alova.Get('/a'), () => ['edited']));
      return view.shown().data;
    },
    { alova: [{ count: 2 }], reqwell: ['edited'] },
  );

  intended(
    '`updateState` on outdated data',
    async world => {
      const alova = world.create();
      const view = world.mount(() => world.useRequest(url => alova.Get(url), { immediate: false }), QUIET);
      for (const url of ['/earlier', '/a']) await world.outcome(view.hook.send(url));
      await world.outcome(world.updateState(alova.Get('/earlier'), () => ({ path: 'edited' })));
      const { path } = view.shown().data;
      await world.invalidateCache();
      await world.outcome(world.updateState(alova.Get('/a'), data => data));
      return [path, Boolean(await world.queryCache(alova.Get('/a')))];
    },
    { alova: ['edited', true], reqwell: ['/a', false] },
  );
};
