/** Mounts a list over the rows 1 to `length`, three to a page. `view.rows` is the server's own list. */
const list = (
  world,
  options = {},
  { length = 10, cacheFor = 60_000, shape = (data, total) => ({ data, total }), ...mounting } = {},
) => {
  const rows = Array.from({ length }, (_row, index) => `r${index + 1}`);
  world.serve = ({ query: { page, size, word } }) => {
    const found = rows.filter(row => row.includes(word));
    return word === 'down'
      ? new TypeError('no network')
      : shape(found.slice((page - 1) * size, page * size), found.length);
  };
  const alova = world.create();
  const pageAt = (page, size = 3, word = '') => alova.Get('/list', { params: { page, size, word }, cacheFor });
  const use = ({ word }) =>
    world.usePagination((page, size) => pageAt(page, size, word.value), {
      initialPageSize: 3,
      watchingStates: [word.watched],
      ...options,
    });
  return Object.assign(world.mount(use, { inputs: { word: '' }, isList: true, ...mounting }), { rows, pageAt });
};

/** Takes each step once the list is quiet, and gives what is on screen then. */
const steps = async ({ pass, log }, view, ...actions) => {
  const screens = [];
  for (const action of [() => {}, ...actions]) {
    void action(view.hook, view);
    await pass(10);
    const { data, loading, status, removing, replacing } = view.shown();
    log('meanwhile', { data, loading, status, removing, replacing });
    await pass(90);
    screens.push(view.shown());
  }
  return screens;
};

const turn = page => hook => hook.update({ page });

const NO_PRELOAD = { preloadPreviousPage: false, preloadNextPage: false };

