import { Method, poll, queryCache } from 'reqwell';
import { HookedMethod, retry } from 'reqwell/server';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Reply, until } from '../support/server.ts';
import { failureOf, setup } from '../support/setup.ts';

const backoff = { delay: 1 };

describe('HookedMethod', () => {
  it('sends through its handler each time that it is awaited', async () => {
    const { client } = await setup();
    const method = client.Get('/a');
    const handler = vi.fn(async force => (await method.send(force)).count);
    const hooked = new HookedMethod(method, handler);
    expect(handler).not.toHaveBeenCalled();
    expect([await hooked, await hooked.send(true), await hooked.result()]).toMatchObject([1, 2, { ok: true, data: 2 }]);
    expect(handler.mock.calls).toEqual([[undefined], [true], [undefined]]);
  });

  it('stands for its method', async () => {
    const { client } = await setup();
    const method = client.Get('/a', { meta: { page: 1 } });
    const [hooked, onDownload] = [retry(method), vi.fn()];
    hooked.onDownload(onDownload);
    expect(await hooked.result()).toMatchObject({ ok: true, status: 200, fromCache: false });
    expect([hooked instanceof Method, hooked.key, hooked.meta]).toEqual([true, method.key, { page: 1 }]);
    expect([await queryCache(hooked), onDownload.mock.calls.length > 0]).toEqual([{ count: 1 }, true]);
  });

  it('is polled through its handler', async () => {
    const { server, client } = await setup();
    const handler = vi.fn(() => 'own');
    const poller = poll(new HookedMethod(client.Get('/a'), handler), { interval: 1 });
    onTestFinished(poller.stop);
    await until(() => expect(handler.mock.calls.length).toBeGreaterThan(1));
    expect([handler.mock.lastCall, server.requests]).toEqual([[true], []]);
  });

  it('rejects with what its handler throws', async () => {
    const { client } = await setup();
    const error = new Error('no');
    const hooked = new HookedMethod(client.Get('/a'), () => {
      throw error;
    });
    expect([await failureOf(hooked.send()), await hooked.result()]).toEqual([error, { ok: false, error }]);
  });

  it("aborts its handler's sends of the method", async () => {
    const { server, client } = await setup();
    server.hold();
    const method = client.Get('/a');
    const hooked = new HookedMethod(method, force => method.send(force));
    const failure = failureOf(retry(hooked, { backoff }));
    await server.request(1);
    hooked.abort();
    expect([(await failure).kind, server.requests.length]).toEqual(['abort', 1]);
  });

  it("is wrapped with a subclass's own `send`", async () => {
    const { client } = await setup({}, ({ count }) => (count === 1 ? new Reply(503) : count));
    class Doubled extends HookedMethod {
      async send(force) {
        return 2 * (await super.send(force));
      }
    }
    const method = client.Get('/a');
    expect(await retry(new Doubled(method, force => method.send(force)), { backoff })).toBe(4);
  });

  it('names bad input', async () => {
    const { client } = await setup();
    expect(() => new HookedMethod({}, () => {})).toThrow('HookedMethod: pass the method itself');
    expect(() => new HookedMethod(client.Get('/a'))).toThrow('pass a function');
  });
});
