export type ErrorKind = 'http' | 'network' | 'timeout' | 'abort' | 'decode' | 'validation' | 'request';

export interface ErrorDetails {
  cause?: unknown;
  status?: number;
  headers?: Headers;
  body?: unknown;
}

/** Something that cannot be sent or read. Whoever knows the request makes a `RequestError` of it. */
export class Fault extends TypeError {
  readonly kind: ErrorKind;
  readonly details: ErrorDetails | undefined;

  constructor(kind: ErrorKind, problem: string, details?: ErrorDetails) {
    super(problem);
    this.kind = kind;
    this.details = details;
  }
}

export const detailsOf = ({ status, headers }: Response): ErrorDetails => ({ status, headers });
