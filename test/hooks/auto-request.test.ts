import { setEnvironment } from 'reqwell';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { frameworks } from '../support/frameworks/index.ts';
import { Reply, until } from '../support/server.ts';
import { fakeClock, quiet, setup } from '../support/setup.ts';

const fake = (target, name, value, eventTarget, event) => {
  Object.defineProperty(target, name, { value, configurable: true });
  onTestFinished(() => void delete target[name]);
  eventTarget.dispatchEvent(new Event(event));
};
const setVisible = is => fake(document, 'visibilityState', is ? 'visible' : 'hidden', document, 'visibilitychange');
const setOnline = is => fake(navigator, 'onLine', is, window, is ? 'online' : 'offline');
const focus = () => window.dispatchEvent(new Event('focus'));

describe.each(frameworks)('useAutoRequest in $name', ({ mount }) => {
  const setupAuto = async (options, handler = ({ count }) => count) => {
    const { client, server } = await setup({}, handler);
    const show = () => mount(({ useAutoRequest }) => useAutoRequest(client.Get('/'), options));
    return { server, show, view: show() };
  };

  it('polls in the background, through errors, until it unmounts', async () => {
    const { view, server } = await setupAuto({ pollingTime: 5 }, ({ count }) => (count === 2 ? new Reply(500) : count));
    await until(() => expect(view.screen().data).toBeGreaterThan(2));
    view.unmount();
    await quiet();
    const { length } = server.requests;
    await quiet();
    expect(server.requests).toHaveLength(length);
    expect(view.frames.filter(({ data, loading }) => data && loading)).toEqual([]);
  });

  it.each([
    ['hidden', setVisible],
    ['offline', setOnline],
  ])('pauses while %s', async (_state, set) => {
    const { view, server } = await setupAuto({ pollingTime: 1 });
    await server.request(2);
    set(false);
    await quiet();
    await view.shows({ refreshing: false });
    const { length } = server.requests;
    await quiet();
    expect(server.requests).toHaveLength(length);
    set(true);
    await server.request(length + 2);
  });

  it('refreshes on focus, visibility and network, at most once in the throttle', async () => {
    const clock = fakeClock();
    const { view, server } = await setupAuto();
    await view.shows({ data: 1 });
    for (const [index, trigger] of [focus, () => setVisible(true), () => setOnline(true)].entries()) {
      trigger();
      await view.shows({ data: index + 2, refreshing: false });
      trigger();
      await quiet();
      clock.advance(1000);
    }
    expect(server.requests).toHaveLength(4);
  });

  it('leaves out what is turned off, and refreshes nothing before its first send', async () => {
    const off = await setupAuto({ enableFocus: false, enableVisibility: false, enableNetwork: false });
    const waiting = await setupAuto({ immediate: false, pollingTime: 1 });
    await off.view.shows({ data: 1 });
    focus();
    setVisible(true);
    setOnline(true);
    await quiet();
    expect([off.server.requests.length, waiting.server.requests.length]).toEqual([1, 0]);
    void waiting.view.result.send();
    await waiting.server.request(3);
  });

  it('shares one subscription, which an app can replace', async () => {
    const unsubscribe = vi.fn();
    const subscribe = vi.fn(() => unsubscribe);
    setEnvironment({ subscribe });
    onTestFinished(() => setEnvironment());
    const { view, show, server } = await setupAuto();
    const other = show();
    await Promise.all([view.shows({ data: 1 }), other.shows({ data: 1 })]);
    expect(subscribe.mock.calls.length - unsubscribe.mock.calls.length).toBe(1);
    subscribe.mock.lastCall[0]('focus');
    await Promise.all([view.shows({ data: 2 }), other.shows({ data: 2 })]);
    view.unmount();
    other.unmount();
    expect([server.requests.length, unsubscribe.mock.calls.length]).toEqual([2, subscribe.mock.calls.length]);
  });
});
