import type { IncomingMessage } from 'node:http';
import { json } from 'node:stream/consumers';
import type { ZodType } from 'zod';

export interface Call {
  /** The `:id` of the route. */
  id: number;
  query: Record<string, string>;
  request: IncomingMessage;
}

/** Handlers by verb and path, such as `GET /todos/:id`. What one returns is sent as JSON, unless it is an `EventStream`. */
export type Routes = Record<string, (call: Call) => unknown>;

/** What a handler returns to break the connection in place of an answer. */
export const CUT_OFF = Symbol('cut off');

/** What a handler returns to send server-sent events, each with one of the values as JSON. */
export class EventStream {
  readonly values: AsyncIterable<unknown>;

  constructor(values: AsyncIterable<unknown>) {
    this.values = values;
  }
}

export class HttpError extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export const check = <Value>(schema: ZodType<Value>, input: unknown): Value => {
  const { data, error } = schema.safeParse(input);
  if (error)
    throw new HttpError(422, error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`).join(' '));
  return data;
};

export const readJson = (request: IncomingMessage): Promise<unknown> =>
  json(request).catch(() => Promise.reject(new HttpError(400, 'The body is not JSON.')));

export const readBody = async <Value>(schema: ZodType<Value>, request: IncomingMessage): Promise<Value> =>
  check(schema, await readJson(request));
