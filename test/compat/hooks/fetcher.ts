export const fetcher = ({ same }) => {
  same('fills the cache', async ({ create, mount, useFetcher, outcome }) => {
    const alova = create();
    const view = mount(() => useFetcher());
    return [await outcome(view.hook.fetch(alova.Get('/a'), 'arg')), await outcome(alova.Get('/a'))];
  });

  same('takes what is cached', async ({ create, mount, useFetcher, outcome }) => {
    const alova = create();
    await outcome(alova.Get('/a'));
    return outcome(mount(() => useFetcher(), { hasFrames: false }).hook.fetch(alova.Get('/a')));
  });

  same('fails', async ({ create, mount, useFetcher, outcome }) => {
    const alova = create();
    return outcome(mount(() => useFetcher()).hook.fetch(alova.Get('/down')));
  });

  for (const updateState of [true, false])
    for (const cacheFor of [0, 1000])
      same(`with updateState ${updateState} and cacheFor ${cacheFor}`, async world => {
        const alova = world.create({ cacheFor: { GET: cacheFor } });
        world.mount(() => world.useRequest(alova.Get('/a')));
        const view = world.mount(() => world.useFetcher({ force: true, updateState }));
        await world.pass();
        return world.outcome(view.hook.fetch(alova.Get('/a')));
      });

  same('fetches a snapshot', async ({ create, mount, useFetcher, useRequest, pass, outcome }) => {
    const alova = create();
    for (const page of [1, 2]) mount(() => useRequest(alova.Get(`/a?page=${page}`, { name: 'list' })), { events: [] });
    const view = mount(() => useFetcher({ force: ({ args }) => args[0] }));
    await pass();
    return outcome(view.hook.fetch(alova.snapshots.match('list').at(-1), true));
  });

  same('preloads the next page for a watcher', async ({ create, mount, useFetcher, useWatcher, pass }) => {
    const alova = create();
    const list = page => alova.Get('/list', { params: { page } });
    const use = ({ page }) => {
      const { fetch } = useFetcher({ updateState: false });
      return useWatcher(() => list(page.value), [page.watched], { immediate: true }).onSuccess(({ data }) => {
        void fetch(list(+data.page + 1));
      });
    };
    const view = mount(use, { inputs: { page: 1 } });
    await pass();
    view.set({ page: 2 });
    await pass();
  });

  same('fetches two at once', async ({ create, mount, useFetcher, outcome }) => {
    const alova = create();
    const { fetch } = mount(() => useFetcher()).hook;
    return outcome(Promise.all([fetch(alova.Get('/a?ms=50')), fetch(alova.Get('/b'))]));
  });

  same('is never loading for what is cached', async ({ create, mount, useFetcher, outcome }) => {
    const alova = create();
    await outcome(alova.Get('/a'));
    const view = mount(() => useFetcher());
    await outcome(view.hook.fetch(alova.Get('/a')));
    return view.frames.map(({ loading }) => loading);
  });
};
