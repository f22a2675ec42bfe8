import { renderHook } from '@testing-library/react';
import { useEffect, useState } from 'react';
import { useRequest, useWatcher } from 'reqwell/client';
import reactHook from 'reqwell/react';
import vueHook from 'reqwell/vue';
import { describe, expect, it } from 'vitest';
import { effectScope, onScopeDispose, ref, watch } from 'vue';
import { until } from '../support/server.ts';
import { quiet, setup } from '../support/setup.ts';

it('says what to do when no client has a statesHook', () => {
  expect(() => useRequest(() => null)).toThrow(/need a `statesHook`.*reqwell\/react/);
});

it("binds to the statesHook of a method's own client, else to the last one given", async () => {
  const { client: vueClient } = await setup({ statesHook: vueHook });
  const { client: reactClient } = await setup({ statesHook: reactHook });
  const { data } = useRequest(vueClient.Get('/'));
  const { result, unmount } = renderHook(() => useRequest(() => reactClient.Get('/')).data);
  await until(() => expect([data.value, result.current]).toEqual([{ count: 1 }, { count: 1 }]));
  unmount();
});

it("lets an app's own bind take a controller apart", async () => {
  const bind = (createController, options) => {
    const { getSnapshot, subscribe, start, stop } = createController({ options, handlers: [], used: new Set() });
    const seen = [];
    subscribe(() => seen.push(getSnapshot().data));
    start();
    return { seen, stop };
  };
  const { client, server } = await setup({ statesHook: { name: 'own', bind } });
  const { seen, stop } = useRequest(client.Get('/', { hitSource: 'edit' }));
  await until(() => expect(seen.at(-1)).toEqual({ count: 1 }));
  stop();
  await client.Post('/edit', {}, { name: 'edit' });
  await quiet();
  expect(server.urls()).toEqual(['/', '/edit']);
});

describe('five functions bring a framework', () => {
  it('whose components run once', async () => {
    const statesHook = {
      create: value => ref(value),
      export: state => state,
      dehydrate: state => state.value,
      update: (values, states) => Object.entries(values).forEach(([name, value]) => (states[name].value = value)),
      effectRequest({ handler, removeStates, immediate, watchingStates }) {
        onScopeDispose(removeStates);
        if (watchingStates) watch(watchingStates, handler, { immediate });
        else handler();
      },
    };
    const { client, server } = await setup({ statesHook });
    const id = ref(1);
    const scope = effectScope();
    const [request, watcher] = scope.run(() => [
      useRequest(client.Get('/', { hitSource: 'edit' })),
      useWatcher(() => client.Get(`/${id.value}`), [id]),
    ]);
    expect([request.loading.value, watcher.loading.value]).toEqual([true, false]);
    await until(() => expect(request.data.value).toEqual({ count: 1 }));
    id.value++;
    await until(() => expect(watcher.data.value).toEqual({ count: 1 }));
    await client.Post('/edit', {}, { name: 'edit' });
    await until(() => expect(request.data.value).toEqual({ count: 2 }));
    scope.stop();
    await client.Post('/edit', {}, { name: 'edit' });
    await quiet();
    expect(server.urls()).toEqual(['/', '/2', '/edit', '/', '/edit']);
  });

  it('whose components run for each render', async () => {
    const statesHook = {
      create: value => useState(value),
      export: state => state[0],
      dehydrate: state => state[0],
      update: (values, states) => Object.entries(values).forEach(([name, value]) => states[name][1](value)),
      effectRequest({ handler, removeStates, saveStates, frontStates }) {
        useEffect(() => (handler(), removeStates), []);
        saveStates(frontStates);
      },
    };
    const { client, server } = await setup({ statesHook, cacheFor: null });
    const { result, unmount } = renderHook(() => useRequest(client.Get('/')));
    await until(() => expect(result.current).toMatchObject({ data: { count: 1 }, loading: false }));
    await quiet();
    expect(server.requests).toHaveLength(1);
    unmount();
  });
});
