import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { frameworks } from '../support/frameworks/index.ts';
import { until } from '../support/server.ts';
import { quiet, setup } from '../support/setup.ts';

describe.each(frameworks)('useWatcher in $name', ({ mount }) => {
  const watch = (client, options, handler = (a, b) => client.Get(`/${a}${b}`)) =>
    mount(({ useWatcher }, { a, b }) => useWatcher(() => handler(a.value, b.value), [a.watched, b.watched], options), {
      inputs: { a: 0, b: 0 },
    });
  const setupEcho = () => setup({ cacheFor: null }, ({ path }) => path);

  it('sends on a change, once for inputs that change together', async () => {
    const { client, server } = await setupEcho();
    const view = watch(client);
    await quiet();
    view.set({ a: 1, b: 1 });
    await view.shows({ data: '/11' });
    expect([view.frames[0].loading, server.urls()]).toEqual([false, ['/11']]);
  });

  it('sends at once with immediate, and keeps its data while the next loads', async () => {
    const { client, server } = await setupEcho();
    const view = watch(client, { immediate: true });
    await view.shows({ data: '/00' });
    server.hold();
    view.set({ a: 1 });
    await view.shows({ data: '/00', loading: true });
  });

  it.each([true, false])('with abortLast %s, shows the latest alone', async abortLast => {
    const { client, server } = await setupEcho();
    server.hold(({ path }) => path === '/00');
    const view = watch(client, { immediate: true, abortLast });
    const outdated = await server.request(1);
    view.set({ a: 1 });
    await view.shows({ data: '/10' });
    await until(() => expect(outdated.wasAborted).toBe(abortLast));
    server.resume();
    await quiet();
    expect(view.screen()).toEqual({ a: 1, b: 0, data: '/10', loading: false, refreshing: false });
  });

  it('never aborts a write', async () => {
    const { client, server } = await setupEcho();
    server.hold();
    const view = watch(client, { immediate: true }, a => client.Put('/', { a }));
    await server.request(1);
    view.set({ a: 1 });
    await server.request(2);
    expect(server.requests.map(request => request.wasAborted)).toEqual([false, false]);
    server.resume();
    await view.shows({ loading: false });
  });

  it('compares inputs by value', async () => {
    const { client, server } = await setupEcho();
    const view = watch(client, {}, () => client.Get('/'));
    const make = () => ({ tags: new Set(['x']), at: new Date(0), limit: NaN });
    view.set({ a: make() });
    await view.shows({ data: '/' });
    view.set({ a: make() });
    await quiet();
    expect(server.requests).toHaveLength(1);
  });

  it('drops an outdated request when the next is not sendable', async () => {
    const { client, server } = await setupEcho();
    server.hold();
    const view = watch(client, { immediate: true }, a => (a ? null : client.Get('/')));
    const outdated = await server.request(1);
    view.set({ a: 1 });
    await view.shows({ loading: false });
    await until(() => expect(outdated.wasAborted).toBe(true));
  });

  describe('debounce', () => {
    const setupDebounced = async debounce => {
      const { client } = await setupEcho();
      const sent = [];
      const view = watch(client, { debounce, middleware: ({ method }) => void sent.push(method.url) });
      vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
      onTestFinished(() => void vi.useRealTimers());
      const change = async (inputs, time) => {
        view.set(inputs);
        while (Object.entries(inputs).some(([name, value]) => view.screen()[name] !== value))
          await new Promise(setImmediate);
        await vi.advanceTimersByTimeAsync(0);
        await vi.advanceTimersByTimeAsync(time);
      };
      return { view, sent, change };
    };

    it('waits for the inputs to rest', async () => {
      const { sent, change } = await setupDebounced(100);
      await change({ a: 1 }, 99);
      await change({ b: 1 }, 99);
      expect(sent).toEqual([]);
      await vi.advanceTimersByTimeAsync(1);
      expect(sent).toEqual(['/11']);
    });

    it('may be set for each input', async () => {
      const { sent, change } = await setupDebounced([100]);
      await change({ a: 1 }, 50);
      await change({ b: 1 }, 0);
      expect(sent).toEqual(['/11']);
      await vi.advanceTimersByTimeAsync(200);
      expect(sent).toEqual(['/11']);
    });

    it.each([
      ['a manual send', view => view.result.send(), ['/10']],
      ['unmounting', view => view.unmount(), []],
    ])('is ended by %s', async (_name, act, expected) => {
      const { view, sent, change } = await setupDebounced(100);
      await change({ a: 1 }, 50);
      await act(view);
      await vi.advanceTimersByTimeAsync(200);
      expect(sent).toEqual(expected);
    });
  });
});
