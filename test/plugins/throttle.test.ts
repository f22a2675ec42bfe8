import { throttle } from 'reqwell/plugins';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { failureOf, quiet, setup } from '../support/setup.ts';

describe('throttle', () => {
  it('runs a few at a time, in order, and lets an aborted one leave', async () => {
    const { client, server } = await setup({ plugins: [throttle({ concurrency: 1 })] });
    server.hold();
    const methods = ['/1', '/2', '/3', '/4'].map(path => client.Get(path));
    const results = Promise.all(methods.map(method => method.result()));
    await quiet();
    expect(server.urls()).toEqual(['/1']);
    methods[1].abort();
    server.resume();
    expect((await results).map(({ ok }) => ok)).toEqual([true, false, true, true]);
    expect(server.urls()).toEqual(['/1', '/3', '/4']);
  });

  it('starts at most `limit` in any window, and leaves no timer', async () => {
    const starts = [];
    const requestAdapter = () => ({ response: () => starts.push(performance.now()), headers() {}, abort() {} });
    const { client } = await setup({ requestAdapter, plugins: [throttle({ limit: 2, per: 1000 })] });
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const origin = performance.now();
    await client.Get('/0');
    await vi.advanceTimersByTimeAsync(600);
    const methods = ['/0', '/1', '/2', '/3', '/4'].map(path => client.Get(path));
    const last = failureOf(Promise.all(methods));
    await vi.advanceTimersByTimeAsync(1100);
    methods[4].abort();
    await last;
    expect([starts.map(start => start - origin), vi.getTimerCount()]).toEqual([[0, 600, 1000, 1600], 0]);
  });

  it('refuses a limit that would let nothing through', () => {
    expect(() => throttle({ limit: 0 })).toThrow('throttle: limit must be a number of at least 1, not 0.');
  });
});
