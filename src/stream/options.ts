import type { Awaitable } from '../core/values/callbacks.ts';
import { atLeast, COUNT, FUNCTION, oneOf, SIGNAL, TIME, type Rule, type Rules } from '../core/values/options.ts';
import { BACKOFF, type Backoff } from '../timing/backoff.ts';
import type { Format } from './format.ts';
import type { RawMessage } from './message.ts';

/**
 * How a stream is read, and when it connects again.
 *
 * @example
 * const options: StreamOptions = { parse: JSON.parse, until: ({ data }) => data === '[DONE]' };
 */
export interface StreamOptions<Parsed = unknown> {
  /** Default: chosen by the response's content type. */
  format?: Format;
  /** Turns a message's text into its data. Default: none for an event stream, and JSON for NDJSON. */
  parse?: (text: string) => Awaitable<Parsed>;
  /** Sees each message before it is parsed. The first that it accepts ends the stream, and is not delivered. */
  until?: (message: RawMessage) => boolean;
  /** How long the server may be silent once its headers have come, in ms. Default: no limit. */
  idleTimeout?: number;
  /** The most bytes that the lines of one message may have, without their line ends. Default: 16 MB. */
  maxMessageBytes?: number;
  /**
   * Whether the request is sent again when the stream breaks or ends, or how often in a row if nothing comes of it.
   * Default: true for a GET that is known to be an event stream, by `format` or by a response.
   */
  reconnect?: boolean | number;
  /** The server's `retry:` replaces `delay`. Default: `{ delay: 1000, multiplier: 2, endQuiver: 0.5, maxDelay: 30_000 }`. */
  backoff?: Backoff;
  /** Closes the stream, as the method's own `signal` does. */
  signal?: AbortSignal;
}

const RECONNECT: Rule = {
  expected: 'true, false or a number of at least 0',
  read: value => (typeof value === 'boolean' ? value : COUNT.read(value)),
};

export const STREAM_RULES: Rules = {
  format: oneOf('sse', 'ndjson'),
  parse: FUNCTION,
  until: FUNCTION,
  idleTimeout: TIME,
  maxMessageBytes: atLeast(1),
  reconnect: RECONNECT,
  backoff: BACKOFF,
  signal: SIGNAL,
};
