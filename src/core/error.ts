import type { Method } from './method.ts';

export type ErrorKind = 'http' | 'network' | 'timeout' | 'abort' | 'decode' | 'validation' | 'request';

export interface ErrorDetails {
  cause?: unknown;
  status?: number;
  headers?: Headers;
  body?: unknown;
}

export class RequestError extends Error {
  override name = 'RequestError';
  declare readonly kind: ErrorKind;
  declare readonly method: Method;
  declare readonly status?: number;
  declare readonly headers?: Headers;
  /** The decoded body of an `http` error. */
  declare readonly body?: unknown;

  constructor(kind: ErrorKind, method: Method, problem: string, details?: ErrorDetails) {
    // Without the parts of the URL that may hold credentials: user and password, query and fragment.
    super(`${method.type} ${method.url.replace(/[^/]*@|[?#].*/g, '')}: ${problem}`);
    Object.assign(this, details, { kind });
    // Not enumerable, so that logging the error does not print the request's headers.
    Object.defineProperty(this, 'method', { value: method });
  }
}

/** Puts a failure of the platform into our terms. */
export const toRequestError = (kind: ErrorKind, method: Method, cause: unknown): RequestError =>
  cause instanceof RequestError ? cause : new RequestError(kind, method, `${cause}`, { cause });
