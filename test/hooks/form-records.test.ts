import { useEffect } from 'react';
import { describe, expect, it } from 'vitest';
import { frameworks } from '../support/frameworks/index.ts';
import { textStore } from '../support/queue.ts';
import { Reply, until } from '../support/server.ts';
import { deferred, failureOf, quiet, setup } from '../support/setup.ts';

const putPost = (client, id, form) => client.Put(`/posts/${id}`, form);

describe.each(frameworks)('a form and its record in $name', ({ mount, name }) => {
  const setupForm = async (methodFor = putPost, options = {}) => {
    const store = textStore();
    const { client, server } = await setup({ l2Cache: store }, () => ({ id: 7 }));
    const open = (first, onSetup = _result => {}) =>
      mount(
        ({ useForm }, { id }) => {
          const result = useForm(form => methodFor(client, id.value, form), {
            initialForm: { text: '', tag: 'news' },
            store: true,
            ...options,
          });
          onSetup(result);
          return result;
        },
        { inputs: { id: first }, fields: ['form', 'error'] },
      );
    /** Leaves a draft of record 1. */
    const leaveDraft = async change => {
      const view = open(1);
      await quiet();
      view.result.updateForm(change);
      view.unmount();
      await until(() => expect(store.texts.size).toBe(1));
    };
    return { client, server, store, open, leaveDraft };
  };

  it.each([
    ['path', putPost, 1],
    ['path, with ids that look like times', putPost, 1_700_000_000_001],
    ['params', (client, id, form) => client.Post('/posts', form, { params: { id } }), 1],
    ['body', (client, id, form) => client.Post('/posts', { ...form, id }), 1],
  ])('keeps each draft with the record named by the %s', async (_part, methodFor, first) => {
    const { open, server } = await setupForm(methodFor);
    const view = open(first);
    await quiet();
    view.result.updateForm({ text: 'one' });
    view.set({ id: first + 1 });
    await view.shows({ id: first + 1, form: { text: '' } });
    await view.result.send();
    expect(server.requests[0].body).not.toContain('one');
    view.result.updateForm({ text: 'two' });
    view.set({ id: first });
    await view.shows({ form: { text: 'one' } });
    view.unmount();
    await open(first + 1).shows({ form: { text: 'two' } });
  });

  it.each([
    ['starts afresh when the path of a PUT changes', putPost, false, ''],
    ['stays when a POST with no draft changes', (client, id, form) => client.Post(`/${id}`, form), false, 'one'],
    [
      'stays when a time changes',
      (client, id, form) => client.Post('/posts', { ...form, at: new Date(id) }),
      true,
      'one',
    ],
    [
      'stays when a nonce changes',
      (client, _id, form) => client.Post('/posts', { ...form, nonce: Math.random() }),
      true,
      'one',
    ],
    [
      'stays when the params of a read change',
      (client, id, form) => client.Get('/posts', { params: { ...form, id } }),
      true,
      'one',
    ],
  ])('%s', async (_name, methodFor, store, text) => {
    const view = (await setupForm(methodFor, { store })).open(1);
    view.result.updateForm({ text: 'one' });
    view.set({ id: 2 });
    await quiet();
    await view.shows({ id: 2, form: { text } });
  });

  it('goes on with a record that it has just created', async () => {
    const { open } = await setupForm((client, id, form) =>
      id ? putPost(client, id, form) : client.Post('/posts', form),
    );
    const view = open(null);
    view.result.updateForm({ text: 'new' });
    view.set({ id: (await view.result.send()).id });
    await quiet();
    await view.shows({ id: 7, form: { text: 'new' } });
  });

  it("leaves the next record alone when the last one's submit ends", async () => {
    const { open, server } = await setupForm(putPost, { resetAfterSubmiting: true });
    const view = open(1);
    server.hold();
    view.result.updateForm({ text: 'one' });
    const outcomes = [view.result.send(), failureOf(view.result.send())];
    await server.request(2);
    view.set({ id: 2 });
    await view.shows({ id: 2, form: { text: '' } });
    view.result.updateForm({ text: 'two' });
    server.requests[0].release();
    server.requests[1].release(new Reply(500));
    await Promise.allSettled(outcomes);
    await until(() => expect(view.screen()).toEqual({ id: 2, form: { text: 'two', tag: 'news' } }));
  });

  it('lets a child with no initialForm read a nested field in its handler', async () => {
    const { client, server } = await setup();
    const use =
      initialForm =>
      ({ useForm }) =>
        useForm(form => client.Post(`/${form.address.city}`), { id: 'order', initialForm });
    mount(use({ address: { city: 'Oslo' } }));
    await mount(use()).result.send();
    expect(server.urls()).toEqual(['/Oslo']);
  });

  it('keeps a field cleared, and says so in the stored record', async () => {
    const { open, leaveDraft, store } = await setupForm();
    await leaveDraft({ text: 'one', tag: undefined });
    expect(JSON.parse([...store.texts.values()][0])).toEqual([{ text: 'one' }, 8.64e15, 1, { cleared: ['tag'] }]);
    const view = open(1);
    await until(() => expect(view.screen().form).toEqual({ text: 'one' }));
  });

  it('saves an edit that was made before it mounted', async () => {
    const { open, store } = await setupForm();
    const view = open(1, ({ updateForm }) => updateForm({ text: 'early' }));
    await quiet();
    view.unmount();
    await until(() => expect(store.texts.size).toBe(1));
    await open(1).shows({ form: { text: 'early' } });
  });

  it('goes back to the values that reset was last given, and stores no draft of them', async () => {
    const { open, store } = await setupForm();
    const view = open(1);
    await quiet();
    view.result.reset({ text: 'loaded', tag: 'old' });
    await view.shows({ form: { text: 'loaded', tag: 'old' } });
    view.result.updateForm({ text: 'typed' });
    await view.shows({ form: { text: 'typed' } });
    view.result.reset();
    await view.shows({ form: { text: 'loaded', tag: 'old' } });
    view.unmount();
    await quiet();
    expect(store.texts.size).toBe(0);
  });

  it('keeps a restored draft over the record that loads, but not over a second reset', async () => {
    const { open, leaveDraft } = await setupForm();
    await leaveDraft({ text: 'draft' });
    const view = open(1);
    await view.shows({ form: { text: 'draft' } });
    view.result.reset({ text: 'loaded', author: 'ann' });
    await view.shows({ form: { text: 'draft', author: 'ann' } });
    view.result.reset({ text: 'saved' });
    await view.shows({ form: { text: 'saved' } });
  });

  it('keeps a restored draft that the user has gone on with before the record loads', async () => {
    const { open, leaveDraft } = await setupForm();
    await leaveDraft({ text: 'draft' });
    const view = open(1);
    await view.shows({ form: { text: 'draft' } });
    view.result.updateForm({ text: 'draft!' });
    view.result.reset({ text: 'loaded', author: 'ann' });
    await view.shows({ form: { text: 'draft!', author: 'ann' } });
  });

  it('keeps a draft that is still being read when a key is pressed and the record loads', async () => {
    const { open, leaveDraft, store } = await setupForm();
    await leaveDraft({ text: 'draft' });
    const { get } = store;
    const read = deferred();
    store.get = key => read.promise.then(() => get(key));
    const view = open(1);
    await quiet();
    view.result.updateForm({ tag: 'x' });
    view.result.reset({ text: 'loaded', author: 'ann' });
    read.resolve();
    await view.shows({ form: { text: 'draft', author: 'ann' } });
  });

  it('keeps the draft when a record that is at hand is given to reset as it mounts', async () => {
    const { open, leaveDraft } = await setupForm();
    await leaveDraft({ text: 'draft' });
    const record = { text: 'loaded', author: 'ann' };
    // StrictMode runs the effect twice.
    const view = open(1, ({ reset }) => (name === 'React' ? useEffect(() => reset(record), [reset]) : reset(record)));
    await view.shows({ form: { text: 'draft', author: 'ann' } });
  });
});
