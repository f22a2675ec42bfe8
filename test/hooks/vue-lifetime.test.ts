import { render } from '@testing-library/vue';
import { usePagination, useRequest, useRequests } from 'reqwell/vue';
import { expect, it, onTestFinished } from 'vitest';
import { createSSRApp, h, KeepAlive, nextTick, ref } from 'vue';
import { renderToString } from 'vue/server-renderer';
import { Reply, until } from '../support/server.ts';
import { catchUnhandled, quiet, setup } from '../support/setup.ts';
import { setupUsers } from '../support/users.ts';

const HOOKS = {
  useRequest: get => useRequest(get, { track: true }),
  useRequests: get => useRequests(() => [get()]),
  usePagination: (get, id) => usePagination(get, { watchingStates: id ? [id] : [] }),
};

it.each(Object.keys(HOOKS))('raises no unhandled rejection when an awaited %s fails', async name => {
  const unhandled = catchUnhandled();
  const { client } = await setup({}, () => new Reply(500));
  const { error } = await HOOKS[name](() => client.Get('/broken'));
  await quiet();
  expect(error.value.status).toBe(500);
  expect(unhandled).toEqual([]);
});

it.each(Object.keys(HOOKS))('renders the data of an awaited %s on a server', async name => {
  const { client } = await setup({ ssr: true }, () => ['row']);
  const app = createSSRApp({
    async setup() {
      const { data } = await HOOKS[name](() => client.Get('/rows'));
      return () => h('p', `${data.value}`);
    },
  });
  expect(await renderToString(app)).toBe('<p>row</p>');
});

it.each(Object.keys(HOOKS))(
  'has %s rest under KeepAlive, and return to the user and inputs that it finds',
  async name => {
    const { client, session, sent } = await setupUsers(undefined, ({ headers, url }) => [headers.authorization + url]);
    const [id, isShown] = [ref(1), ref(true)];
    const Page = {
      setup() {
        const { data } = HOOKS[name](() => client.Get(`/${id.value}`), id);
        return () => h('p', `${data.value}`);
      },
    };
    const { container, unmount } = render({ render: () => h(KeepAlive, [isShown.value ? h(Page) : h('i')]) });
    onTestFinished(unmount);
    await until(() => expect(container.textContent).toBe('ann/1'));
    isShown.value = false;
    await nextTick();
    id.value = 2;
    session.name = 'bob';
    await quiet();
    expect(sent()).toEqual(['ann /1']);
    isShown.value = true;
    await nextTick();
    await nextTick();
    expect(container.textContent).not.toContain('ann');
    await until(() => expect(container.textContent).toBe('bob/2'));
    expect(sent()).toEqual(['ann /1', 'bob /2']);
  },
);
