const SHOWN = { fields: ['form', 'data'], hasFrames: false, events: [] };

export const form = ({ sameResult }) => {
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
};
