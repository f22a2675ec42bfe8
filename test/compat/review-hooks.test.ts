import alovaHook from 'alova/vue';
import reqwellHook from 'reqwell/vue';
import { createApp, ref } from 'vue';
import { withComponents } from './support/components.ts';
import { differential } from './support/differential.ts';

const vue = {
  statesHooks: { alova: alovaHook, reqwell: reqwellHook },
  read: state => state.value,
  render(setUp) {
    const app = createApp({ setup: () => setUp({}) });
    app.mount(document.createElement('div'));
    return app;
  },
};

const FORM = { fields: ['form'] };

const { sameResult } = differential({ extend: withComponents(vue) });

sameResult('an immediate form sends its draft', async ({ create, mount, useForm, pass, requests }) => {
  const alova = create();
  const search = form => alova.Get('/a', { params: { ...form }, cacheFor: 0 });
  const use = () => useForm(search, { initialForm: { word: '' }, store: true, immediate: true });
  const view = mount(use, FORM);
  await pass();
  view.hook.updateForm({ word: 'typed' });
  await pass();
  view.unmount();
  mount(use, FORM);
  await pass();
  return requests;
});

sameResult('a stored form keeps what was typed when its URL changes', async world => {
  const alova = world.create();
  const id = ref(1);
  const save = form => alova.Put(`/a/${id.value}`, form);
  const { hook } = world.mount(() => world.useForm(save, { initialForm: { text: '' }, store: true }), FORM);
  await world.pass();
  hook.updateForm({ text: 'typed' });
  id.value++;
  await world.pass();
  await world.outcome(hook.send());
  return world.requests;
});

sameResult('a form that is edited during its submit is reset', async ({ create, mount, useForm, pass }) => {
  const alova = create();
  const { hook } = mount(
    () => useForm(form => alova.Post('/a', form), { initialForm: {}, resetAfterSubmiting: true }),
    FORM,
  );
  void hook.send();
  await pass(5);
  hook.updateForm({ text: 'typed' });
  await pass();
  return hook.form.value;
});

sameResult('a list keeps its rows when the next page fails', async world => {
  const alova = world.create();
  world.serve = ({ path }) => (path === '/1' ? { data: ['a'], total: 2 } : new TypeError('no network'));
  const use = () => world.usePagination(page => alova.Get(`/${page}`), { initialPageSize: 1, preloadNextPage: false });
  const view = world.mount(use);
  await world.pass();
  view.hook.update({ page: 2 });
  await world.pass();
  return view.shown().data;
});

sameResult("responded can leave a note in its method's meta", async ({ create, outcome }) => {
  const responded = (response, { meta }) => (meta.status = response.status);
  const method = create({ responded }).Get('/a', { meta: {} });
  await outcome(method);
  return method.meta;
});
