import { poll } from 'reqwell';
import { retry, throttle } from 'reqwell/plugins';
import { retry as retryOnServer } from 'reqwell/server';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Reply } from '../support/server.ts';
import { failureOf, quiet, setup } from '../support/setup.ts';

describe('what was put off, once the user has changed', () => {
  /** The first request is held until Bob has taken Ann's place. */
  const setupChange = async (plugins = []) => {
    let name = 'ann';
    const beforeRequest = method => void (method.config.headers.Authorization = name);
    const { client, server } = await setup({ identity: () => name, beforeRequest, plugins });
    server.hold();
    const change = async (answer?) => {
      const first = await server.request(1);
      name = 'bob';
      first.release(answer);
      server.resume();
    };
    const senders = () => server.requests.map(request => request.headers.authorization);
    return { client, change, senders };
  };
  const backoff = { delay: 1 };

  it.each([
    ['the plugin', [retry({ backoff })], method => method],
    ['reqwell/server', [], method => retryOnServer(method, { backoff })],
  ])('is not retried by %s', async (_name, plugins, wrap) => {
    const { client, change, senders } = await setupChange(plugins);
    const failure = failureOf(wrap(client.Put('/a', {})));
    await change(new Reply(503));
    expect(await failure).toMatchObject({ status: 503 });
    expect(senders()).toEqual(['ann']);
  });

  it("does not leave a throttle's queue", async () => {
    const { client, change, senders } = await setupChange([throttle({ concurrency: 1 })]);
    const results = Promise.all(['/a', '/b'].map(path => client.Put(path, {}).result()));
    await change();
    expect((await results).map(({ ok }) => ok)).toEqual([true, false]);
    expect(senders()).toEqual(['ann']);
  });

  it('is not polled again if it is a write', async () => {
    const { client, change, senders } = await setupChange();
    const poller = poll(client.Post('/a'), { interval: 1, maxRepeats: 3 });
    onTestFinished(poller.stop);
    await change();
    await quiet();
    expect(senders()).toEqual(['ann']);
  });

  it('is polled for the next user if it is a read, with nothing of the last', async () => {
    const { client, change } = await setupChange();
    const results = poll(client.Get('/a'), { interval: 1 })[Symbol.asyncIterator]();
    const first = results.next();
    await change();
    expect((await first).value).toEqual({ current: { count: 2 }, previous: undefined });
    await results.return();
  });
});
