import { createClient, dehydrate, hydrate, invalidateCache, setCache } from 'reqwell';
import { withRequestScope } from 'reqwell/scope';
import { describe, expect, it } from 'vitest';
import { startServer } from '../support/server.ts';
import { fakeClock } from '../support/setup.ts';

const getTodos = client => client.Get('/todos', { hitSource: 'addTodo' });

/** A server's client and a browser's, over one API that counts its answers. The clock moves only between steps. */
const setup = async () => {
  const clock = fakeClock();
  const api = await startServer();
  const onServer = createClient({ baseURL: api.url });
  const client = createClient({ baseURL: api.url, ssr: false });
  const step = async work => {
    const result = await work();
    clock.advance(10);
    return result;
  };
  const render = () =>
    step(() =>
      withRequestScope(async () => {
        await getTodos(onServer);
        return dehydrate(onServer);
      }),
    );
  const read = () => step(async () => (await getTodos(client)).count);
  return { api, client, step, render, read };
};

describe('hydrate with replace', () => {
  it('fills an empty cache', async () => {
    const { api, client, render, read } = await setup();
    hydrate(client, await render(), { replace: true });
    expect(await read()).toBe(1);
    expect(api.requests).toHaveLength(1);
  });

  it.each([
    [{ replace: true }, 2],
    [{ replace: false }, 1],
    [undefined, 1],
  ])('is what makes an older answer give way: %j', async (options, count) => {
    const { api, client, render, read } = await setup();
    await read();
    hydrate(client, await render(), options);
    expect(await read()).toBe(count);
    expect(api.requests).toHaveLength(2);
  });

  it('keeps an answer that is newer than the render', async () => {
    const { client, render, read } = await setup();
    const text = await render();
    await read();
    hydrate(client, text, { replace: true });
    expect(await read()).toBe(2);
  });

  it('replaces an edit from before the render, but not one from after it', async () => {
    const { client, step, render, read } = await setup();
    const edit = () => step(() => setCache(getTodos(client), { count: 'edited' }));
    await edit();
    hydrate(client, await render(), { replace: true });
    expect(await read()).toBe(1);

    const text = await render();
    await edit();
    hydrate(client, text, { replace: true });
    expect(await read()).toBe('edited');
  });

  it.each([
    ['a write', client => client.Post('/todos', {}, { name: 'addTodo' })],
    ['an invalidation', client => invalidateCache(getTodos(client))],
    ['a clear', client => client.clear()],
  ])('does not undo %s that came while the render was on its way', async (_kind, outdate) => {
    const { client, step, render, read } = await setup();
    const text = await render();
    await step(() => outdate(client));
    hydrate(client, text, { replace: true });
    expect(await read()).toBe(2);
  });

  it.each([true, false])('keeps the newer of two renders that come out of order (read between: %s)', async isRead => {
    const { client, render, read } = await setup();
    const [older, newer] = [await render(), await render()];
    hydrate(client, newer, { replace: true });
    if (isRead) await read();
    hydrate(client, older, { replace: true });
    expect(await read()).toBe(2);
  });

  it('is refused on a server outside a request scope', async () => {
    const { render } = await setup();
    const text = await render();
    expect(() => hydrate(createClient(), text, { replace: true })).toThrow('withRequestScope');
  });
});
