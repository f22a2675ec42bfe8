import { cleanup, fireEvent, render } from '@testing-library/svelte';
import { queryCache, setCache } from 'reqwell';
import { useWatcher } from 'reqwell/svelte';
import { writable } from 'svelte/store';
import { afterEach, expect, it } from 'vitest';
import Probe from '../support/frameworks/Probe.svelte';
import { setupList } from '../support/list-server.ts';
import { until } from '../support/server.ts';
import { quiet, setup } from '../support/setup.ts';
import Runes from './Runes.svelte';

afterEach(cleanup);

it('serves stores and runes alike, and watches $state in depth', async () => {
  const { client, getPage } = await setupList(9);
  const getProfile = () => client.Get('/profile');
  await setCache(getProfile(), { name: 'Ann' });
  const { getByText, getByRole } = render(Runes, { getPage, getProfile });
  const shows = text => until(() => expect(getByRole('status').textContent).toBe(text));

  await shows('1,2 on 1 for Ann');
  for (const [button, text] of [
    ['store', '3,4 on 2'],
    ['rune', '5,6 on 3'],
    ['odd', '1,3 on 1'],
  ]) {
    await fireEvent.click(getByText(button));
    await shows(`${text} for Ann`);
  }
  await fireEvent.input(getByRole('textbox'), { target: { value: 'Bob' } });
  await shows('1,3 on 1 for Bob');
  expect(await queryCache(getProfile())).toEqual({ name: 'Ann' });
});

const mountWatcher = async (input, urlOf) => {
  const { client, server } = await setup({ cacheFor: null });
  const use = () => useWatcher(() => client.Get(urlOf()), [input]);
  const view = render(Probe, { setup: () => (use(), () => '') });
  await quiet();
  return { server, view };
};

it('sends when a watched store is set to an instance that was edited in place', async () => {
  const filter = new (class Filter {
    word = '';
  })();
  const store = writable(filter);
  const { server } = await mountWatcher(store, () => `/${filter.word}`);
  for (const [index, word] of ['a', 'b'].entries()) {
    store.set(Object.assign(filter, { word }));
    await server.request(index + 1);
  }
  store.set(filter);
  await quiet();
  expect(server.urls()).toEqual(['/a', '/b']);
});

it("ends its subscription to a store of RxJS's form", async () => {
  const listeners = new Set();
  const subscribe = listener => {
    listeners.add(listener);
    listener(1);
    return { unsubscribe: () => listeners.delete(listener) };
  };
  const { view } = await mountWatcher({ subscribe }, () => '/');
  expect(listeners.size).toBeGreaterThan(0);
  view.unmount();
  await until(() => expect(listeners.size).toBe(0));
});
