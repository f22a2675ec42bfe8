import { createClient } from 'reqwell';
import { useRequest as useReactRequest } from 'reqwell/react';
import { describe, expect, inject, it } from 'vitest';
import { frameworks } from '../support/frameworks/index.ts';
import { failureOf, muteConsole, setup } from '../support/setup.ts';

describe.each(frameworks)("a newcomer's mistake in $name", ({ mount }) => {
  it.each([
    ['a promise', client => client.Get('/').send()],
    ['a URL', () => '/todos'],
  ])('%s for a method is told what a method is', async (_name, sourceFor) => {
    const { client } = await setup();
    const source = sourceFor(client);
    const view = mount(({ useRequest }) => useRequest(source));
    await view.shows({ loading: false, error: expect.stringContaining('such as client.Get(url)') });
    // The request that `send()` started must not outlive the server.
    await source;
  });

  it.each([
    ['no `data` path', {}],
    ['a wrong `data` path', { data: response => response.items }],
  ])('%s is told to say where the rows are', async (_name, options) => {
    const { client } = await setup({}, () => ({ rows: [1] }));
    const view = mount(({ usePagination }) => usePagination(() => client.Get('/'), options));
    await view.shows({ loading: false, error: expect.stringContaining('Pass data: response => rows') });
  });
});

it.skipIf(inject('isPreact'))("a React hook outside a component draws React's own advice", async () => {
  const logged = muteConsole();
  const error = await failureOf(Promise.resolve().then(() => useReactRequest(createClient().Get('/'))));
  // React throws it once it has rendered something, and until then logs it.
  expect([error, logged.mock.calls].join()).toContain('Hooks can only be called inside of the body of a function');
});

it.each([undefined, '/api'])('in Node, a baseURL of %s is told to set one', async baseURL => {
  expect(await failureOf(createClient({ baseURL }).Get('/todos'))).toMatchObject({
    kind: 'request',
    message: expect.stringContaining('On a server, set baseURL'),
  });
});
