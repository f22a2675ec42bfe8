const QUIET = { events: [], hasFrames: false };

export const sending = ({ sameResult, intended }, framework) => {
  for (const name of ['useRequest', 'usePagination', 'useRetriableRequest', 'useAutoRequest']) {
    sameResult(`${name} takes an immediate of null for off`, async world => {
      const alova = world.create();
      world.mount(() => world[name](() => alova.Get('/a'), { immediate: null }), QUIET);
      await world.pass();
      return world.requests;
    });
  }

  sameResult('makes its first send with what the components have set as they mounted', async world => {
    const app = {};
    const alova = world.create({ beforeRequest: ({ config }) => (config.params.token = app.token) });
    world.mount(() => world.useRequest(() => alova.Get(`/a/${app.id}`)), QUIET);
    world.mount(() => world.useRequest(alova.Get('/b')), QUIET);
    Object.assign(app, { id: 1, token: 'a' });
    await world.pass();
    return world.requests.toSorted();
  });

  const leaveAtOnce = async world => {
    const alova = world.create();
    world.mount(() => world.useRequest(() => alova.Post('/sign-out')), QUIET).unmount();
    await world.pass();
    return world.requests;
  };

  // In Solid a hook starts only after the render.
  if (framework === 'Solid') intended('Unmounting', leaveAtOnce, { alova: ['POST /sign-out'], reqwell: [] });
  else sameResult('sends the first write of a component that leaves as it mounts', leaveAtOnce);

  sameResult('makes its first send beside one that is asked for on mount', async world => {
    const alova = world.create();
    const { hook } = world.mount(() => world.useRequest((id = 0) => alova.Post(`/${id}`)), QUIET);
    // In Solid a hook starts only after the render.
    if (framework === 'Solid') await Promise.resolve();
    await world.outcome(hook.send(1));
    return world.requests.toSorted();
  });

  if (framework !== 'Solid') {
    sameResult('asks the handlers of a component that leaves as it mounts', async world => {
      const alova = world.create();
      const use = () => world.useSQRequest(() => alova.Post('/a')).onBeforePushQueue(() => false);
      world.mount(use, QUIET).unmount();
      await world.pass();
      return [world.requests];
    });
  }

  sameResult('lets middleware list its states', async world => {
    const alova = world.create();
    let states;
    const middleware = ({ proxyStates }, next) => ((states = { ...proxyStates }), next());
    world.mount(() => world.useRequest(alova.Get('/a'), { middleware }), QUIET);
    await world.pass();
    return [states.data.v, states.loading.v];
  });

  intended(
    '`send()` while a send is due',
    async ({ create, mount, useWatcher, pass, outcome, requests }) => {
      const alova = create({ cacheFor: null });
      const use = ({ id }) => useWatcher(() => alova.Get(`/${id.value}`), [id.watched], { debounce: 50 });
      const view = mount(use, { inputs: { id: 1 }, ...QUIET });
      await pass(5);
      view.set({ id: 2 });
      await pass(10);
      await outcome(view.hook.send());
      return requests;
    },
    { alova: ['GET /2', 'GET /2'], reqwell: ['GET /2'] },
  );

  intended(
    'A method handler that throws',
    async ({ create, mount, useRequest, outcome }) => {
      create();
      const handler = () => {
        throw new Error('mine');
      };
      const view = mount(() => useRequest(handler, { immediate: false }), QUIET);
      try {
        return [await outcome(view.hook.send()), view.shown().error];
      } catch {
        return 'thrown';
      }
    },
    { alova: 'thrown', reqwell: [{ failed: 'error mine' }, 'error mine'] },
  );

  intended(
    'Middleware that does not call `next`',
    async world => {
      const alova = world.create();
      const use = () => world.useRetriableRequest(alova.Get('/a'), { immediate: false, middleware() {} });
      await world.outcome(world.mount(use, QUIET).hook.send());
      return world.requests;
    },
    { alova: ['GET /a'], reqwell: [] },
  );

  intended(
    'Progress',
    async ({ create, mount, useRequest, pass, outcome }) => {
      const requestAdapter = () => ({
        response: () => new Promise(resolve => setTimeout(resolve, 20, Response.json(1))),
        headers: () => ({}),
        onUpload: report => setTimeout(() => report(4, 4), 10),
      });
      const alova = create({ requestAdapter });
      const view = mount(() => useRequest(alova.Post('/a')), { ...QUIET, fields: ['uploading'] });
      await pass();
      await outcome(view.hook.send(), 5);
      return view.shown().uploading.loaded;
    },
    { alova: 4, reqwell: 0 },
  );

  intended(
    'A `pollingTime` equal to `throttle`',
    async ({ create, mount, useAutoRequest, pass, requests }) => {
      const alova = create({ cacheFor: null });
      mount(() => useAutoRequest(alova.Get('/a'), { pollingTime: 100, throttle: 100 }), QUIET);
      await pass(450);
      return requests.length;
    },
    { alova: 3, reqwell: 5 },
  );

  intended(
    '`updateForm`, then `send` at once',
    async ({ create, mount, useForm, outcome, pass, requests }) => {
      const alova = create();
      const { hook } = mount(() => useForm(form => alova.Post('/a', form), { initialForm: { text: '' } }), QUIET);
      await pass(5);
      hook.updateForm({ text: 'typed' });
      await outcome(hook.send());
      return requests;
    },
    { alova: ['POST /a {"text":""}'], reqwell: ['POST /a {"text":"typed"}'] },
  );
};
