import * as inSolid from '@solidjs/testing-library';
import * as inSvelte from '@testing-library/svelte';
import * as inVue from '@testing-library/vue';
import * as solid from 'reqwell/solid';
import * as vue from 'reqwell/vue';
import { createEffect, createSignal } from 'solid-js';
import { fromStore, writable } from 'svelte/store';
import { describe, expect, it, onTestFinished } from 'vitest';
import { h, ref, watchEffect } from 'vue';
import { until } from '../support/server.ts';
import { quiet, setup } from '../support/setup.ts';
import EditInEffect from './EditInEffect.svelte';

const options = { initialForm: { title: '' } };

/** Each shows a form for record 1 that an effect edits, and gives the function that turns to another. */
const FORMS = {
  Vue(save, edit) {
    const id = ref(1);
    const view = inVue.render({
      setup() {
        const hook = vue.useForm(form => save(id.value, form), options);
        watchEffect(() => edit(hook));
        return () => h('p', hook.form.value.title);
      },
    });
    return { view, turnTo: next => (id.value = next) };
  },
  Svelte(save, edit) {
    const id = fromStore(writable(1));
    const view = inSvelte.render(EditInEffect, { handler: form => save(id.current, form), edit });
    return { view, turnTo: next => (id.current = next) };
  },
  Solid(save, edit) {
    const [id, turnTo] = createSignal(1);
    const view = inSolid.render(() => {
      const hook = solid.useForm(form => save(id(), form), options);
      createEffect(() => edit(hook));
      return () => hook.form().title;
    });
    return { view, turnTo };
  },
};

describe.each(Object.entries(FORMS))('an effect in %s', (_name, show) => {
  it.each(['reset', 'updateForm'])("does not %s the next record's form to the last one's values", async action => {
    const { client } = await setup();
    const save = (id, form) => client.Patch(`/books/${id}`, form);
    const { view, turnTo } = show(save, hook => void hook[action]({ title: 'Book 1' }));
    onTestFinished(() => view.unmount());
    await until(() => expect(view.container.textContent).toBe('Book 1'));
    turnTo(2);
    await quiet();
    expect(view.container.textContent).toBe('');
  });

  it('does not send again when something that beforeRequest has read changes', async () => {
    const tokens = { Vue: ref('a'), Svelte: fromStore(writable('a')), Solid: createSignal('a') };
    const beforeRequest = () => void [tokens.Vue.value, tokens.Svelte.current, tokens.Solid[0]()];
    const { client, server } = await setup({ beforeRequest });
    const { view } = show(
      (id, form) => client.Patch(`/books/${id}`, form),
      hook => void hook.send(),
    );
    onTestFinished(() => view.unmount());
    await server.request(1);
    tokens.Vue.value = tokens.Svelte.current = tokens.Solid[1]('b');
    await quiet();
    expect(server.requests).toHaveLength(1);
  });
});
