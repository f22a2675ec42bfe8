import { cleanup, renderHook } from '@testing-library/react';
import { render } from '@testing-library/vue';
import { defineApi, endpoint } from 'reqwell/api';
import * as react from 'reqwell/react';
import * as vue from 'reqwell/vue';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { h } from 'vue';
import { until } from '../support/server.ts';
import { quiet, setup } from '../support/setup.ts';

afterEach(cleanup);

const mountInVue = setup => onTestFinished(render({ setup }).unmount);

describe('a hook that starts from the cache', () => {
  it("calls the handlers that a child binds on its parent's hook", async () => {
    const { client } = await setup();
    await client.Get('/');
    const onSuccess = vi.fn();
    const Child = { props: ['hook'], setup: ({ hook }) => (hook.onSuccess(onSuccess), () => null) };
    mountInVue(() => {
      const hook = vue.useRequest(client.Get('/'));
      return () => h(Child, { hook });
    });
    await quiet();
    expect(onSuccess).toHaveBeenCalledOnce();
  });

  it('ends a `loading` that the component set before it mounted', async () => {
    const { client } = await setup();
    await client.Get('/');
    let hook;
    mountInVue(() => {
      hook = vue.useRequest(client.Get('/'));
      hook.loading.value = true;
      return () => null;
    });
    await quiet();
    expect(hook.loading.value).toBe(false);
  });
});

describe('progress that is first read during a download', () => {
  /** Gives a method, and a function that has half of its answer arrive. */
  const setupDownload = async () => {
    const { client, server } = await setup();
    server.hold();
    const method = client.Get('/');
    const onDownload = vi.fn();
    method.onDownload(onDownload);
    const sendHalf = async () => {
      const { response } = await server.request(1);
      response.writeHead(200, { 'content-type': 'text/plain', 'content-length': 10 }).write('12345');
      await until(() => expect(onDownload).toHaveBeenCalledWith({ loaded: 5, total: 10 }));
    };
    return { method, sendHalf };
  };

  it('is current in Vue', async () => {
    const { method, sendHalf } = await setupDownload();
    let hook;
    mountInVue(() => ((hook = vue.useRequest(method)), () => null));
    await sendHalf();
    expect(hook.downloading.value).toEqual({ loaded: 5, total: 10 });
  });

  it('is current in React', async () => {
    const { method, sendHalf } = await setupDownload();
    const { result, rerender } = renderHook(isOpen => {
      const hook = react.useRequest(method);
      return isOpen && hook.downloading;
    });
    await sendHalf();
    rerender(true);
    expect(result.current).toEqual({ loaded: 5, total: 10 });
  });
});

describe("a React hook's result", () => {
  it('keeps nothing of what an earlier render assigned to it', async () => {
    const { client } = await setup();
    await client.Get('/');
    const { result, rerender } = renderHook(() => {
      const hook = react.useRequest(client.Get('/'));
      return Object.assign(hook, { data: [hook.data] });
    });
    rerender();
    expect(result.current.data).toEqual([{ count: 1 }]);
  });

  it('binds handlers after it has been frozen', async () => {
    const { client } = await setup();
    await client.Get('/');
    const onSuccess = vi.fn();
    renderHook(() => Object.freeze(react.useRequest(client.Get('/'))).onSuccess(onSuccess));
    await until(() => expect(onSuccess).toHaveBeenCalledOnce());
  });
});

it("never shows the shape of a call's own schema for a call without it, in React", async () => {
  const { client } = await setup({}, () => ({ name: 'Ada' }));
  const api = defineApi(client, { me: endpoint('GET /me') });
  const { result, rerender } = renderHook(call => react.useRequest(api.me(call)).data, {
    initialProps: { response: user => user.name },
  });
  await until(() => expect(result.current).toBe('Ada'));
  rerender({});
  expect(result.current).not.toBe('Ada');
  await until(() => expect(result.current).toEqual({ name: 'Ada' }));
});
