import { filterSilentMethods } from 'reqwell/offline';
import { describe, expect, it, vi } from 'vitest';
import { frameworks } from '../support/frameworks/index.ts';
import { fakeNetwork, setupQueue } from '../support/queue.ts';
import { Reply, until } from '../support/server.ts';
import { fakeClock } from '../support/setup.ts';

const failures = async () => (await filterSilentMethods()).map(({ failure }) => failure);

describe.each(frameworks)('the queue in $name', ({ mount }) => {
  const mountSender = (client, options = {}, bind = result => result) =>
    mount(({ useSQRequest }) =>
      bind(
        useSQRequest((method, url, data, config) => client.Request({ method, url, data, ...config }), {
          immediate: false,
          behavior: 'silent',
          silentDefaultResponse: () => ({ id: 0 }),
          backoff: { delay: 1 },
          ...options,
        }),
      ),
    );

  it.each([undefined, 100])(
    'shows the failure of a read, which holds back no write, with maxRetryTimes: %s',
    async maxRetryTimes => {
      const { open, server, drained } = await setupQueue();
      const { client } = open();
      server.handler = ({ method }) => (method === 'GET' ? new Reply(503) : { id: 1 });
      const reader = mountSender(client, { maxRetryTimes, backoff: { delay: 60_000 } });
      reader.result.send('GET', '/notes').catch(() => {});
      await mountSender(client).result.send('POST', '/notes');
      await drained();
      await reader.shows({ error: 'http', loading: maxRetryTimes !== undefined });
      expect(server.count('/notes')).toBe(1);
      reader.result.abort();
    },
  );

  it('stores the reviewData of a write whose component unmounts at once', async () => {
    fakeNetwork(false);
    const { open } = await setupQueue();
    const view = mountSender(open().client, {}, result =>
      result.onBeforePushQueue(({ silentMethod }) => void (silentMethod.reviewData = 'note')),
    );
    const stored = view.result.send('POST', '/notes');
    view.unmount();
    await stored;
    expect(await filterSilentMethods()).toMatchObject([{ reviewData: 'note' }]);
  });

  it.each(['known', 'awaited'])('sends a static request with the real value, which is %s', async state => {
    const network = fakeNetwork(state === 'known');
    const { open, sent, drained } = await setupQueue();
    const { client, write } = open();
    const { id } = await write('POST', '/notes');
    if (state === 'known') await drained();
    const answer = mountSender(client, { behavior: 'static' }).result.send('PUT', `/notes/${id}`, { id });
    network.set(true);
    await answer;
    expect(sent()).toEqual(['POST /notes', 'PUT /notes/1 {"id":1}']);
  });

  describe.each(['silent', 'queue'])('a 409 to a %s write', behavior => {
    const sendThrough = async answers => {
      const { open, server } = await setupQueue();
      const onFallback = vi.fn();
      server.handler = ({ response }) => {
        const answer = answers.shift() ?? 200;
        return answer === 'lost'
          ? void response.destroy()
          : new Reply(typeof answer === 'function' ? answer() : answer, {});
      };
      const view = mountSender(open().client, { behavior }, result => result.onFallback(onFallback));
      await view.result.send('POST', '/notes').catch(() => {});
      await until(async () => expect(await failures()).not.toContain(undefined));
      const keys = new Set(server.requests.map(({ headers }) => headers['idempotency-key']));
      return { attempts: server.requests.length, keys: keys.size, hasFailed: onFallback.mock.calls.length > 0 };
    };

    it.each(['lost', 504])('is retried after an attempt that was %s', async first => {
      expect(await sendThrough([first, 409, 409])).toEqual({ attempts: 4, keys: 1, hasFailed: false });
    });

    it('is a conflict when every attempt was answered', async () => {
      expect(await sendThrough([503, 409])).toMatchObject({ attempts: 2, hasFailed: true });
    });

    it('is a conflict after two minutes', async () => {
      const clock = fakeClock();
      const late = () => (clock.advance(120_000), 409);
      expect(await sendThrough([502, 409, late])).toMatchObject({ attempts: 3, hasFailed: true });
    });
  });

  it.each([
    ['a header that HTTP cannot carry', () => ['POST', '/never', {}, { headers: { note: '€' } }]],
    ['a verb that fetch refuses', () => ['TRACE', '/never']],
    ['a password in its URL', url => ['POST', `${url.replace('//', '//ann:secret@')}/never`]],
    ['a body that JSON cannot hold', () => ['POST', '/never', { count: 1n }]],
  ])('fails a write with %s, and sends the next', async (_name, argsFor) => {
    const { open, server, sent } = await setupQueue();
    const view = mountSender(open().client, { retryError: /./ });
    const refusal = await view.result.send(...argsFor(server.url)).then(
      () => {},
      error => error,
    );
    await view.result.send('POST', '/next');
    await until(() => expect(sent()).toEqual(['POST /next']));
    expect(refusal ?? (await failures())[0]).toMatchObject({ kind: 'request' });
  });
});

it('retries a 409 to a write that an earlier page had in flight', async () => {
  const { open, server, store, statuses, drained } = await setupQueue();
  const first = open();
  server.hold(({ count }) => count === 1);
  await first.write('POST', '/notes');
  const lost = await server.request(1);
  const atClosing = [...store.texts];
  expect(atClosing.join()).toContain('"isInDoubt":true');
  lost.release();
  await drained();
  first.stop();
  for (const [key, text] of atClosing) store.texts.set(key, text);
  statuses.push(409);
  open();
  await server.request(3);
  await drained();
});

it('counts a write that is answered with a 303 as done', async () => {
  const { open, server, statuses, drained } = await setupQueue();
  statuses.push(303);
  await open().write('POST', '/notes', {}, { redirect: 'manual' });
  await drained();
  expect(server.requests).toHaveLength(1);
});
