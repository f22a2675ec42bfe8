import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { cleanup } from '@testing-library/vue';
import { createClient } from 'reqwell';
import { actionDelegationMiddleware } from 'reqwell/client';
import { bootSilentFactory } from 'reqwell/offline';
import { auth, retry, sync, throttle } from 'reqwell/plugins';
import { describe, expect, it } from 'vitest';
import { frameworks } from '../support/frameworks/index.ts';
import { startServer, until } from '../support/server.ts';
import { muteConsole, quiet, setup } from '../support/setup.ts';

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');

const countAlive = async references => {
  await new Promise(setImmediate);
  collect();
  return references.filter(reference => reference.deref()).length;
};

const HOOKS = {
  useRequest: (hooks, read, options) => hooks.useRequest(read(), options),
  useWatcher: (hooks, read, options, input) => hooks.useWatcher(read, [input], { immediate: true, ...options }),
  usePagination: (hooks, read, options, input) => hooks.usePagination(read, { watchingStates: [input], ...options }),
  useCursorPagination: (hooks, read, options) => hooks.useCursorPagination(read, { next() {}, ...options }),
  useRetriableRequest: (hooks, read, options) => hooks.useRetriableRequest(read, options),
  useAutoRequest: (hooks, read, options) => hooks.useAutoRequest(read, { pollingTime: 60_000, ...options }),
  useSQRequest: (hooks, read, options) => hooks.useSQRequest(read, options),
  useForm: (hooks, read, options) => hooks.useForm(read, { id: 'shared', store: true, immediate: true, ...options }),
};

describe.each(frameworks)('in $name', framework => {
  it('frees unmounted components, while their client and its cache live on', async () => {
    const { client } = await setup({ l2Cache: new Map() }, () => [1]);
    const read = () => client.Get('/', { name: 'rows' });
    const references = [];
    // A Testing Library keeps what it has rendered, so the component lets go of the options that stand for its hook.
    const visit = async use => {
      const held = { options: { middleware: actionDelegationMiddleware('id') } };
      references.push(new WeakRef(held.options.middleware));
      const view = framework.render(
        (hooks, { text }) => use(hooks, read, held.options, text.watched),
        { text: '' },
        (result, value) => `${value(result.data)}`,
      );
      await until(() => expect(view.container.textContent).toBe('1'));
      view.unmount();
      held.options = view.result = undefined;
    };
    for (const use of Object.values(HOOKS)) await visit(use);
    // Vue keeps the last app that it made.
    framework.mount(() => ({})).unmount();
    cleanup();
    await expect.poll(() => countAlive(references), { timeout: 10_000 }).toBe(0);
    expect(await read().result()).toMatchObject({ fromCache: true });
  });

  it("keeps one hook's throwing callbacks from the others", async () => {
    const reported = muteConsole();
    const { client } = await setup();
    const fail = () => JSON.parse('{');
    const read = client.Get('/', { hitSource: 'edit' });
    framework.mount(({ useRequest }) => useRequest(read).onSuccess(fail).onComplete(fail));
    const selecting = framework.mount(({ useRequest }) => useRequest(read, { select: fail }));
    const other = framework.mount(({ useRequest }) => useRequest(read));
    await other.shows({ data: { count: 1 } });
    await client.Post('/', {}, { name: 'edit' });
    await other.shows({ data: { count: 2 } });
    await selecting.shows({ loading: false, error: expect.stringContaining('JSON') });
    expect(reported).toHaveBeenCalledWith(expect.any(SyntaxError));
  });
});

it('does not keep dropped clients through a collection by looking at them for each read', async () => {
  const requestAdapter = () => ({ response: () => 1, headers() {}, abort() {} });
  const references = Array.from({ length: 200 }, () => new WeakRef(createClient()));
  await new Promise(setImmediate);
  await createClient({ requestAdapter }).Get('/');
  // In the task of that read, as a collection is on a busy server.
  collect();
  expect(references.filter(reference => reference.deref())).toEqual([]);
});

it('frees dropped clients, whatever they had attached', async () => {
  const server = await startServer();
  const shared = [retry(), auth({ token: 't' }), throttle({ concurrency: 2 }), sync()];
  const useClient = async () => {
    const client = createClient({ baseURL: server.url, plugins: shared, l2Cache: new Map() });
    const stop = bootSilentFactory({ client });
    await client.Get('/', { name: 'a', hitSource: 'b', cacheFor: { mode: 'restore' } });
    stop();
    return new WeakRef(client);
  };
  const references = await Promise.all([useClient(), useClient(), useClient()]);
  await quiet();
  await expect.poll(() => countAlive(references), { timeout: 10_000 }).toBe(0);
});
