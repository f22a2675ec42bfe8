import { withinTimeout } from '../core/cache/store.ts';
import { RequestError, toMethodError } from '../core/send/error.ts';
import type { Method } from '../core/send/method.ts';
import type { Plugin } from '../core/send/plugin.ts';
import type { Transfer } from '../core/send/request-adapter.ts';
import { send } from '../core/send/send.ts';
import { asResponse } from '../core/send/transport.ts';
import { ignore, isolate, type Awaitable } from '../core/values/callbacks.ts';
import { startTimer } from '../core/values/timer.ts';
import { decodeResponse } from '../core/wire/decode.ts';
import { Fault } from '../core/wire/fault.ts';
import { whileReading } from '../core/wire/read-body.ts';
import { formatOf, type Format } from './format.ts';
import type { Lifetime } from './lifetime.ts';
import type { StreamOptions } from './options.ts';

/** A response that has a stream to read. */
export interface Opened {
  format: Format;
  status: number;
  headers: Headers;
  /** The next bytes, or nothing at the end of the body. */
  read(): Promise<Uint8Array | undefined>;
}

type BodyReader = ReadableStreamDefaultReader<Uint8Array>;

/** One request of a stream. It is a send like any other up to its headers, and from then on this owns it. */
export class Connection {
  readonly #options: StreamOptions;
  readonly #lifetime: Lifetime;
  #transfer: Awaitable<Transfer> | undefined;
  /** The send's own copy of the method, once the server has taken the request. */
  #accepted: { method: Method; response: Response } | undefined;
  #reader: BodyReader | undefined;
  #opened: Opened | undefined;

  constructor(options: StreamOptions, lifetime: Lifetime) {
    this.#options = options;
    this.#lifetime = lifetime;
  }

  /** Sends a request that is this connection's alone. Gives nothing for a response with no content. */
  async open(request: Method): Promise<Opened | undefined> {
    const lifetime = this.#lifetime;
    // As the last plugin, it has the last word.
    const plugin: Plugin = { name: 'stream', onRequest: outgoing => this.#takeOver(outgoing) };
    request.config.plugins = [...request.config.plugins, plugin];
    await lifetime.during(send(request, { signal: lifetime.signal }));
    return this.#opened;
  }

  /** Hangs up. A write may have changed more since it was accepted, so it invalidates again. */
  async close(): Promise<void> {
    if (!this.#accepted) return;
    const { method, response } = this.#accepted;
    this.#reader?.cancel().catch(ignore);
    // That is not enough in Firefox, or if a plugin has cloned the response.
    void isolate(async () => (await this.#transfer)?.abort());
    const invalidated = method.isRead ? undefined : method.client.hit(method, undefined, response);
    if (invalidated) await withinTimeout(invalidated, method.config.storeTimeout).catch(ignore);
  }

  #takeOver({ config }: Method): void {
    // The user may have changed while `beforeRequest` or a plugin took its time.
    this.#lifetime.check();
    const { requestAdapter } = config;
    config.requestAdapter = (elements, method) => (this.#transfer = requestAdapter(elements, method));
    config.responded = (raw: unknown, method) => this.#accept(raw, method);
  }

  /** What it gives is the data that plugins see. */
  async #accept(raw: unknown, method: Method): Promise<unknown> {
    const response = asResponse(raw);
    if (!response) throw new Fault('decode', 'a stream needs an adapter that gives a Response. Use adapterFetch', {});
    if (response.ok) this.#accepted = { method, response };
    await decodeResponse(response, method.config);
    const { status, headers, body } = response;
    // Some browsers give a 204 an empty body.
    if (!body || status === 204) return undefined;
    const reader = (this.#reader = body.getReader());
    const format = this.#options.format ?? formatOf(response);
    this.#opened = { format, status, headers, read: () => this.#read(reader, method) };
    return body;
  }

  /** The clock runs only while this waits, so a slow reader is never taken for a silent server. */
  async #read(reader: BodyReader, method: Method): Promise<Uint8Array | undefined> {
    const { idleTimeout } = this.#options;
    let isIdle = false;
    const giveUp = (): void => {
      isIdle = true;
      reader.cancel().catch(ignore);
    };
    const timer = idleTimeout ? startTimer(giveUp, idleTimeout) : undefined;
    try {
      const { value } = await this.#lifetime.during(whileReading(reader.read()));
      if (isIdle)
        throw new RequestError('timeout', method, `the server was silent for idleTimeout (${idleTimeout} ms)`);
      return value;
    } catch (error) {
      throw toMethodError(method, error);
    } finally {
      clearTimeout(timer);
    }
  }
}
