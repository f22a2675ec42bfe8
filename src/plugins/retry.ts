import { typeNameOf } from '../core/copy.ts';
import { RequestError } from '../core/error.ts';
import type { MethodType } from '../core/options.ts';
import { tellPlugins, type Next, type Plugin, type PluginRequest } from '../core/plugin.ts';
import { backoffDelay, withRetries, type Backoff } from '../core/retry.ts';
import { wait } from '../core/wait.ts';
import { decodeResponse } from '../core/wire/decode.ts';
import { checkCount } from './check-count.ts';

interface RetryBackoff extends Omit<Backoff, 'delay'> {
  /** The first wait in ms, or a function that gives each wait whole. `attempt` is 1 after the first failure. */
  delay?: number | ((attempt: number, error: RequestError) => number);
}

export interface RetryOptions {
  /** How many times to try again. Default: 2. */
  retry?: number;
  /** Default: `{ delay: 300, multiplier: 2, endQuiver: 0.5, maxDelay: 30_000 }`. */
  backoff?: RetryBackoff;
  /** The verbs to retry. Default: all but POST and PATCH, which may not be safe to repeat. */
  methods?: readonly (MethodType | Lowercase<MethodType>)[];
  /** The statuses to retry, besides network errors and timeouts. Default: 408, 429, 500, 502, 503, 504. */
  statuses?: readonly number[];
  /** Decides about each failure, in place of `statuses`. */
  when?: (error: RequestError, attempt: number) => boolean | Promise<boolean>;
  /** How long all attempts and waits together may take, in ms. Default: no limit. */
  deadline?: number;
}

const delayOf = ({ delay = 300, ...given }: RetryBackoff, attempt: number, error: RequestError): number => {
  const backoff =
    typeof delay === 'function'
      ? { delay: delay(attempt, error), maxDelay: given.maxDelay }
      : {
          delay,
          multiplier: 2,
          maxDelay: 30_000,
          ...(('startQuiver' in given || { endQuiver: 0.5 }) as Backoff),
          ...given,
        };
  return backoffDelay(backoff, attempt, error);
};

/** A signal that aborts with the request's own, or with a timeout once the deadline has passed. */
const withDeadline = async (
  { method, signal }: PluginRequest,
  deadline: number,
  work: (signal: AbortSignal) => Promise<Response>,
): Promise<Response> => {
  if (deadline === Infinity) return work(signal);
  const controller = new AbortController();
  const forward = (): void => controller.abort(signal.reason);
  const timer = setTimeout(() => controller.abort(new RequestError('timeout', method, 'network timeout')), deadline);
  signal.addEventListener('abort', forward);
  try {
    return await work(controller.signal);
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', forward);
  }
};

/** Tries a failed request again. Callers that share a request share its attempts. */
export const retry = ({
  retry: limit = 2,
  backoff = {},
  methods = ['GET', 'HEAD', 'OPTIONS', 'PUT', 'DELETE'],
  statuses = [408, 429, 500, 502, 503, 504],
  when = ({ kind, status }) => kind === 'network' || kind === 'timeout' || statuses.includes(status!),
  deadline = Infinity,
}: RetryOptions = {}): Plugin => {
  checkCount('retry', { retry: limit }, 0);
  checkCount('retry', { deadline }, 1);

  const mayRepeat = ({ type, data }: PluginRequest): boolean =>
    // A stream can be sent only once.
    methods.some(verb => verb.toUpperCase() === type) && typeNameOf(data) !== 'ReadableStream';

  const series = (request: PluginRequest, next: Next, signal: AbortSignal): Promise<Response> => {
    const { method } = request;
    const endsAt = Date.now() + deadline;
    let refusal: Response | undefined;

    const attempt = async (): Promise<Response> => {
      refusal = undefined;
      const timeout = Math.max(Math.min(request.timeout || Infinity, endsAt - Date.now()), 1);
      const headers = { ...request.headers };
      const response = await next({ ...request, headers, signal, timeout: timeout < Infinity ? timeout : undefined });
      // This throws the error that the caller would get.
      if (response?.ok === false) await decodeResponse((refusal = response).clone(), method);
      return response;
    };

    const pause = async (error: unknown, retryTimes: number): Promise<void> => {
      const isDue = error instanceof RequestError && retryTimes <= limit && mayRepeat(request);
      if (!isDue || !(await when(error, retryTimes))) throw error;
      const retryDelay = delayOf(backoff, retryTimes, error);
      if (Date.now() + retryDelay >= endsAt) throw error;
      tellPlugins(method, 'onRetry', { retryTimes, retryDelay, error });
      await wait(retryDelay, signal);
    };

    // The last response goes on as it came, for `responded` and the other plugins to see.
    return withRetries(attempt, pause).catch((error: unknown) =>
      refusal && (error as RequestError | undefined)?.kind === 'http' ? refusal : Promise.reject(error),
    );
  };

  return {
    name: 'retry',
    middleware: (request, next) =>
      request.method.meta?.retry === false
        ? next()
        : withDeadline(request, deadline, signal => series(request, next, signal)),
  };
};
