import { muteConsole } from '../../support/setup.ts';

export const request = ({ same, sameResult, intended }) => {
  same('sends on mount', async ({ create, mount, useRequest, pass }) => {
    const alova = create();
    mount(() => useRequest(alova.Get('/a', { params: { id: 1 } })));
    await pass();
  });

  same('fails, and recovers on the next send', async ({ create, mount, useRequest, pass, outcome }) => {
    const alova = create();
    const view = mount(() => useRequest(alova.Get('/a?failures=1')));
    await pass();
    return outcome(view.hook.send());
  });

  same('shows a network error', async ({ create, mount, useRequest, outcome }) => {
    const alova = create();
    const view = mount(() => useRequest(alova.Get('/down'), { immediate: false }));
    return outcome(view.hook.send());
  });

  same('hands send its arguments', async ({ create, mount, useRequest, outcome }) => {
    const alova = create();
    const view = mount(() => useRequest((id, title) => alova.Put(`/a/${id}`, { title }), { immediate: false }));
    return [await outcome(view.hook.send(1, 'one')), await outcome(view.hook.send(2, 'two'))];
  });

  for (const initialData of [[], { rows: 0 }, () => 'computed'])
    same(`starts from the initialData ${JSON.stringify(initialData) ?? 'of a function'}`, async world => {
      const alova = world.create();
      world.mount(() => world.useRequest(alova.Get('/a'), { initialData }));
      await world.pass();
    });

  same('answers a second send from the cache', async ({ create, mount, useRequest, pass, outcome }) => {
    const alova = create();
    const view = mount(() => useRequest(alova.Get('/a')));
    await pass();
    return outcome(view.hook.send());
  });

  same('mounts on cached data', async ({ create, mount, useRequest, pass, outcome }) => {
    const alova = create();
    await outcome(alova.Get('/a'));
    mount(() => useRequest(alova.Get('/a')));
    await pass();
  });

  same('forces always', async ({ create, mount, useRequest, pass, outcome }) => {
    const alova = create();
    const view = mount(() => useRequest(alova.Get('/a'), { force: true }));
    await pass();
    return outcome(view.hook.send());
  });

  same('forces when a function says so', async ({ create, mount, useRequest, outcome }) => {
    const alova = create();
    const force = ({ args, method }) => args[0] && method.url === '/a';
    const view = mount(() => useRequest(alova.Get('/a'), { immediate: false, force }));
    for (const isForced of [false, true, false]) await outcome(view.hook.send(isForced));
  });

  same('shares one request between two components', async ({ create, mount, useRequest, pass }) => {
    const alova = create({ cacheFor: null });
    for (const events of [['onSuccess'], ['onSuccess']]) mount(() => useRequest(alova.Get('/a')), { events });
    await pass();
  });

  same('sends a write clicked twice once', async ({ create, mount, useRequest, outcome }) => {
    const alova = create();
    const view = mount(() => useRequest(() => alova.Post('/a', { id: 1 }), { immediate: false }), { events: [] });
    return outcome(Promise.all([view.hook.send(), view.hook.send()]));
  });

  same('is left alone by an invalidation and by setCache', async world => {
    const alova = world.create();
    const read = () => alova.Get('/a', { hitSource: 'edit' });
    const view = world.mount(() => world.useRequest(read()));
    await world.pass();
    await world.outcome(world.setCache(read(), { edited: true }));
    await world.outcome(alova.Post('/edit', {}, { name: 'edit' }));
    return world.outcome(view.hook.send());
  });

  same('takes update, and leaves the cache', async ({ create, mount, useRequest, pass, queryCache }) => {
    const alova = create();
    const view = mount(() => useRequest(alova.Get('/a')));
    await pass();
    view.hook.update({ data: 'mine', loading: true });
    await pass();
    return queryCache(alova.Get('/a'));
  });

  same('takes updateState, and so does the cache', async world => {
    const alova = world.create();
    world.mount(() => world.useRequest(alova.Get('/a')));
    await world.pass();
    const updated = await world.outcome(world.updateState(alova.Get('/a'), data => ({ ...data, edited: true })));
    return [updated, await world.queryCache(alova.Get('/a')), await world.updateState(alova.Get('/b'), () => 1)];
  });

  for (const [when, url] of Object.entries({ 'while it loads': '/a?ms=200', 'after a failure': '/down' })) {
    same(`lets updateState edit its initialData ${when}`, async world => {
      const alova = world.create();
      world.mount(() => world.useRequest(alova.Get(url), { initialData: [] }));
      await world.pass();
      return world.outcome(
        world.updateState(alova.Get(url), rows => [...rows, 'new']),
        200,
      );
    });
  }

  same('lets updateState change managedStates by name', async world => {
    const alova = world.create();
    const use = ({ step }) => world.useRequest(alova.Get('/a'), { managedStates: { step: step.managed } });
    const view = world.mount(use, { inputs: { step: 1 } });
    await world.pass();
    await world.outcome(world.updateState(alova.Get('/a'), { step: step => step + 1, data: () => 'edited' }));
    return view.inputs;
  });

  same('chains its event binders', async ({ create, mount, useRequest, pass, log }) => {
    const alova = create();
    const use = () =>
      useRequest(alova.Get('/a'))
        .onComplete(() => log('complete'))
        .onSuccess(() => log('first'))
        .onSuccess(() => log('second'));
    mount(use, { events: [] });
    await pass();
  });

  same('sends the method of the latest render', async ({ create, mount, useRequest, pass, outcome }) => {
    const alova = create();
    const view = mount(({ id }) => useRequest(() => alova.Get(`/a/${id.value}`)), { inputs: { id: 1 } });
    await pass();
    view.set({ id: 2 });
    await pass();
    return outcome(view.hook.send());
  });

  same('leaves a failure unhandled if nothing looks at it', async ({ create, mount, useRequest, pass }) => {
    const alova = create();
    mount(() => useRequest(alova.Get('/down')), { fields: ['data'], events: [] });
    await pass();
  });

  same('reports the download', async world => {
    const alova = world.create();
    world.serve = () => new Response('"text"', { headers: { 'content-length': '6' } });
    const view = world.mount(() => world.useRequest(alova.Get('/a')), { fields: ['downloading'] });
    await world.pass();
    return view.shown();
  });

  same('sends nothing by itself on a server', async ({ create, mount, useRequest, pass, globalConfig, requests }) => {
    const alova = create();
    globalConfig({ ssr: true });
    mount(() => useRequest(alova.Get('/a')));
    await pass();
    return requests;
  });

  same('submits a form', async ({ create, mount, useForm, pass, outcome }) => {
    const alova = create();
    const options = { initialForm: { title: '', done: false }, resetAfterSubmiting: true };
    const view = mount(() => useForm(form => alova.Post('/a', form), options), { fields: ['form'] });
    view.hook.updateForm({ title: 'Milk' });
    await pass();
    return outcome(view.hook.send());
  });

  same('offers its actions to accessAction', async world => {
    const alova = world.create({ cacheFor: null });
    world.mount(() => world.useRequest(alova.Get('/a'), { middleware: world.actionDelegationMiddleware('a') }));
    await world.pass();
    world.accessAction('a', ({ send }) => send('again'));
    world.accessAction('other', () => world.log('matched'), true);
    await world.pass();
  });

  same('finishes a write after the unmount', async ({ create, mount, useRequest, pass, outcome }) => {
    const alova = create();
    const view = mount(() => useRequest(alova.Post('/a'), { immediate: false }));
    const sent = view.hook.send();
    await pass(10);
    view.unmount();
    return outcome(sent);
  });

  same('shows each component its own transform of a shared request', async ({ create, mount, useRequest, pass }) => {
    const alova = create({ cacheFor: null });
    for (const field of ['path', 'count'])
      mount(() => useRequest(alova.Get('/a', { transform: data => data[field] })), { events: [] });
    await pass();
  });

  intended(
    '`abort()` on a hook',
    async ({ create, mount, useRequest, pass, happened }) => {
      const alova = create();
      const view = mount(() => useRequest(alova.Get('/a')));
      await pass(10);
      view.hook.abort();
      await pass();
      return [...happened().slice(1), !!view.shown().error];
    },
    { alova: ['aborted /a', 'onError', 'onComplete', true], reqwell: ['aborted /a', false] },
  );

  intended(
    'Unmounting',
    async ({ create, mount, useRequest, pass, happened }) => {
      const alova = create();
      const view = mount(() => useRequest(alova.Get('/a')));
      await pass(10);
      view.unmount();
      await pass();
      return happened();
    },
    { alova: ['GET /a'], reqwell: ['GET /a', 'aborted /a'] },
  );

  intended(
    'Sends that overlap',
    async ({ create, mount, useRequest, outcome }) => {
      const alova = create();
      const view = mount(() => useRequest(ms => alova.Get(`/a?ms=${ms}`), { immediate: false }));
      await outcome(Promise.all([view.hook.send(50), view.hook.send(10)]));
      return view.shown().data.ms;
    },
    { alova: '50', reqwell: '10' },
  );

  intended(
    'An event handler that throws',
    async ({ create, mount, useRequest, outcome, happened }) => {
      const alova = create();
      muteConsole();
      const fail = () => {
        throw new Error('mine');
      };
      const view = mount(() => useRequest(alova.Get('/a'), { immediate: false }).onSuccess(fail));
      await outcome(view.hook.send());
      return happened();
    },
    { alova: ['GET /a', 'onError', 'onComplete'], reqwell: ['GET /a', 'onSuccess', 'onComplete'] },
  );

  intended(
    '`force` on mount',
    async ({ create, mount, useRequest, pass, outcome }) => {
      const alova = create();
      await outcome(alova.Get('/a'));
      const view = mount(() => useRequest(alova.Get('/a'), { force: true }));
      await pass();
      return view.frames.map(({ data }) => data?.count);
    },
    { alova: [1, 2], reqwell: [null, 2] },
  );

  same(
    "lets updateState change a hook's other states",
    async ({ create, mount, useRequest, pass, outcome, updateState }) => {
      const alova = create();
      mount(() => useRequest(alova.Get('/a')));
      await pass();
      return outcome(updateState(alova.Get('/a'), { loading: () => true }));
    },
  );

  intended(
    '`updateState` with no hook',
    async ({ create, outcome, updateState }) => {
      const alova = create();
      await outcome(alova.Get('/b'));
      return updateState(alova.Get('/b'), () => 1);
    },
    { alova: false, reqwell: true },
  );

  sameResult('resolves abort() after the send has rejected', async ({ create, mount, useRequest, pass, outcome }) => {
    const alova = create();
    const { hook } = mount(() => useRequest(alova.Get('/a'), { immediate: false }));
    const order = [];
    hook.send().catch(() => order.push('rejected'));
    await pass(5);
    await outcome(hook.abort().then(() => order.push('aborted')));
    return order;
  });

  same('takes a function as the force of next', async ({ create, mount, useRequest, outcome }) => {
    const alova = create();
    const middleware = (_context, next) => next({ force: ({ args }) => args[0] });
    const { hook } = mount(() => useRequest(alova.Get('/a'), { immediate: false, middleware }), { hasFrames: false });
    return [await outcome(hook.send(false)), await outcome(hook.send(false)), await outcome(hook.send(true))];
  });

  for (const name of ['actionDelegationMiddleware', 'useActionDelegationMiddleware']) {
    sameResult(`offers its actions by ${name} inside another middleware`, async world => {
      const alova = world.create();
      const view = world.mount(() => {
        const delegate = world[name]('inner');
        return world.useRequest(alova.Get('/a', { cacheFor: 0 }), {
          middleware: (context, next) => delegate(context, next),
        });
      });
      const offered = [];
      await world.pass();
      world.accessAction('inner', ({ send }) => void send());
      await world.pass();
      world.accessAction('inner', actions => offered.push(Object.keys(actions).sort()));
      view.unmount();
      world.accessAction('inner', () => offered.push('after the unmount'), true);
      return [offered, world.requests];
    });
  }
};
