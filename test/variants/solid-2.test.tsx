/** @jsxImportSource solid-js */
import { cleanup, render } from '@solidjs/testing-library';
import { useRequest, useWatcher } from 'reqwell/solid';
import { createMemo, createStore, Loading } from 'solid-js';
import { afterEach, expect, it } from 'vitest';
import { until } from '../support/server.ts';
import { muteConsole, setup } from '../support/setup.ts';

afterEach(cleanup);

it('sends from behind a Loading fallback', async () => {
  const { client, server } = await setup();
  const Waiting = () => {
    const never = createMemo(() => new Promise(() => {}));
    useRequest(client.Get('/'));
    return <p>{never()}</p>;
  };
  const { container } = render(() => (
    <Loading fallback="wait">
      <Waiting />
    </Loading>
  ));
  await server.request(1);
  expect(container.textContent).toBe('wait');
});

it('watches a store in depth, can hold a function as data, and draws no warning', async () => {
  const warned = muteConsole('warn');
  const { client } = await setup({}, ({ path }) => path);
  const [filter, setFilter] = createStore({ range: { from: 0 } });
  const Path = () => {
    const { data } = useWatcher(() => client.Get(`/${filter.range.from}`), [filter], { select: path => () => path });
    return <p>{data()?.()}</p>;
  };
  const { container } = render(() => <Path />);
  setFilter(draft => void (draft.range.from = 1));
  await until(() => expect(container.textContent).toBe('/1'));
  expect(warned).not.toHaveBeenCalled();
});
