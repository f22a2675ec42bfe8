import { vi } from 'vitest';

const PARTS = { fields: ['data', 'loading', 'error', 'countdown'], hasFrames: false };

const setUp = (world, config, verb = 'Post') => {
  const alova = world.create({ shareRequest: false });
  const view = world.mount(() => world.useCaptcha((url = '/code') => alova[verb](url), config), PARTS);
  const passes = (...args) => view.hook.send(...args).then(Boolean, () => false);
  return { alova, view, passes };
};

export const captcha = ({ same, sameResult, intended }) => {
  same('counts down after a success, and refuses meanwhile', async world => {
    const { view, passes } = setUp(world, { initialCountdown: 2 });
    await world.pass();
    const steps = [view.shown(), await world.outcome(view.hook.send('/code', 1))];
    for (const time of [1000, 1000]) steps.push(view.shown(), await world.outcome(passes(), time));
    return [...steps, view.shown(), await world.outcome(passes())];
  });

  same('starts no count for a failure, and else one of a minute', async world => {
    const { view, passes } = setUp(world);
    return [await world.outcome(passes('/down')), view.shown(), await world.outcome(passes()), view.shown()];
  });

  same("guards a middleware's send too", async world => {
    let context;
    const { view, passes } = setUp(world, { middleware: (given, next) => ((context = given), next()) });
    await world.outcome(passes());
    return [await world.outcome(context.send().then(Boolean, () => false)), view.shown()];
  });

  same('lets updateState set the count', async world => {
    const { alova, view, passes } = setUp(world);
    await world.outcome(passes());
    await world.outcome(world.updateState(alova.Post('/code'), { countdown: () => 5 }));
    return view.shown();
  });

  sameResult('refuses a countdown of 0', ({ create, useCaptcha }) => {
    try {
      return useCaptcha(create().Post('/code'), { initialCountdown: 0 });
    } catch (error) {
      return error.message.includes('initialCountdown');
    }
  });

  intended(
    'Two codes at once',
    world => {
      const { passes } = setUp(world);
      return world.outcome(Promise.all([passes(), passes()]));
    },
    { alova: [true, true], reqwell: [true, false] },
  );

  intended(
    'A code that is sent by GET',
    async world => {
      const { passes } = setUp(world, { initialCountdown: 1 }, 'Get');
      await world.outcome(passes(), 1100);
      await world.outcome(passes());
      return world.requests.length;
    },
    { alova: 1, reqwell: 2 },
  );

  intended(
    '`countdown` in a sleeping tab',
    async world => {
      const { view, passes } = setUp(world);
      await world.outcome(passes());
      vi.setSystemTime(Date.now() + 30_000);
      await world.pass(1000);
      return view.shown().countdown;
    },
    { alova: 59, reqwell: 29 },
  );
};
