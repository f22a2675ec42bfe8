import { fireEvent } from '@testing-library/dom';
import { render as renderSvelte } from '@testing-library/svelte';
import { render as renderVue } from '@testing-library/vue';
import { invalidateCache } from 'reqwell';
import { useForm } from 'reqwell/vue';
import { describe, expect, it, onTestFinished } from 'vitest';
import { frameworks } from '../support/frameworks/index.ts';
import { textStore } from '../support/queue.ts';
import { Reply, until } from '../support/server.ts';
import { deferred, failureOf, quiet, setup } from '../support/setup.ts';
import Form from './Form.svelte';

const initialForm = { title: '', place: { city: '' } };

const setupForms = async (mount, options = {}) => {
  const store = textStore();
  const { client, server } = await setup({ l2Cache: store, ...options }, ({ body }) => JSON.parse(body));
  const handler = (form, suffix = '') => client.Post(`/trips${suffix}`, form);
  const restored = [];
  const show = async more => {
    const use = ({ useForm: hook }) =>
      hook(handler, { initialForm, ...more }).onRestore(({ form }) => restored.push(form.title));
    const view = mount(use, { fields: ['form', 'data', 'error'] });
    await quiet();
    return view;
  };
  return { client, server, store, handler, restored, show };
};

describe.each(frameworks)('useForm in $name', ({ mount }) => {
  it('submits only when asked, and resets after a success', async () => {
    const { show, server } = await setupForms(mount);
    const view = await show({ resetAfterSubmiting: true });
    view.result.updateForm({ title: 'a' });
    view.result.updateForm(form => void (form.place.city = 'b'));
    await view.shows({ form: { title: 'a', place: { city: 'b' } } });
    await view.result.send('/draft');
    await view.shows({ form: initialForm, data: { title: 'a', place: { city: 'b' } } });
    expect([server.urls(), initialForm]).toEqual([['/trips/draft'], { title: '', place: { city: '' } }]);
  });

  it.each([[['c']], [[]], [['a', null, { id: 1 }]]])('restores the draft %j of a form that is a list', async list => {
    const { show } = await setupForms(mount);
    const options = { store: true, initialForm: ['a', 'b'] };
    const first = await show(options);
    first.result.updateForm(() => list);
    first.unmount();
    const second = await show(options);
    await second.shows({ form: list });
    second.result.updateForm({ 0: 'z' });
    expect(await second.result.send()).toEqual(['z', ...list.slice(1)]);
  });

  it('keeps a draft through an unmount, an invalidation and a failure, until a submit succeeds', async () => {
    const { show, server, store, restored } = await setupForms(mount);
    const first = await show({ store: true });
    first.result.updateForm({ title: 'a' });
    first.unmount();
    await invalidateCache();
    const second = await show({ store: true });
    await second.shows({ form: { title: 'a' } });
    server.handler = ({ count }) => new Reply(count === 1 ? 500 : 204);
    await failureOf(second.result.send());
    expect([restored, store.texts.size]).toEqual([['a'], 1]);
    await second.result.send();
    second.unmount();
    expect(store.texts.size).toBe(0);
  });

  it('keeps a draft that an automatic submit was too early for', async () => {
    const { show, store } = await setupForms(mount);
    const first = await show({ store: true });
    first.result.updateForm({ title: 'draft' });
    first.unmount();
    await quiet();
    const { get } = store;
    const submitted = deferred();
    store.get = async key => {
      if (key.includes('draft')) await submitted.promise;
      return get.call(store, key);
    };
    const second = await show({ store: true, immediate: true });
    await second.shows({ data: initialForm });
    submitted.resolve();
    await second.shows({ form: { title: 'draft' } });
  });

  it('saves at once as the page is left, and drops the draft on reset', async () => {
    const { show, store } = await setupForms(mount);
    const view = await show({ store: true });
    view.result.updateForm({ title: 'a' });
    window.dispatchEvent(new Event('pagehide'));
    expect([...store.texts.values()].map(JSON.parse)).toEqual([[{ ...initialForm, title: 'a' }, 8.64e15, 1]]);
    view.result.reset();
    await view.shows({ form: initialForm });
    await until(() => expect(store.texts.size).toBe(0));
  });

  it('keeps what is typed while a slow draft loads, or while a submit is under way', async () => {
    const { show, store, server } = await setupForms(mount);
    const first = await show({ store: true });
    first.result.updateForm({ title: 'old', place: { city: 'kept' } });
    first.unmount();
    const [slow, { get }] = [deferred(), store];
    store.get = key => slow.promise.then(() => get(key));
    const second = await show({ store: true });
    second.result.updateForm({ title: 'typed' });
    slow.resolve();
    await second.shows({ form: { title: 'typed', place: { city: 'kept' } } });
    const sending = second.result.send();
    second.result.updateForm({ title: 'more' });
    await sending;
    second.unmount();
    expect([server.requests.length, [...store.texts.values()].join()]).toEqual([1, expect.stringContaining('more')]);
  });

  it('shares a form by id, also with a step that mounts later', async () => {
    const { show } = await setupForms(mount);
    const [one, two] = [await show({ id: 'trip' }), await show({ id: 'trip', initialForm: undefined })];
    one.result.updateForm({ title: 'a' });
    await two.shows({ form: { ...initialForm, title: 'a' } });
    one.unmount();
    two.unmount();
    expect((await show({ id: 'trip' })).frames[0].form.title).toBe('a');
    expect((await show({ id: 'other' })).frames[0].form.title).toBe('');
  });

  it('gives a draft to whoever is signed in as it is typed', async () => {
    let user = null;
    const { show, client } = await setupForms(mount, { identity: () => user });
    const formOf = async name => ((user = name), (await show({ store: true })).screen().form);
    const view = await show({ store: true });
    user = 'ada';
    view.result.updateForm({ title: 'of ada' });
    user = 'bob';
    view.result.updateForm({ place: { city: 'of bob' } });
    await client.clear();
    user = 'ada';
    view.result.updateForm({ place: { city: 'later' } });
    await view.shows({ form: { title: 'of ada', place: { city: 'later' } } });
    view.unmount();
    expect([await formOf(null), await formOf('bob')]).toEqual([initialForm, { title: '', place: { city: 'of bob' } }]);
  });

  it("does not open one record's draft over another", async () => {
    const { client } = await setupForms(mount);
    const show = post =>
      mount(
        ({ useForm: hook }) => hook(form => client.Post('/', form, { params: { post } }), { initialForm, store: true }),
        { fields: ['form'] },
      );
    const first = show(1);
    await quiet();
    first.result.updateForm({ title: 'a' });
    first.unmount();
    const [other, same] = [show(2), show(1)];
    await same.shows({ form: { title: 'a' } });
    expect(other.screen().form).toEqual(initialForm);
  });

  it("never shows one user's draft to another", async () => {
    let user = 'ada';
    const { show, client } = await setupForms(mount, { identity: () => user });
    const view = await show({ store: true, id: 'trip' });
    view.result.updateForm({ title: 'of ada' });
    user = 'bob';
    await client.clear();
    await view.shows({ form: initialForm });
    view.unmount();
    expect((await show({ store: true, id: 'trip' })).screen().form).toEqual(initialForm);
    user = 'ada';
    await (await show({ store: true, id: 'trip' })).shows({ form: { title: 'of ada' } });
  });
});

