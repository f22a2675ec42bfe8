import { RequestError, toMethodError } from '../core/send/error.ts';
import { tellPlugins, type Next, type Plugin, type PluginRequest } from '../core/send/plugin.ts';
import { ignore } from '../core/values/callbacks.ts';
import {
  ANYTHING,
  atLeast,
  FUNCTION,
  listOf,
  nested,
  oneOf,
  orFunction,
  readOptions,
  TIME,
  type Rules,
} from '../core/values/options.ts';
import { startTimer } from '../core/values/timer.ts';
import { isStream } from '../core/wire/body.ts';
import { decodeResponse } from '../core/wire/decode.ts';
import type { MethodType } from '../core/wire/request.ts';
import { currentUserOf, hasChanged } from '../credentials/user.ts';
import { BACKOFF_RULES, backoffDelay, withRetries, type Backoff } from '../timing/backoff.ts';
import { wait } from '../timing/wait.ts';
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

const VERB = oneOf('GET', 'HEAD', 'OPTIONS', 'POST', 'PUT', 'PATCH', 'DELETE');

const RULES: Rules = {
  retry: ANYTHING,
  backoff: nested('backoff', { ...BACKOFF_RULES, delay: orFunction(TIME) }),
  methods: listOf({ ...VERB, read: verb => VERB.read(`${verb}`.toUpperCase()) }),
  statuses: listOf(atLeast(100)),
  when: FUNCTION,
  deadline: ANYTHING,
};

const delayOf = async (
  { delay = 300, ...given }: RetryBackoff,
  attempt: number,
  error: RequestError,
): Promise<number> => {
  if (typeof delay === 'function') {
    const whole = readOptions('backoff', BACKOFF_RULES, { delay: await Promise.resolve(delay(attempt, error)) }, {});
    return backoffDelay({ ...whole, maxDelay: given.maxDelay }, attempt, error);
  }
  const quiver = 'startQuiver' in given ? {} : { endQuiver: 0.5 };
  return backoffDelay({ delay, multiplier: 2, maxDelay: 30_000, ...quiver, ...given }, attempt, error);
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
  let timeout: RequestError | undefined;
  const timer = startTimer(() => {
    timeout = new RequestError('timeout', method, 'network timeout');
    controller.abort(timeout);
  }, deadline);
  signal.addEventListener('abort', forward);
  try {
    return await work(controller.signal);
  } catch (error) {
    // React Native's signals have no `reason`, which is what a wait rejects with.
    throw error ?? timeout;
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', forward);
  }
};

/**
 * Tries a failed request again. Callers that share a request share its attempts.
 *
 * @example
 * const client = createClient({ plugins: [retry({ retry: 3, deadline: 10_000 })] });
 */
export const retry = (options?: RetryOptions): Plugin => {
  const {
    retry: limit = 2,
    backoff = {},
    methods = ['GET', 'HEAD', 'OPTIONS', 'PUT', 'DELETE'],
    statuses = [408, 429, 500, 502, 503, 504],
    when = ({ kind, status = 0 }) => kind === 'network' || kind === 'timeout' || statuses.includes(status),
    deadline = Infinity,
  } = readOptions<RetryOptions>('retry', RULES, options, {});
  checkCount('retry', { retry: limit }, 0);
  checkCount('retry', { deadline }, 1);

  const mayRepeat = ({ type, data }: PluginRequest): boolean =>
    // A stream can be sent only once.
    methods.includes(type) && !isStream(data);

  const series = (request: PluginRequest, next: Next, signal: AbortSignal): Promise<Response> => {
    const { method } = request;
    const user = currentUserOf(method.client);
    const endsAt = Date.now() + deadline;
    let refusal: Response | undefined;

    const attempt = async (): Promise<Response> => {
      refusal = undefined;
      const timeout = Math.max(Math.min(request.timeout || Infinity, endsAt - Date.now()), 1);
      const headers = { ...request.headers };
      const response = await next({ ...request, headers, signal, timeout: timeout < Infinity ? timeout : undefined });
      if (response?.ok !== false) return response;
      refusal = response;
      // A body that was too long has been given up, and cannot be cloned.
      const readable = response.bodyUsed ? response : response.clone();
      // The error that the caller would get.
      throw toMethodError(method, await decodeResponse(readable, method.config).catch((fault: unknown) => fault));
    };

    const pause = async (error: unknown, retryTimes: number): Promise<void> => {
      const isDue = error instanceof RequestError && retryTimes <= limit && mayRepeat(request);
      if (!isDue || !(await when(error, retryTimes))) throw error;
      const retryDelay = await delayOf(backoff, retryTimes, error);
      if (Date.now() + retryDelay >= endsAt || hasChanged(user)) throw error;
      // Nobody will read it, and a body that is left unread holds its connection.
      refusal?.body?.cancel().catch(ignore);
      tellPlugins(method, plugin => plugin.onRetry?.({ retryTimes, retryDelay, error }, method));
      await wait(retryDelay, signal);
      if (!hasChanged(user)) return;
      refusal = undefined;
      throw error;
    };

    // The last response goes on as it came, for `responded` and the other plugins to see.
    return withRetries(attempt, pause).catch((error: unknown) =>
      refusal && (error as RequestError | undefined)?.kind === 'http' ? refusal : Promise.reject(error),
    );
  };

  return {
    name: 'retry',
    middleware: (request, next) =>
      request.method.meta?.retry === false || request.method.isRetriedByCaller
        ? next()
        : withDeadline(request, deadline, signal => series(request, next, signal)),
  };
};
