/** Mounts a watcher of `word` and `kind`. */
const search = ({ create, mount, useWatcher }, options, verb = 'Get', hasFrames = true) => {
  const alova = create();
  const use = ({ word, kind, ms }) =>
    useWatcher(
      () => alova[verb](`/search?word=${word.value}&kind=${kind.value}&ms=${ms.value}`),
      [word.watched, kind.watched],
      options,
    );
  return mount(use, { inputs: { word: 'a', kind: 1, ms: 20 }, hasFrames });
};

/** Makes each change, and then lets its time pass. */
const type = async ({ pass, log }, view, ...steps) => {
  await pass();
  for (const [change, time] of steps) {
    log('change', change);
    view.set(change);
    await pass(time);
  }
};

export const watcher = ({ same, intended }) => {
  same('waits for a change', world => type(world, search(world), [{ word: 'b' }], [{ kind: 2 }]));

  same('sends at once with immediate', world => type(world, search(world, { immediate: true }), [{ word: 'b' }]));

  same('sends once for two changes together', world => type(world, search(world), [{ word: 'b', kind: 2 }]));

  same('sends nothing for the same value', world => type(world, search(world), [{ word: 'a' }]));

  same('goes back to a cached answer', world =>
    type(world, search(world, { immediate: true }), [{ word: 'b' }], [{ word: 'a' }]),
  );

  same('goes past the cache with force', world =>
    type(world, search(world, { immediate: true, force: true }), [{ word: 'b' }], [{ word: 'a' }]),
  );

  same('debounces all inputs', world =>
    type(world, search(world, { debounce: 50 }), [{ word: 'b' }, 40], [{ kind: 2 }, 40], [{}, 20], [{}]),
  );

  same('debounces each input by its own time', world =>
    type(world, search(world, { debounce: [50] }), [{ word: 'b' }, 40], [{}], [{ kind: 2 }, 10], [{}]),
  );

  same('drops a debounced send for an undebounced one', world =>
    type(world, search(world, { debounce: [50, 0] }), [{ word: 'b' }, 10], [{ kind: 2 }]),
  );

  same('does not debounce the first send', async world => {
    search(world, { immediate: true, debounce: 500 });
    await world.pass();
  });

  same('tells nobody of an outdated search by POST', world =>
    type(world, search(world, {}, 'Post'), [{ word: 'b', ms: 60 }, 10], [{ word: 'c', ms: 20 }]),
  );

  same('clears an error with the next change', world =>
    type(world, search(world), [{ word: 'b&failures=1' }], [{ word: 'c' }]),
  );

  same('sends on request', async world => world.outcome(search(world).hook.send('arg')));

  same('tells nobody of a manual send that a change has outdated', async world => {
    const view = search(world);
    await type(world, view, [{ ms: 60 }]);
    view.hook.send().catch(() => world.log('rejected'));
    await world.pass(10);
    view.set({ word: 'b', ms: 20 });
    await world.pass();
  });

  same('watches an object', async ({ create, mount, useWatcher, ...world }) => {
    const alova = create();
    const use = ({ filter }) => useWatcher(() => alova.Get('/a', { params: filter.value }), [filter.watched]);
    await type(world, mount(use, { inputs: { filter: { on: 1 } } }), [{ filter: { on: 2 } }]);
  });

  same('tells of both requests without abortLast', world =>
    type(world, search(world, { abortLast: false }, 'Get', false), [{ word: 'b' }, 10], [{ word: 'c', ms: 40 }]),
  );

  intended(
    '`abortLast`',
    async world => {
      await type(world, search(world), [{ word: 'b', ms: 60 }, 10], [{ word: 'c', ms: 20 }]);
      return world
        .happened()
        .map(name => name.split(' ')[0])
        .filter(name => name !== 'change');
    },
    { alova: ['GET', 'GET', 'onSuccess', 'onComplete'], reqwell: ['GET', 'aborted', 'GET', 'onSuccess', 'onComplete'] },
  );

  intended(
    'Unmounting',
    async world => {
      const view = search(world, { debounce: 50 });
      await type(world, view, [{ word: 'b' }, 10]);
      view.unmount();
      await world.pass();
      return world.requests.length;
    },
    { alova: 1, reqwell: 0 },
  );

  intended(
    'Watched objects',
    async ({ create, mount, useWatcher, ...world }) => {
      const alova = create({ cacheFor: null });
      const use = ({ filter }) => useWatcher(() => alova.Get('/a', { params: filter.value }), [filter.watched]);
      await type(world, mount(use, { inputs: { filter: { on: 1 } } }), [{ filter: { on: 1 } }]);
      return world.requests.length;
    },
    { alova: 1, reqwell: 0 },
  );
};
