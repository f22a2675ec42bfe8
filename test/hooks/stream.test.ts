import { describe, expect, it, vi } from 'vitest';
import { frameworks } from '../support/frameworks/index.ts';
import { Reply, until } from '../support/server.ts';
import { failureOf, quiet, setup } from '../support/setup.ts';
import { events, held, inTurn, lines, QUICK, untilClosed } from '../support/streams.ts';
import { setupUsers } from '../support/users.ts';

const fields = ['data', 'status', 'error'];
const JOINED = { initialData: '', reduce: (text, { data }) => text + data };

describe.each(frameworks)('useStream in $name', ({ mount }) => {
  const setupStream = async (handler, options?, methodFor = client => client.Get('/feed')) => {
    const { client, server } = await setup({}, handler);
    const heard = [];
    const view = mount(
      ({ useStream }) =>
        useStream((...args) => methodFor(client, ...args), options)
          .onMessage(({ data, event }) => heard.push(`${event} ${data}`))
          .onError(({ error }) => heard.push(`error ${error.kind ?? error.message}`))
          .onClose(({ data }) => heard.push(`close ${data}`)),
      { fields },
    );
    return { client, server, view, heard };
  };

  const setupChat = (handler, options?) =>
    setupStream(handler, { immediate: false, ...JOINED, ...options }, (client, text) => client.Post('/chat', { text }));

  it('connects once on mount, shows the latest message, and hangs up on unmount without a word', async () => {
    const { server, view, heard } = await setupStream(held('data: a\n\n'));
    await view.shows({ data: 'a', status: 'open' });
    expect(view.frames[0]).toEqual({ status: 'connecting' });
    server.requests[0].response.write('event: news\ndata: b\n\n');
    await view.shows({ data: 'b' });
    view.unmount();
    await untilClosed(server.requests[0]);
    await quiet();
    expect([server.requests.length, heard]).toEqual([1, ['message a', 'news b']]);
  });

  it('reduces an answer, resolves with it, and starts afresh at the next send', async () => {
    const { view, heard } = await setupChat(
      ({ body }) => events(`data: ${JSON.parse(body).text}\n\ndata: !\n\ndata: [DONE]\n\n`),
      { until: ({ data }) => data === '[DONE]' },
    );
    await view.shows({ data: '', status: 'idle' });
    expect([await view.result.send('a'), await view.result.send('b')]).toEqual(['a!', 'b!']);
    await view.shows({ data: 'b!', status: 'closed' });
    expect(heard.filter(text => text.startsWith('close'))).toEqual(['close a!', 'close b!']);
  });

  it('keeps what it has when it is closed', async () => {
    const { server, view, heard } = await setupChat(held('data: a\n\n'));
    const sent = view.result.send();
    await view.shows({ data: 'a' });
    view.result.close();
    await untilClosed(server.requests[0]);
    await view.shows({ data: 'a', status: 'closed' });
    expect([await sent, heard, view.screen().error]).toEqual(['a', ['message a', 'close a'], undefined]);
  });

  it('lets a stream that was replaced write nothing, even in the middle of a chunk', async () => {
    const reduce = (text, { data }) => {
      if (data === 'a') void view.result.send();
      return text + data;
    };
    const { view, heard } = await setupChat(inTurn(held('data: a\n\ndata: b\n\n'), events('data: c\n\n')), { reduce });
    await view.result.send();
    await view.shows({ data: 'c', status: 'closed' });
    expect(heard).toEqual(['message c', 'close c']);
  });

  it('reduces a burst of 10,000 once each, in a few renders', async () => {
    const reduce = vi.fn((sum, { data }) => sum + data);
    const { view } = await setupChat(() => lines('1\n'.repeat(10_000)), { initialData: 0, reduce });
    await view.result.send();
    await view.shows({ data: 10_000, status: 'closed' });
    expect(reduce).toHaveBeenCalledTimes(10_000);
    expect(view.frames.length).toBeLessThan(8);
  });

  it('keeps its data while it connects again, and shows a failure for good', async () => {
    const { view, heard } = await setupStream(inTurn(events('data: a\n\n'), events('data: b\n\n'), new Reply(403)), {
      ...QUICK,
      ...JOINED,
    });
    await view.shows({ data: 'ab', status: 'closed', error: 'http' });
    expect(heard).toEqual(['message a', 'message b', 'error http', 'close ab']);
  });

  it('fails with what `reduce` throws, and hangs up', async () => {
    const reduce = () => {
      throw new Error('bad');
    };
    const { server, view } = await setupChat(held('data: a\n\n'), { reduce });
    expect((await failureOf(view.result.send())).message).toBe('bad');
    await view.shows({ status: 'closed', error: 'bad' });
    await untilClosed(server.requests[0]);
  });

  it('stays idle while the handler gives no method', async () => {
    const { server, view } = await setupStream(held(), {}, () => null);
    await quiet();
    expect([view.frames, server.requests]).toEqual([[{ status: 'idle' }], []]);
  });

  it('does not connect on a server', async () => {
    const { client, server } = await setup({ ssr: true }, held('data: a\n\n'));
    mount(({ useStream }) => useStream(() => client.Get('/feed')), { fields });
    await quiet();
    expect(server.requests).toEqual([]);
  });

  it("drops a user's data when the client is cleared, also after the stream has ended", async () => {
    const { client, view } = await setupChat(() => events('data: secret\n\n'));
    await view.result.send();
    await view.shows({ data: 'secret' });
    await client.clear();
    await view.shows({ data: '' });
  });

  it('starts again for the next user', async () => {
    const { client, server, mountSignedIn } = await setupUsers(mount, request =>
      held(`data: ${request.headers.authorization}\n\n`)(request),
    );
    const view = mountSignedIn(({ useStream }) => useStream(() => client.Get('/feed'), JOINED), { fields });
    await view.shows({ data: 'ann' });
    view.signIn('bob');
    await view.shows({ data: 'bob', status: 'open' });
    await until(() => expect(server.requests.map(request => request.wasAborted)).toEqual([true, false]));
  });
});
