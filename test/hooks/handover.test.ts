import { createClient } from 'reqwell';
import { handle, prefetch } from 'reqwell/sveltekit';
import { transport } from 'reqwell/sveltekit/browser';
import { expect, it, onTestFinished, vi } from 'vitest';
import { startServer } from '../support/server.ts';

/** Has a server's render load these methods, and gives the page its data. */
const render = async (...methods) => {
  const url = new URL(location.href);
  const event = {
    url,
    fetch,
    request: new Request(url, { headers: { accept: '*/*' } }),
    cookies: { getAll: () => [] },
  };
  let data;
  await handle({ event, resolve: async () => ((data = await prefetch(...methods)), new Response()) });
  transport.reqwell.decode(transport.reqwell.encode(data.reqwell));
};

it.each([
  ['have ids', ['a', 'b'], 1],
  ['share a base URL and have none', [], 2],
])("gives neither of two clients the other's data if they %s", async (_name, ids, requestCount) => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const server = await startServer(({ headers }) => headers.tenant);
  const [a, b] = ['a', 'b'].map((tenant, index) =>
    createClient({ id: ids[index], baseURL: server.url, headers: { tenant } }),
  );
  await render(a.Get('/name'));
  expect(await a.Get('/name')).toBe('a');
  expect(server.requests).toHaveLength(requestCount);
  expect(await b.Get('/name')).toBe('b');
  expect(warn.mock.calls.join().includes('Give each an `id`')).toBe(ids.length === 0);
});

it('refuses to prefetch outside `handle`, and anything but reads', async () => {
  const client = createClient();
  await expect(prefetch(client.Get('/'))).rejects.toThrow('hooks.server.ts');
  await expect(render(client.Post('/a'))).rejects.toThrow('POST /a is a write');
  await expect(render(() => client.Get('/'))).rejects.toThrow('needs methods');
});
