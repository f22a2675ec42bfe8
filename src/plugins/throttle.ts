import { userChangeErrorOf } from '../core/send/error.ts';
import { moveInnermost, type Plugin } from '../core/send/plugin.ts';
import { ANYTHING, readOptions } from '../core/values/options.ts';
import { startTimer, type Timer } from '../core/values/timer.ts';
import { currentUserOf, hasLeft } from '../credentials/user.ts';
import { checkCount } from './check-count.ts';

export interface ThrottleOptions {
  /** How many requests may start within any `per` ms. Default: no limit. */
  limit?: number;
  /** Default: 1,000. */
  per?: number;
  /** How many may be under way at once. Default: no limit. */
  concurrency?: number;
}

/**
 * Holds requests back in a queue, in order. Answers from the cache are not counted, and retries are.
 *
 * @example
 * const client = createClient({ plugins: [throttle({ limit: 10, per: 1000 })] });
 */
export const throttle = (options: ThrottleOptions): Plugin => {
  const rules = { limit: ANYTHING, per: ANYTHING, concurrency: ANYTHING };
  const { limit, per, concurrency } = readOptions('throttle', rules, options, {
    limit: Infinity,
    per: 1000,
    concurrency: Infinity,
  });
  checkCount('throttle', { limit, per, concurrency }, 1);
  const queue = new Set<() => void>();
  /** When the latest `limit` requests started, oldest first. */
  const starts: number[] = [];
  let running = 0;
  let timer: Timer | undefined;

  const advance = (): void => {
    clearTimeout(timer);
    for (const start of queue) {
      if (running >= concurrency) return;
      const now = performance.now();
      const delay = starts.length < limit ? 0 : (starts[0] ?? 0) + per - now;
      if (delay > 0) {
        timer = startTimer(advance, Math.ceil(delay));
        return;
      }
      if (limit < Infinity) starts.push(now);
      if (starts.length > limit) starts.shift();
      running++;
      queue.delete(start);
      start();
    }
  };

  const turn = (signal: AbortSignal): Promise<void> =>
    new Promise((resolve, reject) => {
      if (signal.aborted) throw signal.reason;
      const start = (): void => {
        signal.removeEventListener('abort', leave);
        resolve();
      };
      const leave = (): void => {
        queue.delete(start);
        reject(signal.reason);
        advance();
      };
      signal.addEventListener('abort', leave, { once: true });
      queue.add(start);
      advance();
    });

  const plugin: Plugin = {
    name: 'throttle',
    // Or a request would hold its place while it waits for a retry, or for a token refresh that needs that place.
    onRequest: method => moveInnermost(plugin, method),
    async middleware({ method, signal }, next) {
      const user = currentUserOf(method.client);
      await turn(signal);
      try {
        // It would leave with the cookies of whoever is signed in now.
        if (hasLeft(user)) throw userChangeErrorOf(method);
        return await next();
      } finally {
        running--;
        advance();
      }
    },
  };
  return plugin;
};
