import type { ErrorKind } from '../wire/fault.ts';
import type { RequestError } from './error.ts';

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;

/** Spelled out, since comparing with a status can rule out other literals, but never `number`. */
export type StatusStartingWith<First extends number> =
  `${First}${Digit}${Digit}` extends `${infer Status extends number}` ? Status : never;

export type ErrorStatus = StatusStartingWith<3 | 4 | 5>;

export interface HttpError<Status = number, Body = unknown> extends RequestError {
  readonly kind: 'http';
  readonly status: Status & number;
  readonly headers: Headers;
  readonly body: Body;
}

/** One thing that a schema found wrong. */
export interface Issue {
  message: string;
  /** The way to the field, starting with the part that holds it, such as `['body', 'tags', 0]`. */
  path: PropertyKey[];
}

export interface ValidationError extends RequestError {
  readonly kind: 'validation';
  readonly source: 'request' | 'response';
  readonly issues: Issue[];
}

type DeclaredStatus<Errors> = keyof Errors & number;

/** The `http` error for any status that `Errors` does not name. */
type OtherHttpError<Errors> = HttpError<
  Exclude<ErrorStatus, DeclaredStatus<Errors>>,
  Errors extends { default: infer Body } ? Body : unknown
>;

type PlainError<Kind> = Kind extends ErrorKind ? RequestError & { readonly kind: Kind } : never;

/** Every way that a method can fail. `Errors` gives the type of the body for each status, or for `default`. */
export type MethodError<Errors = unknown> =
  | { [Status in DeclaredStatus<Errors>]: HttpError<Status, Errors[Status]> }[DeclaredStatus<Errors>]
  | OtherHttpError<Errors>
  | ValidationError
  | PlainError<Exclude<ErrorKind, 'http' | 'validation'>>;

export interface Ok<Data> {
  ok: true;
  data: Data;
  fromCache: boolean;
  /** The cache keeps it, and gives 200 for data that the app has set. Missing where the adapter tells none. */
  status?: number;
  /** Missing for an answer from the cache. */
  headers?: Headers;
}

export type Result<Data = unknown, Errors = unknown> = Ok<Data> | { ok: false; error: MethodError<Errors> };
