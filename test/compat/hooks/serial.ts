const chain = (alova, second = '/b') => [
  (...args) => alova.Get('/a', { params: { args: `${args}` } }),
  ({ path }, ...args) => alova.Get(second, { params: { after: path, args: `${args}` } }),
  ({ path }) => alova.Post('/c', { after: path }),
];

/** As a chain ends, alova renders a state that is half done. */
const NO_FRAMES = { hasFrames: false };

const throws = use => {
  try {
    return !use();
  } catch {
    return true;
  }
};

export const serial = ({ same, sameResult, intended }) => {
  same('sends each step with the data of the last', async ({ create, mount, useSerialRequest, pass }) => {
    const alova = create();
    const steps = () => [alova.Get('/a'), ({ path }) => alova.Get(`${path}/b`)];
    const view = mount(() => useSerialRequest(steps(), { initialData: 0 }), NO_FRAMES);
    const screens = [];
    for (const time of [10, 20, 70]) screens.push((await pass(time), view.shown()));
    return screens;
  });

  intended(
    'A cached first step',
    async ({ create, mount, useSerialRequest, pass, outcome }) => {
      const alova = create();
      await outcome(alova.Get('/a'));
      const view = mount(() => useSerialRequest([alova.Get('/a'), () => alova.Get('/b')]));
      await pass(10);
      return view.shown().data?.path;
    },
    { alova: '/a', reqwell: null },
  );

  for (const force of [false, true]) {
    same(`hands on the arguments, and forces the first step alone: ${force}`, async world => {
      const alova = world.create();
      const { hook } = world.mount(() => world.useSerialRequest(chain(alova), { immediate: false, force }), NO_FRAMES);
      return [await world.outcome(hook.send(1, 2)), await world.outcome(hook.send(1, 2))];
    });
  }

  same('stops at a step that fails, and names it', async ({ create, mount, useSerialRequest, outcome }) => {
    const alova = create();
    const use = () => useSerialRequest(chain(alova, '/down'), { immediate: false });
    const view = mount(use, { ...NO_FRAMES, events: ['onError', 'onComplete'] });
    return [await outcome(view.hook.send()), view.shown()];
  });

  same('is known to updateState by its first step', async ({ create, mount, useSerialRequest, updateState, pass }) => {
    const alova = create();
    const view = mount(() => useSerialRequest([alova.Get('/a'), () => alova.Get('/b')]), NO_FRAMES);
    await pass();
    const isFound = await updateState(alova.Get('/a'), ({ path }) => ({ edited: path }));
    await pass();
    return [isFound, view.shown()];
  });

  intended(
    '`updateState` on a serial hook',
    async ({ create, mount, useSerialRequest, updateState, queryCache, pass }) => {
      const alova = create();
      mount(() => useSerialRequest([alova.Get('/a'), () => alova.Get('/b')]), NO_FRAMES);
      await pass();
      await updateState(alova.Get('/a'), data => ({ ...data }));
      return (await queryCache(alova.Get('/a'))).path;
    },
    { alova: '/b', reqwell: '/a' },
  );

  same('watches', async ({ create, mount, useSerialWatcher, pass }) => {
    const alova = create();
    const use = ({ id }) =>
      useSerialWatcher([() => alova.Get(`/${id.value}`), ({ path }) => alova.Get(`${path}/b`)], [id.watched]);
    const view = mount(use, { ...NO_FRAMES, inputs: { id: 1 } });
    await pass();
    view.set({ id: 2 });
    await pass();
    return view.shown();
  });

  sameResult('refuses a list with no steps', ({ create, useSerialRequest, useSerialWatcher }) => {
    create();
    return [() => useSerialRequest([]), () => useSerialRequest(), () => useSerialWatcher([], [])].map(throws);
  });

  intended(
    'Serial hooks',
    async ({ create, mount, useSerialRequest, pass, outcome, requests }) => {
      const alova = create({ cacheFor: null });
      const refusing = mount(() => useSerialRequest(chain(alova), { immediate: false, middleware() {} }));
      await outcome(refusing.hook.send());
      const sentDespiteMiddleware = requests.splice(0).length;
      const { hook } = mount(() => useSerialRequest(chain(alova), { immediate: false }));
      hook.send().catch(() => {});
      await pass(30);
      void hook.abort();
      await pass();
      return [sentDespiteMiddleware, requests.length];
    },
    { alova: [3, 3], reqwell: [0, 2] },
  );
};
