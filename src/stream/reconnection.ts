import type { RequestError } from '../core/send/error.ts';
import { withoutRetries, type Method } from '../core/send/method.ts';
import { isStream } from '../core/wire/body.ts';
import { backoffDelay } from '../timing/backoff.ts';
import type { Resumption } from './event-stream.ts';
import type { Format } from './format.ts';
import type { StreamOptions } from './options.ts';
import { requestFor } from './request.ts';

const DEFAULT_BACKOFF = { delay: 1000, multiplier: 2, endQuiver: 0.5, maxDelay: 30_000 };

/** A `retry: 0` would never grow, and the stream would never rest. In ms. */
const LEAST_RETRY = 100;

/** A connection that stays open this long has worked, even if there was no news. In ms. */
const STEADY_AFTER = 10_000;

/** Whether the same request may fare better later. */
export const isPassing = (error: unknown): boolean => {
  const { kind, status = 0 } = Object(error) as Partial<RequestError>;
  if (kind === 'http') return status >= 500 || status === 408 || status === 429;
  return kind === 'network' || kind === 'timeout';
};

/** Decides whether, when and with what request a stream connects again. */
export class Reconnection implements Resumption {
  lastEventId: string | undefined;
  retry: number | undefined;
  readonly #method: Method;
  readonly #options: StreamOptions;
  #format: Format | undefined;
  /** The reconnects since a connection last worked. */
  #count = 0;
  #openedAt: number | undefined;

  constructor(method: Method, options: StreamOptions) {
    this.#method = method;
    this.#options = options;
    this.#format = options.format;
  }

  get #limit(): number {
    const { type, data } = this.#method;
    const { reconnect = type === 'GET' && this.#format === 'sse' } = this.#options;
    // A body that is a stream can be sent only once.
    if (isStream(data)) return 0;
    return reconnect === true ? Infinity : Number(reconnect);
  }

  nextRequest(): Method {
    const request = requestFor(this.#method, this.#options.format, this.lastEventId);
    return this.#limit > 0 ? withoutRetries(request) : request;
  }

  noteOpening(format: Format): void {
    this.#format = format;
    this.#openedAt = Date.now();
  }

  noteMessage(): void {
    this.#count = 0;
  }

  /** How long to wait after a connection that has ended, or broken with an error. Nothing if it was the last. */
  delayAfter(error: unknown): number | undefined {
    if (this.#openedAt !== undefined && Date.now() - this.#openedAt >= STEADY_AFTER) this.#count = 0;
    this.#openedAt = undefined;
    this.#count++;
    if (this.#count > this.#limit) return undefined;
    const backoff = { ...DEFAULT_BACKOFF, ...this.#options.backoff };
    if (this.retry !== undefined) {
      backoff.delay = Math.max(this.retry, LEAST_RETRY);
      backoff.maxDelay = Math.max(backoff.maxDelay, backoff.delay);
    }
    return backoffDelay(backoff, this.#count, error);
  }
}
