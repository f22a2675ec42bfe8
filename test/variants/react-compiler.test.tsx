// Components as an app writes them, so that the compiler keeps their methods, options and markup between renders.
import { cleanup, fireEvent, render, screen } from '@testing-library/react';
import { StrictMode, useState } from 'react';
import { useForm, usePagination, useRequest, useWatcher } from 'reqwell/react';
import { afterEach, expect, it } from 'vitest';
import { Screen } from '../support/frameworks/react.tsx';
import { until } from '../support/server.ts';
import { setup } from '../support/setup.ts';

afterEach(cleanup);

const Count = ({ request }) => <b>{request.loading ? 'loading' : request.data.count}</b>;

const Counter = ({ client }) => {
  const [saves, setSaves] = useState(0);
  const request = useRequest(client.Get('/', { hitSource: 'edit' }));
  const write = useRequest(() => client.Post('/', {}, { name: 'edit' }), { immediate: false });
  write.onSuccess(() => setSaves(saves + 1));
  return (
    <button onClick={() => write.send()}>
      <Count request={request} /> after {saves}
    </button>
  );
};

const Search = ({ client }) => {
  const { form, updateForm } = useForm(fields => client.Post('/', fields), { initialForm: { word: 'a' } });
  const { data } = useWatcher(() => client.Get(`/${form.word}`), [form.word], { immediate: true });
  return <button onClick={() => updateForm({ word: `${form.word}b` })}>{data}</button>;
};

const Pages = ({ client }) => {
  const list = usePagination(page => client.Get(`/${page}`), { data: path => [path], total: () => 100 });
  return <button onClick={() => list.update({ page: list.page + 1 })}>{list.data.join()}</button>;
};

const pathOf = ({ path }) => path;

it.each([Screen, Count, Counter, Search, Pages])('compiles $name', Component => {
  // The slots in which a compiled component keeps its values.
  expect(String(Component)).toContain('$[0]');
});

it.each([
  ['a result given as a prop, and a handler', Counter, undefined, ['1 after 0', '2 after 1', '3 after 2']],
  ['a form and a watcher', Search, pathOf, ['/a', '/ab', '/abb']],
  ['a paged list', Pages, pathOf, ['/1', '/2', '/3']],
])('keeps %s current', async (_name, Component, handler, [first, ...afterEachClick]) => {
  const { client } = await setup({}, handler);
  const { container } = render(<Component client={client} />, { wrapper: StrictMode });
  await until(() => expect(container.textContent).toBe(first));
  for (const text of afterEachClick) {
    fireEvent.click(screen.getByRole('button'));
    await until(() => expect(container.textContent).toBe(text));
  }
});
