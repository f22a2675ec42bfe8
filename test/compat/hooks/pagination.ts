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
  const use = ({ word }) =>
    world.usePagination((page, size) => alova.Get('/list', { params: { page, size, word: word.value }, cacheFor }), {
      initialPageSize: 3,
      watchingStates: [word.watched],
      ...options,
    });
  return Object.assign(world.mount(use, { inputs: { word: '' }, isList: true, ...mounting }), { rows });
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

export const pagination = ({ same, sameResult, intended }) => {
  same('loads the first page and preloads the next', world => steps(world, list(world)));

  same('turns pages', world => steps(world, list(world), turn(2), turn(4), turn(3)));

  same('turns pages with no preloading', world => steps(world, list(world, NO_PRELOAD), turn(2), turn(1)));

  same('preloads nothing without a cache', world => steps(world, list(world, {}, { cacheFor: 0 }), turn(2)));

  same('starts on another page', world => steps(world, list(world, { initialPage: 2 })));

  same('starts from initialData', world =>
    steps(world, list(world, { ...NO_PRELOAD, initialData: { data: ['x'], total: 1 } })),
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

  same('goes back to the first page for a new filter', world =>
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

  same('appends afresh for a new filter', world =>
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

  intended(
    '`refresh()` and `reload()`',
    async world => {
      const view = list(world, NO_PRELOAD);
      await world.pass();
      return [(await world.outcome(view.hook.refresh()))?.total, (await world.outcome(view.hook.reload()))?.total];
    },
    { alova: [10, 10], reqwell: [null, null] },
  );
};
