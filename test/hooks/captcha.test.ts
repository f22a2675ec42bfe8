import { updateState } from 'reqwell';
import { describe, expect, it, vi } from 'vitest';
import { frameworks } from '../support/frameworks/index.ts';
import { Reply } from '../support/server.ts';
import { failureOf, fakeTimers, quiet, setup } from '../support/setup.ts';

describe.each(frameworks)('useCaptcha in $name', ({ mount }) => {
  const setupCaptcha = async (options?, handler?) => {
    const { client, server } = await setup({}, handler);
    const method = client.Get('/code');
    const view = mount(({ useCaptcha }) => useCaptcha(method, options), { fields: ['data', 'error', 'countdown'] });
    return { client, server, view, method };
  };

  it('counts down by the clock after a success, and refuses a send until it is over', async () => {
    const { view, server } = await setupCaptcha({ immediate: true });
    await quiet();
    const timers = fakeTimers();
    const counts = countdown => timers.until(() => expect(view.screen().countdown).toBe(countdown));
    expect([view.screen(), await view.result.send()]).toEqual([{ countdown: 0 }, { count: 1 }]);
    await counts(60);
    expect((await failureOf(view.result.send())).message).toContain('countdown is not over');
    timers.advance(1000);
    await counts(59);
    // As in a tab that has been asleep.
    vi.setSystemTime(Date.now() + 100_000);
    timers.advance(1000);
    await counts(0);
    expect([view.screen().error, await view.result.send(), server.requests.length]).toEqual([
      undefined,
      { count: 2 },
      2,
    ]);
  });

  it('sends once for two clicks, and starts no count after a failure', async () => {
    const { view, server } = await setupCaptcha({}, () => new Reply(500));
    const failures = await Promise.all([view.result.send(), view.result.send()].map(failureOf));
    expect(failures.map(error => error.kind ?? error.message)).toEqual([
      'http',
      'useCaptcha: the last send is not over yet.',
    ]);
    await view.shows({ countdown: 0, error: 'http' });
    await failureOf(view.result.send());
    expect(server.requests).toHaveLength(2);
  });

  it("guards a middleware's send too", async () => {
    let again;
    const middleware = (context, next) => ((again = context.send), next());
    const { view } = await setupCaptcha({ middleware });
    await view.result.send();
    expect((await failureOf(again())).message).toContain('countdown is not over');
  });

  it('lets update and updateState set the count', async () => {
    const { view, method } = await setupCaptcha({ initialCountdown: 600 });
    await view.result.send();
    await updateState(method, { countdown: () => 0 });
    await view.shows({ countdown: 0 });
    await view.result.send();
    view.result.update({ countdown: 0 });
    expect(await view.result.send()).toEqual({ count: 3 });
  });

  it('holds no send back for the next user', async () => {
    const { client, view } = await setupCaptcha();
    await view.result.send();
    await client.clear();
    expect(await view.result.send()).toEqual({ count: 2 });
  });

  it('leaves no timer after the unmount', async () => {
    const { view } = await setupCaptcha();
    await view.result.send();
    fakeTimers();
    view.result.update({ countdown: 5 });
    const count = vi.getTimerCount();
    view.unmount();
    expect(vi.getTimerCount()).toBe(count - 1);
  });
});

it('useCaptcha refuses a countdown of zero', async () => {
  const { useCaptcha } = await import('reqwell/vue');
  expect(() => useCaptcha(null, { initialCountdown: 0 })).toThrow(
    '`initialCountdown` must be a number of seconds above 0',
  );
});
