import { expect, it } from 'vitest';
import { eventually, startWorkers } from '../support/processes.ts';
import { Reply, startServer } from '../support/server.ts';
import { quiet } from '../support/setup.ts';
import { describeOnSharedStores } from '../support/shared-stores.ts';

const PATIENT = { interval: 2, timeout: 30_000 };

const LEASE = 1000;

describeOnSharedStores(
  'a lock between processes',
  start => {
    const setup = async count => {
      const { settings } = await start();
      const load = { now: 0, most: 0 };
      const server = await startServer(async ({ path, count: number }) => {
        if (path === '/failing') return new Reply(503);
        if (path !== '/work') return { number };
        load.most = Math.max(load.most, ++load.now);
        await quiet();
        return { left: --load.now };
      });
      server.hold(({ path }) => path === '/held');
      return { server, load, workers: await startWorkers(count, () => ({ baseURL: server.url, ...settings })) };
    };

    it('lasts while its holder lives, and goes to one waiter at a time once that is killed', async () => {
      const { server, load, workers } = await setup(4);
      const [holder, ...waiters] = workers;
      void holder.call('sendLocked', '/held', { channel: ['a', 'b'], lease: LEASE });
      await server.request(1);
      const sends = waiters.flatMap(waiter =>
        ['a', ['a', 'b'], ['c', 'a']].map(channel => waiter.call('sendLocked', '/work', { ...PATIENT, channel })),
      );
      expect(await waiters[0].call('sendLocked', '/late', { channel: 'b', timeout: 1.5 * LEASE })).toBe('timeout');
      expect(server.urls()).toEqual(['/held']);

      await holder.kill();
      expect([await Promise.all(sends), load.most]).toEqual([Array(9).fill('sent'), 1]);
      const answers = await Promise.all(waiters.map(waiter => waiter.call('readLocked', '/token')));
      expect(answers).toEqual([{ number: 1 }, { number: 1 }, { number: 1 }]);
    }, 60_000);

    it("is lost by holders that were paused, who send no more and leave the next holder's alone", async () => {
      const { server, workers } = await setup(2);
      const [paused, next] = workers;
      const outcomes = Promise.all([
        paused.call('sendLocked', '/held', { channel: 'a', lease: LEASE }),
        paused.call('sendLocked', '/failing', { channel: 'b', lease: LEASE }, { retry: 99, backoff: { delay: 400 } }),
      ]);
      await server.request(2);
      paused.signal('SIGSTOP');
      const taken = next.call('sendLocked', '/held', { ...PATIENT, channel: ['a', 'b'] });
      await eventually(() => server.count('/held', 'POST') === 2);
      const sentSoFar = server.requests.length;

      paused.signal('SIGCONT');
      expect(await outcomes).toEqual(['lost', 'lost']);
      for (const channel of ['a', 'b'])
        expect(await paused.call('sendLocked', '/late', { channel, timeout: 0 })).toBe('timeout');
      server.resume();
      expect([await taken, server.requests.length]).toEqual(['sent', sentSoFar]);
    }, 60_000);
  },
  ['ioredis'],
);
