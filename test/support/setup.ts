import { createClient } from 'reqwell';
import { onTestFinished, vi } from 'vitest';
import { startServer } from './server.ts';

/** A server, and a client for it. */
export const setup = async (options = {}, handler?) => {
  const server = await startServer(handler);
  const client = createClient({ baseURL: server.url, ...options });
  // Invalidation reaches every client, so none may keep entries for the next test to match by name.
  onTestFinished(() => void client.clear());
  return { server, client };
};

/** Gives any request that was about to be sent the time to arrive: two round trips that nothing records. */
export const quiet = async () => {
  const { url, close } = await startServer();
  for (const round of [1, 2]) await (await fetch(`${url}/${round}`)).text();
  await close();
};

/** Moves `Date.now()` alone, so that sockets keep working. */
export const fakeClock = () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  return { advance: time => vi.setSystemTime(Date.now() + time) };
};

/** Stops `setTimeout`, so that no timeout passes on a busy machine before the test has got to where it should. */
export const fakeTimers = () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
  onTestFinished(() => void vi.useRealTimers());
  return {
    advance: time => void vi.advanceTimersByTime(time),
    // Vitest moves fake timers on by the interval. With none, only the timers without a delay run.
    until: check => vi.waitFor(check, { interval: 0, timeout: 5000 }),
  };
};

/** Gives a function that says how many calls of `fetch` have got their headers. */
export const countResponses = () => {
  const spy = vi.spyOn(globalThis, 'fetch');
  onTestFinished(() => spy.mockRestore());
  return () => spy.mock.settledResults.filter(({ type }) => type === 'fulfilled').length;
};

export const failureOf = promise =>
  Promise.resolve(promise).then(
    value => Promise.reject(new Error(`Expected a failure, but got ${JSON.stringify(value)}`)),
    error => error,
  );

export const deferred = () => {
  const result = {};
  result.promise = new Promise((resolve, reject) => Object.assign(result, { resolve, reject }));
  return result;
};

/** Collects unhandled rejections, which would otherwise fail the run. */
export const catchUnhandled = () => {
  const reasons = [];
  const listeners = process.listeners('unhandledRejection');
  process.removeAllListeners('unhandledRejection').on('unhandledRejection', reason => reasons.push(reason));
  onTestFinished(() => {
    process.removeAllListeners('unhandledRejection');
    for (const listener of listeners) process.on('unhandledRejection', listener);
  });
  return reasons;
};

export const muteConsole = (level = 'error') => {
  const spy = vi.spyOn(console, level).mockImplementation(() => {});
  onTestFinished(() => spy.mockRestore());
  return spy;
};

/** A client whose requests are answered in the process, for tests that make a thousand of them. */
export const setupWithoutSockets = answerTo => {
  const fetch = vi
    .spyOn(globalThis, 'fetch')
    .mockImplementation(async request => Response.json(answerTo(new URL(request.url ?? request))));
  const client = createClient({ baseURL: 'http://127.0.0.1' });
  onTestFinished(() => {
    void client.clear();
    fetch.mockRestore();
  });
  return { client, fetch };
};
