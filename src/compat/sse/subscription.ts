import { isAbort, RequestError } from '../../core/send/error.ts';
import type { Method } from '../../core/send/method.ts';
import { toResponded } from '../../core/send/options.ts';
import type { Signal } from '../../core/values/aborter.ts';
import { ignore, isolate } from '../../core/values/callbacks.ts';
import { listen } from '../../stream/listen.ts';
import { UNNAMED_EVENT, type StreamMessage } from '../../stream/message.ts';
import { adapterErrorOf } from '../answer.ts';
import type { AlovaMethod, AlovaResponded } from '../types.ts';
import { CLOSED, CONNECTING, OPEN, StreamSource } from './event-source.ts';
import { toStreamRequest } from './request.ts';
import type { EventSourceFetchInit, SSEFields, SSEHookConfig } from './types.ts';

const DEFAULT_DELAY = 1000;

/** The hook's event for the messages of one name. */
export const eventFor = (name: string): string => (name === UNNAMED_EVENT ? 'onMessage' : `on ${name}`);

export type SSESettings = Pick<SSEHookConfig, 'responseType' | 'interceptByGlobalResponded' | 'reconnectionTime'> & {
  init: EventSourceFetchInit;
};

/** The hook that a stream is read for. */
export interface Subscriber {
  settings: SSESettings;
  /** Aborts when the hook is done with the stream. */
  signal: Signal;
  /** Whether the hook still shows this stream, to the user who opened it. */
  isCurrent(): boolean;
  /** Whether it has a handler for this event. */
  hears(event: string): boolean;
  show(fields: Partial<SSEFields>): void;
  emit(event: string, fields: object): void;
  close(): void;
}

/** One stream of `useSSE`. Each message and each failure goes the way of an answer: `responded`, then `transform`. */
export class Subscription {
  #begin: () => void = ignore;
  /** Resolves once it has opened or failed. */
  readonly begun = new Promise<void>(resolve => (this.#begin = resolve));
  readonly #subscriber: Subscriber;
  readonly #source: StreamSource;
  /** As it last went out. */
  #method: Method;
  #hasSent = false;

  constructor(method: Method, subscriber: Subscriber) {
    this.#method = method;
    this.#subscriber = subscriber;
    this.#source = new StreamSource(() => subscriber.isCurrent() && subscriber.close());
  }

  /** Settles when the stream is over. It rejects only if no request could be made. */
  async run(): Promise<void> {
    const { settings, signal } = this.#subscriber;
    const request = toStreamRequest(this.#method, {
      init: settings.init,
      onRequest: (method, url) => {
        this.#method = method;
        this.#source.url = url;
        this.#hasSent = true;
      },
    });
    signal.addEventListener('abort', () => this.#enter(CLOSED));
    this.#subscriber.show({ readyState: CONNECTING, eventSource: this.#source as unknown as EventSource });
    try {
      await listen(
        request,
        { format: 'sse', reconnect: true, signal: settings.init.signal ?? undefined },
        {
          signal,
          onStatus: status => status === 'open' && this.#open(),
          onMessage: message => this.#receive(message),
          delayAfter: (error, retry) => this.#delayAfter(error, retry),
        },
      );
    } catch (error) {
      if (isAbort(error) || !this.#hasSent) throw error;
      await this.#fail(error);
    }
  }

  get #responded(): AlovaResponded<unknown> {
    const { interceptByGlobalResponded = true } = this.#subscriber.settings;
    return toResponded<never>(interceptByGlobalResponded ? this.#method.config.responded : undefined) as never;
  }

  #enter(readyState: SSEFields['readyState']): void {
    this.#source.readyState = readyState;
    this.#subscriber.show({ readyState });
  }

  #open(): void {
    this.#enter(OPEN);
    this.#begin();
    this.#emit('onOpen');
    this.#source.dispatchEvent({ type: 'open' });
  }

  #delayAfter(error: unknown, serversRetry: number | undefined): number | undefined {
    const { reconnectionTime, init } = this.#subscriber.settings;
    const delay = reconnectionTime ?? serversRetry ?? DEFAULT_DELAY;
    const isRead = (init.method ?? this.#method.type).toUpperCase() === 'GET';
    const mayRepeat = isRead || (error !== undefined && reconnectionTime !== undefined);
    if (delay <= 0 || !mayRepeat) return undefined;
    if (error === undefined) this.#enter(CONNECTING);
    else void this.#fail(error);
    return delay;
  }

  async #receive({ event, id, data: text }: StreamMessage): Promise<void> {
    if (text === '') return;
    this.#source.dispatchEvent({ type: event, data: text, lastEventId: id });
    // As with an `EventSource`, the server's own `error` event reaches those who listen for failures.
    if (event === 'error') await this.#report(new Error(text as string));
    if (event !== UNNAMED_EVENT && !this.#subscriber.hears(eventFor(event))) return;
    await this.#deliver(event, () => {
      const { onSuccess } = this.#responded;
      const payload = this.#subscriber.settings.responseType === 'json' ? JSON.parse(text as string) : text;
      return onSuccess ? onSuccess(payload, this.#method as AlovaMethod) : payload;
    });
  }

  #fail(cause: unknown): Promise<void> {
    const error = cause instanceof RequestError ? adapterErrorOf(cause) : cause;
    this.#enter(CLOSED);
    this.#begin();
    this.#source.dispatchEvent({ type: 'error', error });
    return this.#report(error);
  }

  #report(error: unknown): Promise<void> {
    return this.#deliver(UNNAMED_EVENT, () => {
      const { onError } = this.#responded;
      if (!onError) throw error;
      return onError(error, this.#method as AlovaMethod);
    });
  }

  /** Makes a message of what `respond` gives, or an error event of what it throws. */
  async #deliver(name: string, respond: () => unknown): Promise<void> {
    const method = this.#method as AlovaMethod;
    const { transform, headers } = method.config;
    const { onComplete } = this.#responded;
    let event: [name: string, fields: object];
    try {
      const body = await respond();
      const data = transform ? await transform(body, headers as never, undefined) : body;
      if (!this.#subscriber.isCurrent()) return;
      this.#subscriber.show({ data });
      void isolate(() => method.client.hit(method));
      event = [eventFor(name), { data }];
    } catch (error) {
      event = ['onError', { error }];
    }
    void isolate(() => onComplete?.(method));
    this.#emit(...event);
  }

  #emit(event: string, fields?: object): void {
    if (this.#subscriber.isCurrent())
      this.#subscriber.emit(event, { method: this.#method, eventSource: this.#source, ...fields });
  }
}
