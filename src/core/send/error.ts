import { Fault, type ErrorDetails, type ErrorKind } from '../wire/fault.ts';
import type { Method } from './method.ts';

/** The verb and the URL, without the parts that may hold credentials: user and password, query and fragment. */
export const titleOf = ({ type, url }: Method): string =>
  `${type} ${typeof url === 'string' ? url.replace(/[^/]*@|[?#].*/g, '') : `<${typeof url}>`}`;

/**
 * Why a request has failed. `kind` says in what way, and an `http` error has the `status`, `headers` and `body`.
 *
 * @example
 * const isMissing = (error: unknown) => error instanceof RequestError && error.status === 404;
 */
export class RequestError extends Error {
  override name = 'RequestError';
  declare readonly kind: ErrorKind;
  declare readonly method: Method;
  declare readonly status?: number;
  declare readonly headers?: Headers;
  /** The decoded body of an `http` error, or the start of its text if it does not decode. */
  declare readonly body?: unknown;

  constructor(kind: ErrorKind, method: Method, problem: string, details?: ErrorDetails) {
    super(`${titleOf(method)}: ${problem}`);
    Object.assign(this, details, { kind });
    // Not enumerable, so that logging the error does not print the request's headers.
    Object.defineProperty(this, 'method', { value: method });
  }
}

export const abortErrorOf = (method: Method): RequestError =>
  new RequestError('abort', method, 'aborted', { cause: method.config.signal?.reason });

export const isAbort = (error: unknown): boolean => (error as RequestError | undefined)?.kind === 'abort';

const USER_CHANGE = 'the user has changed';

/** For work that was put off, and must not go out as whoever is signed in now. */
export const userChangeErrorOf = (method: Method): RequestError =>
  new RequestError('abort', method, `aborted, since ${USER_CHANGE}`, { cause: USER_CHANGE });

export const isUserChange = (error: unknown): boolean => error instanceof RequestError && error.cause === USER_CHANGE;

/** Makes a fault this method's error. What the app's own callbacks throw is passed on unchanged. */
export const toMethodError = (method: Method, error: unknown): unknown =>
  error instanceof Fault
    ? new RequestError(error.kind, method, error.message, error.details ?? { cause: error })
    : error;
