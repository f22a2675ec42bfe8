import { act, cleanup, render, renderHook } from '@testing-library/react';
import { Activity, useLayoutEffect } from 'react';
import { setCache } from 'reqwell';
import { useRequest, useWatcher } from 'reqwell/react';
import { afterEach, expect, it, vi } from 'vitest';
import { until } from '../support/server.ts';
import { quiet, setup } from '../support/setup.ts';

afterEach(cleanup);

it('renders twice cold and once cached, for a component that reads data', async () => {
  const { client } = await setup();
  let renders = 0;
  const Count = () => (renders++, useRequest(client.Get('/', { hitSource: 'edit' })).data?.count);
  const { container } = render(<Count />);
  await until(() => expect(container.textContent).toBe('1'));
  await quiet();
  expect(renders).toBe(2);
  render(<Count />);
  await quiet();
  expect(renders).toBe(3);
  await client.Post('/', {}, { name: 'edit' });
  await until(() => expect(container.textContent).toBe('2'));
  await quiet();
  expect(renders).toBe(5);
});

it('has a field current that is first read in a later render', async () => {
  const { client } = await setup();
  const { result, rerender } = renderHook(reads =>
    reads ? useRequest(client.Get('/')).data : void useRequest(client.Get('/')),
  );
  await client.Get('/');
  await quiet();
  rerender(true);
  expect(result.current).toEqual({ count: 1 });
});

it("follows a method's key, and never renders one key's data for another", async () => {
  const { client, server } = await setup({}, ({ path }) => path);
  await client.Get('/cached');
  const frames = [];
  const { result, rerender } = renderHook(
    url => {
      const request = useRequest(url && client.Get(url));
      frames.push(`${url} ${request.data} ${request.loading}`);
      return request;
    },
    { initialProps: null },
  );
  const { send } = result.current;
  rerender('/a');
  await until(() => expect(result.current.data).toBe('/a'));
  server.hold();
  rerender('/b');
  const outdated = await server.request(3);
  rerender('/cached');
  await until(() => expect(outdated.wasAborted).toBe(true));
  expect([...new Set(frames)]).toEqual([
    'null undefined false',
    '/a undefined true',
    '/a /a false',
    '/b undefined true',
    '/cached /cached false',
  ]);
  expect([result.current.send === send, await send()]).toEqual([true, '/cached']);
});

it('does not send a write again when its key changes', async () => {
  const { client, server } = await setup();
  const { rerender } = renderHook(body => useRequest(client.Post('/', body)), { initialProps: 'a' });
  await server.request(1);
  rerender('b');
  await quiet();
  expect(server.requests).toHaveLength(1);
});

it('gives actions and handlers the latest props, once each', async () => {
  const { client } = await setup({}, ({ path }) => path);
  const seen = [];
  const { result, rerender } = renderHook(
    url => useRequest(() => client.Get(url), { immediate: false }).onSuccess(() => seen.push(url)),
    {
      initialProps: '/a',
    },
  );
  const { send } = result.current;
  rerender('/b');
  expect([await send(), seen]).toEqual(['/b', ['/b']]);
});

it('applies a select that closes over props, whatever it returns', async () => {
  const { client } = await setup();
  const select = vi.fn();
  const { result, rerender } = renderHook(
    factor => useRequest(client.Get('/'), { select: ({ count }) => (select(), () => count * factor) }).data,
    {
      initialProps: 2,
    },
  );
  await until(() => expect(result.current()).toBe(2));
  rerender(3);
  expect(result.current()).toBe(3);
  await setCache(client.Get('/'), { count: 10 });
  await until(() => expect(result.current()).toBe(30));
  await quiet();
  expect(select.mock.calls.length).toBeLessThan(10);
});

it('does not loop on a watched object that each render makes anew', async () => {
  const { client, server } = await setup({ cacheFor: null });
  const { result } = renderHook(() => useWatcher(() => client.Get('/'), [{ tags: ['a'] }], { immediate: true }).data);
  await until(() => expect(result.current).toEqual({ count: 1 }));
  await quiet();
  expect(server.requests).toHaveLength(1);
});

it('lets a child send before the parent has mounted', async () => {
  const { client } = await setup();
  const Child = ({ send }) => useLayoutEffect(() => void send(), [send]);
  const Parent = () => {
    const { data, send } = useRequest(client.Get('/'), { immediate: false });
    return [data?.count, <Child key="child" send={send} />];
  };
  const { container } = render(<Parent />);
  await until(() => expect(container.textContent).toBe('1'));
});

it.runIf(Activity)('pauses while hidden, and catches up', async () => {
  const { client, server } = await setup();
  const Count = () => useRequest(client.Get('/', { hitSource: 'edit' })).data?.count;
  const page = mode => (
    <Activity mode={mode}>
      <Count />
    </Activity>
  );
  const { container, rerender } = render(page('visible'));
  await until(() => expect(container.textContent).toBe('1'));
  await act(async () => rerender(page('hidden')));
  await client.Post('/', {}, { name: 'edit' });
  await quiet();
  expect(server.count('/')).toBe(1);
  rerender(page('visible'));
  await until(() => expect(container.textContent).toBe('2'));
});

it('follows a changed method with `live: false` only if it is told to track it', async () => {
  const { client } = await setup({ live: false }, request => request.url);
  const { result, rerender } = renderHook(
    id => [useRequest(client.Get(`/a/${id}`)).data, useRequest(client.Get(`/b/${id}`), { track: true }).data],
    { initialProps: 1 },
  );
  await until(() => expect(result.current).toEqual(['/a/1', '/b/1']));
  rerender(2);
  await until(() => expect(result.current).toEqual(['/a/1', '/b/2']));
});
