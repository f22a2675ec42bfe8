import type { RequestError } from '../core/send/error.ts';
import type { ErrorStatus, StatusStartingWith, ValidationError } from '../core/send/result.ts';
import type { ErrorKind } from '../core/wire/fault.ts';

/** A `RequestError`, unless one of the app's own callbacks threw. */
export type Failure = Error & Partial<RequestError & Pick<ValidationError, 'source' | 'issues'>>;

type FailureWith<Status, Body> = Failure & { readonly status: Status; readonly body: Body };

/** It came to no response, or to one that could not be read. */
type FailureWithoutErrorStatus = Failure & {
  readonly kind?: Exclude<ErrorKind, 'http'>;
  readonly status?: StatusStartingWith<2>;
};

/** No standard has these, but code that asks for one must compile. */
type OddStatus = 0 | StatusStartingWith<1 | 6 | 7 | 8 | 9>;

type FailureByStatus<Errors, Declared extends keyof Errors = keyof Errors & number> =
  | { [Status in Declared]: FailureWith<Status, Errors[Status]> }[Declared]
  | FailureWith<Exclude<ErrorStatus, Declared> | OddStatus, Errors extends { default: infer Body } ? Body : unknown>
  | FailureWithoutErrorStatus;

type FailureOfMethod<Sent> = Sent extends { readonly '~errors'?: infer Errors }
  ? keyof Errors extends never
    ? Failure
    : FailureByStatus<Errors>
  : never;

type FailureOfSource<Given> = FailureOfMethod<Given extends (...args: never) => infer Sent ? Sent : Given>;

/** How a method fails, or those that a function makes. Where it declares its errors, checking `status` narrows `body`. */
export type FailureOf<Given> = [FailureOfSource<Given>] extends [never] ? Failure : FailureOfSource<Given>;
