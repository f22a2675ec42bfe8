import type { RequestError } from '../core/send/error.ts';
import type { ErrorStatus, Ok, StatusStartingWith } from '../core/send/result.ts';
import type { ErrorKind } from '../core/wire/fault.ts';

type SuccessStatus = StatusStartingWith<2>;

type Outcome = Ok<unknown> | { ok: false; error: RequestError };

type DataIn<Result> = Result extends { data: infer Data } ? Data : never;

type ErrorIn<Result> = Result extends { error: infer Failure } ? Failure : never;

type WithStatus<Failure, Status> = Failure extends { kind: 'http'; status: infer Own }
  ? Status extends Own
    ? Failure
    : never
  : never;

type KindHandlers<Failure> = { [Kind in ErrorKind]: (error: Extract<Failure, { kind: Kind }>) => unknown };

type SuccessHandler<Data> = (data: Data, result: Ok<Data>) => unknown;

type SuccessHandlers<Data> = { ok: SuccessHandler<Data> } & { [Status in SuccessStatus]?: SuccessHandler<Data> };

type Handlers<Result extends Outcome, Failure = ErrorIn<Result>> = SuccessHandlers<DataIn<Result>> & {
  [Status in ErrorStatus]?: (error: WithStatus<Failure, Status>) => unknown;
} & (
    | (KindHandlers<Failure> & { error?: (error: Failure) => unknown })
    | (Partial<KindHandlers<Failure>> & { error: (error: Failure) => unknown })
  );

type Returned<Handler> = Handler extends (...args: never[]) => infer Value ? Value : never;

/**
 * Calls the handler for an outcome: the one for its status, or else `ok`, the one for the error's kind, or `error`.
 * What one of the app's own callbacks threw has no kind, and is thrown again if there is no `error`.
 *
 * @example
 * match(await api.export().result(), { ok: file => file.url, 202: () => 'Not ready', error: error => error.message });
 */
export const match = <Result extends Outcome, Given extends Handlers<Result>>(
  result: Result,
  handlers: Given,
): Returned<Given[keyof Given]> => {
  type Handler = (...args: unknown[]) => Returned<Given[keyof Given]>;
  const table = handlers as unknown as { ok: Handler } & Partial<Record<string, Handler>>;
  const outcome: Outcome = result;
  if (outcome.ok) {
    // `responded` can make a success of any status, and the handler for such a status expects an error.
    const { status = 200 } = outcome;
    return ((status >= 200 && status < 300 && table[status]) || table.ok)(outcome.data, outcome);
  }
  const { kind, status } = Object(outcome.error) as RequestError;
  const handler = (kind === 'http' ? table[`${status}`] : undefined) ?? table[kind] ?? table.error;
  if (!handler) throw outcome.error;
  return handler(outcome.error);
};
