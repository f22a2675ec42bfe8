import type { Method } from '../core/send/method.ts';
import { whenReady, type Awaitable } from '../core/values/callbacks.ts';
import { isThenable } from '../core/values/kinds.ts';
import { Fault } from '../core/wire/fault.ts';
import type { Opened } from './connection.ts';
import type { StreamOptions } from './options.ts';

type Parse = (text: string) => Awaitable<unknown>;

const throwUnparsed = (text: string, cause: unknown): never => {
  throw new Fault('decode', `${cause}. The message starts: ${text.slice(0, 80)}`, { cause });
};

const parseOrThrow = (parse: Parse, text: string): Awaitable<unknown> => {
  try {
    const parsed = parse(text);
    return isThenable(parsed) ? parsed.then(undefined, cause => throwUnparsed(text, cause)) : parsed;
  } catch (cause) {
    return throwUnparsed(text, cause);
  }
};

/** The way from a message's text to its data: `parse`, then the method's `transform`. It gives a promise only if they do. */
export const dataReaderFor = (
  { config }: Method,
  options: StreamOptions,
  { format, headers, status }: Opened,
): Parse => {
  const { responseParser, transform } = config;
  const parse = options.parse ?? (format === 'ndjson' ? (responseParser ?? JSON.parse) : undefined);
  return text => {
    const parsed = parse ? parseOrThrow(parse, text) : text;
    return transform ? whenReady(parsed, body => transform(body, headers, status)) : parsed;
  };
};
