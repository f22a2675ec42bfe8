/** @jsxImportSource solid-js */
import { cleanup, render } from '@solidjs/testing-library';
import { useRequest, useWatcher } from 'reqwell/solid';
import { createMemo, createStore, Loading } from 'solid-js';
import { afterEach, expect, it } from 'vitest';
import { until } from '../support/server.ts';
import { deferred, muteConsole, setup } from '../support/setup.ts';

afterEach(cleanup);

it('loads behind a Loading fallback, and has its data when that lifts', async () => {
  const { client, server } = await setup();
  const label = deferred();
  const Count = () => {
    const text = createMemo(() => label.promise);
    const { data } = useRequest(client.Get('/'));
    return <p>{`${text()} ${data()?.count}`}</p>;
  };
  const page = () => (
    <Loading fallback="wait">
      <Count />
    </Loading>
  );
  const { container } = render(page);
  await until(() => expect([server.count('/'), container.textContent]).toEqual([1, 'wait']));
  label.resolve('count');
  await until(() => expect(container.textContent).toBe('count 1'));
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
