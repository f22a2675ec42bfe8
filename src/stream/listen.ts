import { isAbort, RequestError, toMethodError } from '../core/send/error.ts';
import { copyMethod, type Method } from '../core/send/method.ts';
import { toResponded } from '../core/send/options.ts';
import type { Signal } from '../core/values/aborter.ts';
import { atOnce, isolate } from '../core/values/callbacks.ts';
import { isThenable } from '../core/values/kinds.ts';
import { wait } from '../timing/wait.ts';
import { Connection, type Opened } from './connection.ts';
import { dataReaderFor } from './data.ts';
import { Lifetime } from './lifetime.ts';
import { MessageReader } from './message-reader.ts';
import type { StreamMessage } from './message.ts';
import type { StreamOptions } from './options.ts';
import { isPassing, Reconnection } from './reconnection.ts';
import { recordAsSent } from './request.ts';

/** Who a stream is read for. What a callback throws ends the stream with that error. */
export interface Listener {
  /** Ends the stream with an `abort` error. From then on no callback is called. */
  signal?: Signal;
  /** Where an earlier stream of the listener's has got to. */
  lastEventId?: string;
  /** Hears of each change. It is `connecting` at once, and again from the loss of a connection until the next is open. */
  onStatus?(status: 'connecting' | 'open'): void;
  /** The messages that arrive together are given in one tick, unless this returns a promise, which holds the stream back. */
  onMessage(message: StreamMessage): unknown;
  /** Takes the place of the back-off: gives the wait before the next connection, or nothing if there is to be none. */
  delayAfter?(error: unknown, serversRetry: number | undefined): number | undefined;
}

/** How a connection has ended. It is `done` if the server or `until` has said that there is no more. */
type Ending = { type: 'done' | 'ended'; error?: undefined } | { type: 'broken'; error: unknown };

/** A failure that would only happen again is thrown. */
const brokenBy = (error: unknown): Ending => {
  if (!isPassing(error)) throw error;
  return { type: 'broken', error };
};

/** One stream, over as many connections as it takes. */
class Subscription {
  readonly #method: Method;
  readonly #options: StreamOptions;
  readonly #listener: Listener;
  readonly #lifetime: Lifetime;
  readonly #reconnection: Reconnection;
  #status: 'connecting' | 'open' | undefined;

  constructor(method: Method, options: StreamOptions, listener: Listener) {
    this.#method = method;
    this.#options = options;
    this.#listener = listener;
    this.#reconnection = new Reconnection(method, options);
    this.#reconnection.lastEventId = listener.lastEventId;
    this.#lifetime = new Lifetime(method, [method.config.signal, options.signal, listener.signal]);
  }

  async run(): Promise<void> {
    const lifetime = this.#lifetime;
    try {
      for (;;) {
        this.#enter('connecting');
        const { type, error } = await this.#connect();
        const delay = type === 'done' ? undefined : this.#delayAfter(error);
        if (delay === undefined && type === 'broken') throw error;
        if (delay === undefined) return;
        this.#enter('connecting');
        await lifetime.during(wait(delay, lifetime.signal));
      }
    } finally {
      lifetime.release();
    }
  }

  #delayAfter(error: unknown): number | undefined {
    const listener = this.#listener;
    const reconnection = this.#reconnection;
    return listener.delayAfter ? listener.delayAfter(error, reconnection.retry) : reconnection.delayAfter(error);
  }

  #enter(status: 'connecting' | 'open'): void {
    this.#lifetime.check();
    if (status === this.#status) return;
    this.#status = status;
    this.#listener.onStatus?.(status);
  }

  async #connect(): Promise<Ending> {
    const connection = new Connection(this.#options, this.#lifetime);
    try {
      return await connection
        .open(this.#reconnection.nextRequest())
        .then(opened => (opened ? this.#receive(opened) : { type: 'done' }), brokenBy);
    } finally {
      await connection.close();
    }
  }

  async #receive(opened: Opened): Promise<Ending> {
    const lifetime = this.#lifetime;
    const { until, maxMessageBytes } = this.#options;
    const reader = new MessageReader(opened.format, this.#reconnection, maxMessageBytes);
    const readData = dataReaderFor(this.#method, this.#options, opened);
    this.#reconnection.noteOpening(opened.format);
    this.#enter('open');
    for (;;) {
      let chunk: Uint8Array | undefined;
      try {
        chunk = await opened.read();
      } catch (error) {
        return brokenBy(error);
      }
      lifetime.check();
      for (const message of chunk ? reader.read(chunk) : reader.end()) {
        if (atOnce('until', until?.(message))) return { type: 'done' };
        this.#reconnection.noteMessage();
        let data = readData(message.data);
        if (isThenable(data)) data = await lifetime.during(data);
        lifetime.check();
        const held = this.#listener.onMessage({ data, event: message.event, id: message.id });
        if (isThenable(held)) await lifetime.during(held);
        lifetime.check();
      }
      if (!chunk) return { type: 'ended' };
    }
  }
}

/**
 * Reads a stream for a listener, with options that `STREAM_RULES` have passed. It settles when the stream is over for
 * good and a write has invalidated what it hits. To `responded` the whole stream is one send, with no body to replace.
 */
export const listen = async (given: Method, options: StreamOptions, listener: Listener): Promise<void> => {
  // A reconnect asks for the same, whatever has become of the method since.
  const method = copyMethod(given);
  const { onError, onComplete } = toResponded(method.config.responded);
  try {
    recordAsSent(given);
    await new Subscription(method, options, listener).run();
  } catch (cause) {
    const error = toMethodError(method, cause);
    if (error instanceof RequestError && !isAbort(error)) await onError?.(error, method);
    throw error;
  } finally {
    if (onComplete) void isolate(() => onComplete(method));
  }
};
