import { cleanup, render } from '@testing-library/vue';
import { createPinia, defineStore, disposePinia } from 'pinia';
import { queryCache } from 'reqwell';
import { useCursorPagination, useFetcher, useForm, usePagination, useRequest, useWatcher } from 'reqwell/vue';
import { afterEach, expect, it } from 'vitest';
import {
  h,
  isRef,
  KeepAlive,
  nextTick,
  reactive,
  readonly,
  ref,
  Suspense,
  toRaw,
  triggerRef,
  watchSyncEffect,
} from 'vue';
import { setupList } from '../support/list-server.ts';
import { until } from '../support/server.ts';
import { muteConsole, quiet, setup } from '../support/setup.ts';

afterEach(cleanup);

const edit = client => client.Post('/edit', {}, { name: 'edit' });

it('works with no component, quietly, and gives refs that are its own to edit', async () => {
  const warnings = muteConsole('warn');
  const { client } = await setup();
  const { data } = useRequest(client.Get('/'));
  await until(() => expect(data.value).toEqual({ count: 1 }));
  data.value.count = 9;
  expect([await queryCache(client.Get('/')), warnings.mock.calls]).toEqual([{ count: 1 }, []]);
  await client.Get('/').send(true);
  expect(data.value).toEqual({ count: 2 });
});

it("gives refs that Vue's own functions take for refs, current however late they are first read", async () => {
  const { client } = await setup();
  const { data, loading } = useRequest(client.Get('/'));
  await until(() => expect(loading.value).toBe(false));
  const state = reactive({ data });
  const counts = [];
  const stop = watchSyncEffect(() => counts.push(readonly(data).value.count));
  state.data = { count: 5 };
  toRaw(data.value).count = 6;
  triggerRef(data);
  stop();
  expect([isRef(data), state.data, counts]).toEqual([true, { count: 6 }, [1, 5, 6]]);
});

it("reads a fetcher's reactive options at each fetch", async () => {
  const { client } = await setup();
  const options = reactive({ force: false });
  const { fetch } = useFetcher(options);
  await fetch(client.Get('/'));
  options.force = true;
  expect(await fetch(client.Get('/'))).toEqual({ count: 2 });
});

it('lives as long as a Pinia store, not the component that first used it', async () => {
  const { client, server } = await setup();
  const pinia = createPinia();
  const useCounter = defineStore('counter', () => ({ ...useRequest(client.Get('/', { hitSource: 'edit' })) }));
  render({ setup: () => (useCounter(), () => '') }, { global: { plugins: [pinia] } }).unmount();
  await until(() => expect(useCounter(pinia).data).toEqual({ count: 1 }));
  await edit(client);
  await until(() => expect(useCounter(pinia).data).toEqual({ count: 2 }));
  disposePinia(pinia);
  await edit(client);
  await quiet();
  expect(server.count('/')).toBe(2);
});

it('watches getters and reactive objects in depth, class instances too', async () => {
  class Range {
    from = 0;
  }
  const { client } = await setup({}, ({ path }) => path);
  const filter = reactive({ tags: [], range: new Range() });
  const size = ref(1);
  const { data } = useWatcher(
    () => client.Get(`/${filter.tags}-${filter.range.from}-${size.value}`),
    [filter, () => size.value],
  );
  for (const [change, expected] of [
    [() => filter.tags.push('a'), '/a-0-1'],
    [() => filter.range.from++, '/a-1-1'],
    [() => size.value++, '/a-1-2'],
  ]) {
    change();
    await until(() => expect(data.value).toBe(expected));
  }
});

it('sends once for a change and a send in one tick', async () => {
  const { client, server } = await setup();
  const keyword = ref('a');
  const { send } = useWatcher(() => client.Post('/', keyword.value), [keyword]);
  await nextTick();
  keyword.value = 'b';
  await send();
  await quiet();
  expect(server.requests.map(({ body }) => body)).toEqual(['b']);
});

it('pauses under KeepAlive, and catches up', async () => {
  const { client, server } = await setup();
  const [id, isShown] = [ref(1), ref(true)];
  const Page = {
    setup() {
      const { data } = useWatcher(() => client.Get(`/${id.value}`, { hitSource: 'edit' }), [id], { immediate: true });
      return () => h('p', data.value?.count);
    },
  };
  const { container } = render({ render: () => h(KeepAlive, () => (isShown.value ? h(Page) : null)) });
  const leaveWhile = async change => {
    isShown.value = false;
    await change();
    await quiet();
    const urls = server.urls();
    isShown.value = true;
    return urls;
  };
  await until(() => expect(container.textContent).toBe('1'));
  expect(await leaveWhile(() => edit(client))).toEqual(['/1', '/edit']);
  await until(() => expect(container.textContent).toBe('2'));
  expect(await leaveWhile(() => id.value++)).toEqual(['/1', '/edit', '/1']);
  await until(() => expect(server.urls()).toEqual(['/1', '/edit', '/1', '/2']));
});

it('says what to pass for a lone input, or for a method in place of a handler', async () => {
  const { client } = await setup();
  expect(() => useWatcher(() => client.Get('/'), ref(1))).toThrow('must be an array');
  expect(() => useForm(client.Post('/'))).toThrow('useForm needs a function');
  expect(() => useCursorPagination(client.Get('/'), { next() {} })).toThrow('useCursorPagination needs a function');
});

it('can be awaited in setup, and stays live', async () => {
  const list = await setupList(3);
  const Page = {
    async setup() {
      const result = await usePagination(list.getPage);
      const atSetup = result.data.value.length;
      return () => `${atSetup} ${result.total.value} ${'then' in result}`;
    },
  };
  const { container } = render({
    render: () =>
      h(
        'div',
        h(Suspense, () => h(Page)),
      ),
  });
  await until(() => expect(container.textContent).toBe('3 3 false'));
  list.remove(1);
  await list.edit();
  await until(() => expect(container.textContent).toBe('3 2 false'));
});