export const pagination = ({ same, sameResult, intended }, framework) => {
  // In Solid, alova also asks for the old page with the new filter.
  const sameForFilter = framework === 'Solid' ? sameResult : same;

  same('loads the first page and preloads the next', world => steps(world, list(world)));

  same('turns pages', world => steps(world, list(world), turn(2), turn(4), turn(3)));

  same('turns pages with no preloading', world => steps(world, list(world, NO_PRELOAD), turn(2), turn(1)));

  same('preloads nothing without a cache', world => steps(world, list(world, {}, { cacheFor: 0 }), turn(2)));

  same('starts on another page', world => steps(world, list(world, { initialPage: 2 })));

  same('starts from initialData', world =>
    steps(world, list(world, { ...NO_PRELOAD, initialData: { data: ['x'], total: 1 } })),
  );

  for (const initialData of [[], {}, { data: [], total: 0 }]) {
    same(`finds no rows in the initialData ${JSON.stringify(initialData)}`, world => {
      const options = { initialData, data: response => response.list };
      return steps(world, list(world, options, { shape: (rows, total) => ({ list: rows, total }) }));
    });
  }

  for (const initialData of [{ total: 0 }, { total: 5, list: [] }, { total: 0, data: ['x'] }]) {
    same(`has the total of the initialData ${JSON.stringify(initialData)}`, world =>
      steps(world, list(world, { initialData, immediate: false }), hook => hook.send(1, 3)),
    );
  }

  intended(
    'A `total` that is text, or counts no rows',
    async world => {
      const totals = [];
      for (const total of ['10', 0, -1]) {
        const [screen] = await steps(world, list(world, NO_PRELOAD, { shape: data => ({ data, total }) }));
        totals.push([screen.total, screen.pageCount]);
      }
      return totals.flat();
    },
    { alova: ['10', 4, 0, 0, -1, 0], reqwell: [10, 4, null, null, null, null] },
  );

  intended(
    'The ends of a list',
    async world => {
      const screens = await steps(world, list(world, NO_PRELOAD), turn(0));
      const fromZero = await steps(world, list(world, { initialPage: 0, ...NO_PRELOAD }), turn(3));
      return [screens[1].page, fromZero[1].isLastPage];
    },
    { alova: [0, false], reqwell: [1, true] },
  );

  same('waits for send', world =>
    steps(world, list(world, { immediate: false }, { fields: ['data', 'loading', 'total'] }), hook => hook.send()),
  );

  same('changes the page size', world => steps(world, list(world), hook => hook.update({ pageSize: 5 })));

  same('reads another shape', world => {
    const options = { data: response => response.list, total: response => response.count };
    return steps(world, list(world, options, { shape: (rows, count) => ({ list: rows, count }) }), turn(4));
  });

  same('finds the last page with no total', world =>
    steps(world, list(world, {}, { length: 5, shape: data => ({ data }) }), turn(2)),
  );

  sameForFilter('goes back to the first page for a new filter', world =>
    steps(world, list(world, NO_PRELOAD), turn(2), (_hook, view) => view.set({ word: '1' })),
  );

  same('debounces a filter', async world => {
    const view = list(world, { debounce: [150], ...NO_PRELOAD });
    return steps(
      world,
      view,
      () => view.set({ word: '1' }),
      () => view.set({ word: '2' }),
      () => {},
      turn(2),
    );
  });

  same('appends', world => steps(world, list(world, { append: true }), turn(2), turn(3), turn(4)));

  sameForFilter('appends afresh for a new filter', world =>
    steps(world, list(world, { append: true, ...NO_PRELOAD }), turn(2), (_hook, view) => view.set({ word: '1' })),
  );

  sameResult('inserts', world =>
    steps(world, list(world), (hook, { rows }) => (rows.unshift('new'), hook.insert('new')), turn(2)),
  );

  sameResult('inserts after a row', world =>
    steps(world, list(world), (hook, { rows }) => (rows.splice(1, 0, 'new'), hook.insert('new', 'r1'))),
  );

  sameResult('removes', world =>
    steps(world, list(world), (hook, { rows }) => (rows.splice(1, 1), hook.remove(1)), turn(2)),
  );

  sameResult('removes the last row of the last page', world =>
    steps(world, list(world, { initialPage: 4 }), (hook, { rows }) => (rows.pop(), hook.remove('r10'))),
  );

  sameResult('replaces', world =>
    steps(world, list(world), (hook, { rows }) => ((rows[2] = 'new'), hook.replace('new', -1))),
  );

  same('refreshes', world => steps(world, list(world), (hook, { rows }) => ((rows[0] = 'new'), hook.refresh())));

  sameResult('refreshes one of the appended pages', world =>
    steps(world, list(world, { append: true }), turn(2), (hook, { rows }) => ((rows[0] = 'new'), hook.refresh('r2'))),
  );

  same('reloads', world => steps(world, list(world), turn(2), (hook, { rows }) => (rows.shift(), hook.reload())));

  same('takes rows from update', world => steps(world, list(world), hook => hook.update({ data: [] })));

  same('sends the actions', async world => {
    const server = world.create();
    const actions = Object.fromEntries(
      ['insert', 'remove', 'replace'].map(name => [name, (...args) => server.Post(`/${name}`, args)]),
    );
    const view = list(
      world,
      { actions, ...NO_PRELOAD },
      { length: 2, fields: ['data', 'status', 'removing', 'replacing'], events: [] },
    );
    return steps(
      world,
      view,
      hook => hook.insert('new', 1),
      hook => hook.replace('other', 'r1'),
      hook => hook.remove(0, 'r2'),
    );
  });

  intended(
    'Editing a list',
    async world => {
      await steps(world, list(world), hook => hook.insert('new'));
      return world.requests.map(request => /page=(\d)/.exec(request)[1]);
    },
    { alova: ['1', '2'], reqwell: ['1', '2', '2'] },
  );

  intended(
    'A list whose new filter fails',
    async world => (await steps(world, list(world), (_hook, view) => view.set({ word: 'down' }))).at(-1).data,
    { alova: ['r1', 'r2', 'r3'], reqwell: [] },
  );

  intended(
    '`isLastPage` before the first answer',
    async world => (await steps(world, list(world, { immediate: false })))[0].isLastPage,
    { alova: true, reqwell: false },
  );

  sameResult('resolves refresh() and reload() with the response', async world => {
    const { hook } = list(world, NO_PRELOAD);
    await world.pass();
    return [
      await world.outcome(hook.refresh()),
      await world.outcome(hook.refresh(3)),
      await world.outcome(hook.reload()),
    ];
  });

  sameResult('resolves the refresh of an appended page with that page', async world => {
    const view = list(world, { append: true });
    await steps(world, view, turn(2));
    return [await world.outcome(view.hook.refresh(1)), await world.outcome(view.hook.refresh('r2'))];
  });

  sameResult('rejects a refresh() or a reload() that fails', async world => {
    const view = list(world, NO_PRELOAD);
    await world.pass();
    world.serve = () => new TypeError('no network');
    const outcomes = [];
    for (const action of [hook => hook.refresh(), hook => hook.refresh(3), hook => hook.reload()])
      outcomes.push(await world.outcome(action(view.hook)));
    return [outcomes, view.shown().data];
  });

  for (const append of [true, false]) {
    sameForFilter(`starts from initialPage and goes back there, with append ${append}`, world =>
      steps(
        world,
        list(world, { append, initialPage: 2, ...NO_PRELOAD }, { length: 20, cacheFor: 0 }),
        turn(3),
        hook => hook.reload(),
        turn(3),
        (_hook, view) => view.set({ word: '1' }),
      ),
    );

    sameResult(`gives updateState the rows, with append ${append}`, world =>
      steps(
        world,
        list(world, { append }),
        turn(2),
        (_hook, view) => world.updateState(view.pageAt(2), rows => [...rows.slice(1), 'new']),
        (_hook, view) => world.updateState(view.pageAt(1), rows => rows.map(row => `${row}!`)),
        turn(3),
      ),
    );
  }

  sameResult('lets updateState and update edit the total and the page', world =>
    steps(
      world,
      list(world),
      (_hook, view) => world.updateState(view.pageAt(1), { total: total => total + 3 }),
      hook => hook.update({ total: 4 }),
      (_hook, view) => world.updateState(view.pageAt(1), { page: page => page + 1 }),
    ),
  );

  sameResult('gives updateState nothing once it is unmounted', async world => {
    const view = list(world);
    await world.pass();
    view.unmount();
    await world.pass();
    return [await world.outcome(world.updateState(view.pageAt(1), rows => [...rows]))];
  });

  sameResult('offers getState', async world => {
    const use = () =>
      world.usePagination(() => alova.Get('/a'), {
        data: () => [1],
        middleware: world.actionDelegationMiddleware('list'),
      });
    const alova = world.create();
    const states = [];
    world.mount(use, { isList: true });
    await world.pass();
    world.accessAction('list', ({ getState }) => states.push(getState('page'), getState('data')));
    return states;
  });

  intended(
    'Appending out of order',
    async world =>
      (await steps(world, list(world, { append: true, initialPage: 2 }), turn(4), turn(1), turn(2))).map(({ data }) =>
        data.join(''),
      ),
    {
      alova: ['r4r5r6', 'r4r5r6r10', 'r4r5r6r10r1r2r3', 'r4r5r6r10r1r2r3r4r5r6'],
      reqwell: ['r4r5r6', 'r4r5r6r7r8r9r10', 'r1r2r3', 'r1r2r3r4r5r6'],
    },
  );

  intended(
    'A list whose new page fails',
    async world => {
      const alova = world.create();
      world.serve = ({ path }) => (path === '/1' ? { data: ['a'], total: 2 } : new TypeError('no network'));
      const use = () =>
        world.usePagination(page => alova.Get(`/${page}`), { initialPageSize: 1, preloadNextPage: false });
      const view = world.mount(use);
      await world.pass();
      view.hook.update({ page: 2 });
      await world.pass();
      return view.shown().data;
    },
    { alova: ['a'], reqwell: [] },
  );
};
