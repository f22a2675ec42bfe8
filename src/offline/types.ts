import type { RequestError } from '../core/send/error.ts';
import type { Method } from '../core/send/method.ts';
import type { Backoff } from '../timing/backoff.ts';
import type { StoredFailure } from './ledger.ts';
import type { Values } from './placeholders.ts';

type Failure = Error & Partial<RequestError>;

export interface QueueOptions {
  /** Requests keep their order within one queue. Default: `default`. */
  queue?: string;
  /** Default: no limit for a write, and 0 for a read that has no `retryError`. */
  maxRetryTimes?: number;
  /** Which failures to retry, by message or by a predicate. Default: network errors, timeouts, 408, 429 and 5xx. */
  retryError?: RegExp | ((error: Failure) => boolean);
  /** Default: `{ delay: 1000, multiplier: 2, endQuiver: 0.5, maxDelay: 30_000 }`. */
  backoff?: Backoff;
}

/** How a client made by `createAlova` has one request queued. */
export interface SendTerms extends QueueOptions {
  /** Sends it as if there were no queue: offline too, and with what `responded.onError` makes of a failure. */
  isPlain?: boolean;
  /** Leaves out the `Idempotency-Key` header. */
  omitsKey?: boolean;
  /** Whether a write that has failed holds back the rest of its queue. */
  holdsQueue?: boolean;
  /** Whether a silent write that `onBeforePushQueue` keeps out of the queue succeeds all the same. */
  succeedsUnqueued?: boolean;
  /** Gives plain data that is stored with the write, from the values that its placeholders were made from. */
  noteFor?(defaults: Values): unknown;
}

/** A stored write, as it was when it was looked up. Each action resolves with whether it was still there. */
export interface SilentMethod<Review = unknown> {
  readonly id: string;
  readonly queue: string;
  entity: Method;
  /** The app's own note on what the write does, by which it can lay the write over loaded data. */
  reviewData?: Review;
  /** Any other data that is to be stored with the write. */
  extraData?: unknown;
  /** Whether this page has it in flight. */
  readonly active: boolean;
  /** Set if it has failed, and waits to be retried or removed. */
  readonly failure?: StoredFailure;
  /** Stores the changes to `entity`, `reviewData` and `extraData`. */
  save(): Promise<boolean>;
  /** Puts another request in its place in the queue. */
  replace(other: Method | Pick<SilentMethod<Review>, 'entity' | 'reviewData' | 'extraData'>): Promise<boolean>;
  remove(): Promise<boolean>;
  /** Gives a failed write its turn again. */
  retry(): Promise<boolean>;
}

export interface SubmitEvent {
  method: Method;
  silentMethod: SilentMethod;
  /** How many times it was sent before. */
  retryTimes: number;
}

export interface SubmitEvents {
  success: SubmitEvent & { data: unknown };
  /** With `retryDelay` if it will be tried again. */
  error: SubmitEvent & { error: Failure; retryDelay?: number };
  fail: SubmitEvent & { error: Failure };
}

/** The hook that queued a request, for as long as its page lives. */
export interface Sender {
  method: Method;
  options: SendTerms;
  onRetry(retry: { retryTimes: number; retryDelay: number; error: unknown }): void;
  /** An attempt has failed, and there will be another. */
  onPause?(error: unknown): void;
  onFallback(error: unknown): void;
}
