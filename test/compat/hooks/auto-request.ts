const TRIGGERS = ['onNetwork', 'onFocus', 'onVisibility', 'onPolling'];

/** Puts triggers of the scenario's own in place, and gives the `notify` of each that is in use. */
const ownTriggers = ({ useAutoRequest, onEnd }) => {
  const usual = { ...useAutoRequest };
  const notifiers = {};
  onEnd(() => void Object.assign(useAutoRequest, usual));
  for (const name of TRIGGERS) {
    useAutoRequest[name] = notify => {
      notifiers[name] = notify;
      return () => delete notifiers[name];
    };
  }
  return notifiers;
};

const focus = () => window.dispatchEvent(new Event('focus'));

export const autoRequest = ({ same, sameResult, intended }) => {
  same("uses the app's own triggers, as far as they are enabled, and throttles them", async world => {
    const alova = world.create({ cacheFor: null });
    const notifiers = ownTriggers(world);
    const view = world.mount(() =>
      world.useAutoRequest(alova.Get('/a'), { pollingTime: 50, enableNetwork: false, throttle: 80 }),
    );
    await world.pass();
    world.log(Object.keys(notifiers).sort());
    focus();
    for (const name of ['onFocus', 'onFocus', 'onPolling', 'onVisibility', 'onVisibility']) {
      notifiers[name]();
      await world.pass(50);
    }
    view.unmount();
    await world.pass();
    return Object.keys(notifiers);
  });

  same('polls with loading, until it is unmounted', async ({ create, mount, useAutoRequest, pass }) => {
    const alova = create({ cacheFor: null });
    const view = mount(() => useAutoRequest(alova.Get('/a'), { pollingTime: 50, throttle: 10 }));
    await pass(140);
    view.unmount();
    await pass();
  });

  sameResult(
    'asks the cache, and sends on focus even if not on mount',
    async ({ create, mount, useAutoRequest, pass, requests }) => {
      const alova = create();
      mount(() => useAutoRequest(alova.Get('/a', { cacheFor: 150 }), { immediate: false, throttle: 10 }));
      const counts = [];
      for (let turn = 0; turn < 4; turn++) {
        await pass();
        counts.push(requests.length);
        focus();
      }
      return counts;
    },
  );

  intended(
    '`useAutoRequest` after `send(id)`',
    async ({ create, mount, useAutoRequest, pass, outcome, requests }) => {
      const alova = create({ cacheFor: null });
      await outcome(mount(() => useAutoRequest(id => alova.Get(`/${id}`), { immediate: false })).hook.send(1));
      focus();
      await pass();
      return requests;
    },
    { alova: ['GET /1', 'GET /undefined'], reqwell: ['GET /1', 'GET /1'] },
  );
};