it.each(frameworks.filter(({ name }) => name === 'React'))(
  'useForm starts afresh in $name when its id changes',
  async ({ mount }) => {
    const { handler } = await setupForms();
    const view = mount((hooks, { id }) => hooks.useForm(handler, { id: id.value, initialForm }), {
      inputs: { id: 1 },
      fields: ['form'],
    });
    view.result.updateForm({ title: 'of 1' });
    view.set({ id: 2 });
    await view.shows({ id: 2, form: initialForm });
  },
);

const VUE_TEMPLATE = `<input v-model="form.title"><input v-model="form.place.city"><p>{{ form.title }} {{ form.place.city }}</p>`;

it.each([
  [
    'v-model',
    (handler, options) =>
      renderVue({ setup: () => ({ form: useForm(handler, options).form }), template: VUE_TEMPLATE }),
  ],
  [
    'bind:',
    (handler, options) =>
      renderSvelte(Form, {
        props: { handler, options },
        target: document.body.appendChild(document.createElement('div')),
      }),
  ],
])('useForm works with %s', async (_name, render) => {
  const { handler, store } = await setupForms();
  const views = [1, 2].map(() => render(handler, { initialForm, id: 'trip', store: true }));
  onTestFinished(() => views.forEach(view => view.unmount()));
  await quiet();
  for (const value of ['a', 'ab']) {
    for (const input of views[0].container.querySelectorAll('input')) fireEvent.input(input, { target: { value } });
    await until(() =>
      expect(views.map(({ container }) => container.querySelector('p').textContent)).toEqual([
        `${value} ${value}`,
        `${value} ${value}`,
      ]),
    );
  }
  await until(() => expect([...store.texts.values()].join()).toContain('{"title":"ab","place":{"city":"ab"}}'));
});
