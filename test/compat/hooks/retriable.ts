const flaky = (world, failures, options) => {
  const alova = world.create();
  const use = () => world.useRetriableRequest(alova.Get(`/a?failures=${failures}`), options);
  return (world.view = world.mount(use, { hasFrames: false }));
};

/** Logs the number of requests and what is on screen after each stretch of time. */
const count = async ({ pass, log, requests, view }, ...times) => {
  for (const time of times) {
    await pass(time);
    log('requests', requests.length, view.shown());
  }
};

const backoff = { delay: 50 };

export const retriable = ({ same, intended }) => {
  same('needs no retry', world => (flaky(world, 0), count(world, 100)));

  same('succeeds on a retry', world => (flaky(world, 2, { backoff }), count(world, 50, 70, 100)));

  same('tries three more times, a second apart', world => (flaky(world, 9), count(world, 950, 150, 2200)));

  same('gives up after the count', world => (flaky(world, 9, { retry: 1, backoff }), count(world, 200)));

  same('fails at once with no retries', world => (flaky(world, 9, { retry: 0 }), count(world, 100)));

  same('multiplies the delay', world => {
    flaky(world, 9, { backoff: { delay: 50, multiplier: 2 } });
    return count(world, 100, 50, 100, 300);
  });

  same('adds the quiver', world => {
    flaky(world, 1, { backoff: { delay: 100, startQuiver: 0.5, endQuiver: 0.5 } });
    return count(world, 150, 100);
  });

  same('asks a function whether to retry', async world => {
    const retry = (error, ...args) => (world.log('retry?', error, args), world.requests.length < 2);
    return world.outcome(flaky(world, 9, { retry, backoff, immediate: false }).hook.send('arg'), 200);
  });

  same('starts a new round with send', async world => {
    const view = flaky(world, 3, { retry: 1, backoff });
    await world.pass(200);
    view.hook.send().catch(() => {});
    await count(world, 40, 200);
  });

  intended(
    '`send()` of `useRetriableRequest`',
    world =>
      world.outcome(
        flaky(world, 1, { backoff, immediate: false })
          .hook.send()
          .then(({ count }) => count),
        200,
      ),
    { alova: { failed: 'error status 500' }, reqwell: 2 },
  );

  const stopAfter = time => async world => {
    const view = flaky(world, 9, { backoff });
    await world.pass(time);
    view.hook.stop();
    await world.pass(200);
    return [...world.happened().filter(name => name.startsWith('on')), world.requests.length, view.shown()];
  };

  const stopped = { loading: false, error: 'error stop retry manually' };

  intended('`stop()`', stopAfter(10), {
    alova: ['onError', 'onComplete', 'onFail', 1, stopped],
    reqwell: ['onFail', 1, { loading: false }],
  });

  intended('`stop()`', stopAfter(40), {
    alova: ['onError', 'onComplete', 'onFail', 1, stopped],
    reqwell: ['onError', 'onComplete', 'onFail', 1, { loading: false, error: 'error status 500' }],
  });
};
