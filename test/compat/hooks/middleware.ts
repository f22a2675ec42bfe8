export const middleware = ({ same, intended }) => {
  /** Plays a middleware on mount, and again for a send with arguments. */
  const through = (name, middlewareFor, url = '/a') => {
    const scenario = immediate => async world => {
      const alova = world.create();
      const options = { immediate, middleware: middlewareFor({ ...world, alova }) };
      const view = world.mount(() => world.useRequest(alova.Get(url), options), { hasFrames: !immediate });
      for (const time of [5, 10, 10, 10, 65]) {
        await world.pass(time);
        world.log(view.shown());
      }
      return immediate || world.outcome(view.hook.send('arg'));
    };
    same(`${name}, on mount`, scenario(true));
    same(`${name}, on send`, scenario(false));
  };

  const wait = time => new Promise(resolve => setTimeout(resolve, time));

  through('runs around the request', ({ log }) => async ({ method, args, cachedResponse }, next) => {
    log('before', method, args, cachedResponse);
    log('after', await next());
  });

  through('returns what next gives', () => (_context, next) => next());

  through('does not wait for next', () => (_context, next) => void next());

  through('replaces the data', () => async (_context, next) => ({ wrapped: await next() }));

  through('never calls next', () => () => {});

  through('answers by itself', () => async () => 'made up');

  through('waits before next', () => async (_context, next) => (await wait(20), next()));

  through('throws before next', () => () => Promise.reject(new Error('refused')));

  through('throws after next', () => async (_context, next) => {
    await next();
    throw new Error('refused');
  });

  through('passes a failure on', () => (_context, next) => next(), '/down');

  through('recovers from a failure', () => (_context, next) => next().catch(() => 'fallback'), '/down');

  through('tries again', () => (_context, next) => next().catch(() => next()), '/a?failures=1');

  through(
    'swaps the method',
    ({ alova }) =>
      (_context, next) =>
        next({ method: alova.Get('/b') }),
  );

  through('forces', () => async (_context, next) => (await next(), next({ force: true })));

  through('reads proxyStates', ({ log }) => async ({ proxyStates: { loading, data, error } }, next) => {
    log('before', loading.v, data.v, error.v);
    const pending = next();
    log('during', loading.v);
    await pending;
    log('after', loading.v, data.v);
  });

  through('writes proxyStates', () => async ({ proxyStates }, next) => {
    proxyStates.data.v = 'placeholder';
    await next();
  });

  through('delays loading', () => async ({ controlLoading, proxyStates }, next) => {
    controlLoading();
    const pending = next();
    await wait(10);
    proxyStates.loading.v = true;
    await pending;
    await wait(10);
    proxyStates.loading.v = false;
    await wait(10);
  });

  through(
    'keeps loading off',
    () =>
      ({ controlLoading }, next) => (controlLoading(), next()),
  );

  through('keeps loading on', () => ({ controlLoading, proxyStates }, next) => {
    controlLoading();
    proxyStates.loading.v = true;
    return next();
  });

  through(
    'hands loading back',
    () =>
      ({ controlLoading }, next) => (controlLoading(), controlLoading(false), next()),
  );

  through(
    "sees the hook's config",
    ({ log }) =>
      ({ config }, next) => (log(config.immediate), next()),
  );

  same('sees the cached response, and forces past it', async ({ create, mount, useRequest, outcome, log }) => {
    const alova = create();
    const refresh = ({ cachedResponse }, next) => (log(cachedResponse), next({ force: !!cachedResponse }));
    const view = mount(() => useRequest(alova.Get('/a'), { immediate: false, middleware: refresh }));
    return [await outcome(view.hook.send()), await outcome(view.hook.send())];
  });

  same("holds a watcher's request back", async ({ create, mount, useWatcher, pass }) => {
    const alova = create();
    const use = ({ id }) =>
      useWatcher(() => alova.Get(`/a/${id.value}`), [id.watched], {
        middleware: async (_context, next) => (id.value % 2 ? next() : undefined),
      });
    const view = mount(use, { inputs: { id: 1 } });
    for (const id of [2, 3, 4]) {
      view.set({ id });
      await pass();
    }
  });

  same('runs around a fetch', async ({ create, mount, useFetcher, outcome, log }) => {
    const alova = create();
    const around = async ({ method, args, fetch }, next) => log(method, args, typeof fetch, await next());
    return outcome(mount(() => useFetcher({ middleware: around })).hook.fetch(alova.Get('/a'), 'arg'));
  });

  for (const clickedAgainAt of [10, 30])
    same(
      `guards against a second click after ${clickedAgainAt} ms`,
      async ({ create, mount, useRequest, pass, outcome }) => {
        const alova = create();
        const once = async ({ proxyStates }, next) => {
          if (proxyStates.loading.v) return;
          await next();
          await wait(20);
        };
        const use = () => useRequest(id => alova.Post('/a', { id }), { immediate: false, middleware: once });
        const view = mount(use, { hasFrames: false });
        const first = view.hook.send(1);
        await pass(clickedAgainAt);
        return [await outcome(Promise.all([first, view.hook.send(2)])), view.shown(), await outcome(view.hook.send(3))];
      },
    );

  same('sends from inside', async ({ create, mount, useRequest, pass }) => {
    const alova = create();
    const again = async ({ args, send }, next) => {
      await next();
      if (!args.length) setTimeout(() => send(2), 10);
    };
    mount(() => useRequest((id = 1) => alova.Get(`/a/${id}`), { middleware: again }));
    await pass();
  });

  intended(
    'Middleware that swallows a failure',
    async ({ create, mount, useRequest, pass, happened }) => {
      const alova = create();
      mount(() => useRequest(alova.Get('/down'), { middleware: (_context, next) => next().catch(() => {}) }));
      await pass();
      return happened();
    },
    { alova: ['GET /down', 'onSuccess', 'onComplete'], reqwell: ['GET /down'] },
  );
};
