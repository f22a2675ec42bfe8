import { isUserChange, RequestError } from '../core/send/error.ts';
import { withoutRetries, type Method } from '../core/send/method.ts';
import { moveInnermost, type Plugin } from '../core/send/plugin.ts';
import type { Caller, Reply } from '../core/send/reply.ts';
import { send } from '../core/send/send.ts';
import type { Awaitable } from '../core/values/callbacks.ts';
import { hash } from '../core/values/hash.ts';
import { canonicalHeaders, isAmong, mergeHeaders } from '../core/wire/headers.ts';
import { backoffDelay, withRetries } from '../timing/backoff.ts';
import { isOnline } from '../timing/environment.ts';
import type { SendTerms } from './types.ts';

/** One request's turn in a queue. */
export interface Turn {
  method: Method;
  idempotencyKey: string;
  options: SendTerms;
  retryTimes: number;
  caller?: Caller;
  /** Whether an attempt under this key has left and was not answered. */
  isInDoubt?: boolean;
  firstConflictAt?: number;
  /** Whether it may still be sent, which is asked up to the last moment. */
  isDue(): boolean;
  onAttempt(): void;
  /** Waits for the next attempt. */
  pause(error: unknown, retryDelay: number): Promise<unknown>;
}

export interface Refusal {
  error: unknown;
  /** Missing if there was no response. */
  status?: number;
  /** A digest of the credentials that it was last sent with. */
  variant?: string;
}

/** `put off`: it is to be sent later as if nothing had happened. */
export type TurnOutcome = { reply: Reply } | Refusal | 'put off';

/** A digest of the headers that say who is asking. */
export const credentialsIn = ({ config }: Method, headers: Record<string, string>): string =>
  hash(canonicalHeaders(headers, name => isAmong(name, config.vary)));

export const orphanError = (method: Method): RequestError =>
  new RequestError('request', method, 'it holds a placeholder whose write was removed, or answered without that field');

/** For how long a 409 is taken to mean that an earlier attempt is still running, in ms. After that it is a conflict. */
const LONGEST_RUN = 120_000;

/** A gateway that gives up has no answer from the server either. */
export const isUnanswered = (error: unknown, status?: number): boolean => {
  const { kind } = Object(error) as RequestError;
  return kind === 'network' || kind === 'timeout' || status === 502 || status === 504;
};

/** An adapter such as axios's rejects for a bad status, with an error that holds the response. */
const statusIn = (error: unknown): number | undefined => {
  const { cause = error } = Object(error) as Error;
  return (Object(cause) as { response?: { status?: number } }).response?.status;
};

const isTransient = (error: unknown, status = 0): boolean =>
  isUnanswered(error, status) || status === 408 || status === 429 || status >= 500;

/** No later attempt would fare better. */
export const couldNotBeSent = (error: unknown, status?: number): boolean =>
  status === undefined && error instanceof RequestError && (error.kind === 'request' || error.kind === 'validation');

const isStillRunning = (turn: Turn, status?: number): boolean => {
  if (status !== 409 || !turn.isInDoubt || turn.method.isRead) return false;
  turn.firstConflictAt ??= Date.now();
  return Date.now() - turn.firstConflictAt < LONGEST_RUN;
};

const isWorthRetrying = (turn: Turn, error: unknown, status?: number): Awaitable<boolean> => {
  const { method, options, retryTimes } = turn;
  // Somebody is waiting to be shown a read, or its failure.
  const { retryError, maxRetryTimes = method.isRead && !retryError ? 0 : Infinity } = options;
  if (retryTimes >= maxRetryTimes || status === 401 || couldNotBeSent(error, status)) return false;
  if (isStillRunning(turn, status)) return true;
  if (!retryError) return isTransient(error, status);
  return typeof retryError === 'function'
    ? retryError(error as Error)
    : `${Object(error).message}`.search(retryError) >= 0;
};

export const delayOf = ({ options }: Turn, count: number, error: unknown): number =>
  backoffDelay(options.backoff ?? { multiplier: 2, endQuiver: 0.5, maxDelay: 30_000 }, count, error);

const forAttempt = ({ method, idempotencyKey, options }: Turn, lastStop: Plugin, putOff: Error): Method => {
  const outgoing = withoutRetries(method);
  const { config } = outgoing;
  config.plugins = [...config.plugins, lastStop];
  if (!method.isRead) {
    // Pinned first, or the header would change the key that a `hitSource` knows it by.
    Object.assign(config, { key: method.key, shareRequest: false, cacheFor: 0 });
    if (!options.omitsKey) config.headers = mergeHeaders({ 'Idempotency-Key': idempotencyKey }, config.headers);
  }
  const { responded } = config;
  // An answer that `responded.onError` makes up would pass for the server's.
  if (typeof responded === 'object' && !options.isPlain) {
    config.responded = {
      ...responded,
      onError: async (error, method) => void (error !== putOff && (await responded.onError?.(error, method))),
    };
  }
  return outgoing;
};

/** Sends a request until it is answered, refused, out of retries or no longer due. */
export const takeTurn = async (turn: Turn): Promise<TurnOutcome> => {
  const putOff = new RequestError('abort', turn.method, 'put off');
  /** Taken from the wire, since `responded` or a failed token refresh may throw an error that hides it. */
  let status: number | undefined;
  let variant: string | undefined;

  const lastStop: Plugin = {
    name: 'queue',
    onRequest(method) {
      moveInnermost(this, method);
    },
    async middleware(request, next) {
      // The user may have changed while the credentials were being added, or while it was throttled.
      if (!turn.isDue()) throw putOff;
      variant = credentialsIn(request.method, request.headers);
      const response = await next().catch((error: unknown) => {
        status = statusIn(error);
        throw error;
      });
      status = response?.status;
      return response;
    },
  };

  const attempt = async (): Promise<Reply> => {
    status = undefined;
    if (!turn.isDue()) throw putOff;
    turn.onAttempt();
    return send(forAttempt(turn, lastStop, putOff), turn.caller);
  };

  const pause = async (error: unknown): Promise<void> => {
    turn.isInDoubt ||= isUnanswered(error, status);
    if (!status && !turn.options.isPlain && !isOnline() && !couldNotBeSent(error)) throw putOff;
    if (!(await isWorthRetrying(turn, error, status))) throw error;
    await turn.pause(error, delayOf(turn, ++turn.retryTimes, error));
  };

  return withRetries(attempt, pause).then(
    reply => ({ reply }),
    (error: unknown) => (error === putOff || isUserChange(error) ? 'put off' : { error, status, variant }),
  );
};
