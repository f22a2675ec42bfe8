const SHOWN = { fields: ['form', 'data'], hasFrames: false, events: [] };

export const form = ({ sameResult, intended }) => {
  for (const id of [undefined, 'quiet']) {
    sameResult(`calls its handler only to submit, with the id ${id}`, async world => {
      const alova = world.create();
      const calls = [];
      const handler = (values, ...args) => (calls.push([{ ...values }, args]), alova.Put('/a', values));
      const { hook } = world.mount(() => world.useForm(handler, { id, initialForm: { text: '' } }), SHOWN);
      await world.pass();
      hook.updateForm({ text: 'typed' });
      await world.pass();
      await world.outcome(hook.send(1));
      return calls;
    });
  }

  for (const [first, second] of [
    [true, undefined],
    [false, true],
    [true, false],
    [undefined, true],
  ]) {
    sameResult(`shares resetAfterSubmiting by id: ${first}, then ${second}`, async world => {
      const alova = world.create();
      const mountWith = options =>
        world.mount(
          () => world.useForm(values => alova.Post('/a', values), { id: `${first} ${second}`, ...options }),
          SHOWN,
        );
      const one = mountWith({ initialForm: { text: '' }, resetAfterSubmiting: first });
      const other = mountWith({ resetAfterSubmiting: second });
      const forms = [];
      for (const view of [other, one]) {
        await world.pass();
        view.hook.updateForm({ text: 'typed' });
        await world.pass();
        await world.outcome(view.hook.send());
        forms.push(view.shown().form);
      }
      return forms;
    });
  }

  for (const store of [true, { enable: true }, { enable: false }]) {
    for (const resetAfterSubmiting of [true, false]) {
      sameResult(`has a draft by ${JSON.stringify({ store, resetAfterSubmiting })}`, async world => {
        const alova = world.create();
        const use = () =>
          world.useForm(values => alova.Post('/a', values), { initialForm: { text: '' }, store, resetAfterSubmiting });
        const forms = [];
        for (const step of [hook => hook.updateForm({ text: 'typed' }), hook => hook.send(), () => {}]) {
          const view = world.mount(use, SHOWN);
          await world.pass(10);
          forms.push(view.shown().form);
          void step(view.hook);
          await world.pass(50);
          view.unmount();
          await world.pass(10);
        }
        return forms;
      });
    }
  }

  sameResult('passes a draft through its serializers', async world => {
    const alova = world.create();
    const url = { forward: value => (value instanceof URL ? value.href : undefined), backward: href => new URL(href) };
    const use = () =>
      world.useForm(() => alova.Post('/a'), { initialForm: {}, store: { enable: true, serializers: { url } } });
    const view = world.mount(use, SHOWN);
    await world.pass(10);
    view.hook.updateForm({ links: [new URL('http://example.test/a')], pattern: /a/, day: new Date(0) });
    await world.pass(10);
    view.unmount();
    await world.pass(10);
    const again = world.mount(use, SHOWN);
    await world.pass(10);
    const { links, pattern, day } = world.read(again.hook.form);
    return [links[0].pathname, pattern.source, day.getTime()];
  });

  sameResult('an immediate form sends its draft', async ({ create, mount, useForm, pass, requests }) => {
    const alova = create();
    const search = form => alova.Get('/a', { params: { ...form }, cacheFor: 0 });
    const use = () => useForm(search, { initialForm: { word: '' }, store: true, immediate: true });
    const view = mount(use, SHOWN);
    await pass();
    view.hook.updateForm({ word: 'typed' });
    await pass();
    view.unmount();
    mount(use, SHOWN);
    await pass();
    return requests;
  });

  sameResult('is reset before the app hears of the success', async world => {
    const alova = world.create();
    const use = () => {
      const options = { initialForm: { text: '', saved: 0 }, resetAfterSubmiting: true };
      const hook = world.useForm(values => alova.Post('/a', values), options);
      return hook.onSuccess(() => hook.updateForm({ saved: 1 }));
    };
    const view = world.mount(use, SHOWN);
    view.hook.updateForm({ text: 'typed' });
    await world.pass();
    await world.outcome(view.hook.send());
    return view.shown().form;
  });

  intended(
    'A form with no `initialForm`',
    async ({ create, mount, useForm, pass, outcome }) => {
      const alova = create();
      const view = mount(() => useForm(values => alova.Post('/a', values), { resetAfterSubmiting: true }), SHOWN);
      await pass();
      const first = view.shown().form;
      view.hook.updateForm({ text: 'typed' });
      await pass();
      await outcome(view.hook.send());
      return [first, view.shown().form];
    },
    { alova: [null, { text: 'typed' }], reqwell: [{}, {}] },
  );

  intended(
    'A stored form whose URL changes',
    async world => {
      const alova = world.create();
      let id = 1;
      const save = form => alova.Put(`/a/${id}`, form);
      const { hook } = world.mount(() => world.useForm(save, { initialForm: { text: '' }, store: true }), SHOWN);
      await world.pass();
      hook.updateForm({ text: 'typed' });
      id++;
      await world.pass();
      await world.outcome(hook.send());
      return world.requests;
    },
    { alova: ['PUT /a/2 {"text":"typed"}'], reqwell: ['PUT /a/2 {"text":""}'] },
  );

  intended(
    'A form that is edited during its submit',
    async ({ create, mount, useForm, pass }) => {
      const alova = create();
      const view = mount(
        () => useForm(form => alova.Post('/a', form), { initialForm: {}, resetAfterSubmiting: true }),
        SHOWN,
      );
      void view.hook.send();
      await pass(5);
      view.hook.updateForm({ text: 'typed' });
      await pass();
      return view.shown().form;
    },
    { alova: {}, reqwell: { text: 'typed' } },
  );
};
