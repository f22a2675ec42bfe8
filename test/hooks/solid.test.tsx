/** @jsxImportSource solid-js */
import { cleanup, render } from '@solidjs/testing-library';
import { useRequest, useWatcher } from 'reqwell/solid';
import { createResource, Suspense } from 'solid-js';
import { createStore } from 'solid-js/store';
import { afterEach, expect, it } from 'vitest';
import { until } from '../support/server.ts';
import { setup } from '../support/setup.ts';

afterEach(cleanup);

it('sends from behind a Suspense fallback', async () => {
  const { client, server } = await setup();
  const Waiting = () => {
    const [never] = createResource(() => new Promise(() => {}));
    useRequest(client.Get('/'));
    return <p>{never()}</p>;
  };
  const { container } = render(() => (
    <Suspense fallback="wait">
      <Waiting />
    </Suspense>
  ));
  await server.request(1);
  expect(container.textContent).toBe('wait');
});

it('watches a store in depth, and can hold a function as data', async () => {
  const { client } = await setup({}, ({ path }) => path);
  const [filter, setFilter] = createStore({ range: { from: 0 } });
  const Path = () => {
    const { data } = useWatcher(() => client.Get(`/${filter.range.from}`), [filter], { select: path => () => path });
    return <p>{data()?.()}</p>;
  };
  const { container } = render(() => <Path />);
  setFilter('range', 'from', 1);
  await until(() => expect(container.textContent).toBe('/1'));
});
