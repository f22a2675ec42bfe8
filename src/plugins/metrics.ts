import type { RequestError } from '../core/send/error.ts';
import type { Method } from '../core/send/method.ts';
import { moveInnermost, type Plugin } from '../core/send/plugin.ts';

/** How one send went. */
export interface Metric {
  method: Method;
  /** From the send to its outcome, in ms. */
  duration: number;
  /** Missing if there was no response. */
  status?: number;
  /** The requests that this send made: none if the cache answered, or if it shared another's. */
  attempts: number;
  source: 'cache' | 'network';
  /** Missing if it succeeded. */
  error?: unknown;
}

/**
 * Reports each send when it ends.
 *
 * @example
 * const client = createClient({ plugins: [metrics(({ method, duration }) => console.log(method.url, duration))] });
 */
export const metrics = (onMetric: (metric: Metric) => unknown): Plugin => {
  if (typeof onMetric !== 'function') throw new TypeError('metrics(onMetric): onMetric must be a function.');
  const sends = new WeakMap<Method, { start: number; attempts: number }>();

  const report = (method: Method, outcome: Pick<Metric, 'status' | 'source' | 'error'>): unknown => {
    const now = performance.now();
    // An earlier plugin may have failed it before this one saw it.
    const { start, attempts } = sends.get(method) ?? { start: now, attempts: 0 };
    return onMetric({ method, duration: now - start, attempts, ...outcome });
  };

  return {
    name: 'metrics',
    repeatable: true,
    onRequest(method) {
      sends.set(method, { start: performance.now(), attempts: 0 });
      moveInnermost(this, method);
    },
    middleware({ method }, next) {
      const send = sends.get(method);
      if (send) send.attempts++;
      return next();
    },
    onSuccess: ({ status, fromCache }, method) =>
      report(method, fromCache ? { status: undefined, source: 'cache' } : { status, source: 'network' }),
    onError: (error, method) =>
      report(method, { status: (error as RequestError | undefined)?.status, source: 'network', error }),
  };
};
