import { abortErrorOf, RequestError, userChangeErrorOf } from '../core/send/error.ts';
import type { Method } from '../core/send/method.ts';
import { Aborter, type Signal } from '../core/values/aborter.ts';
import { startTimer, type Timer } from '../core/values/timer.ts';
import { currentUserOf, hasChanged, type User } from '../credentials/user.ts';

/** Nothing announces a change of `identity`, so a stream on which nothing happens asks this often, in ms. */
const USER_CHECK_INTERVAL = 1000;

/** Ends a stream from outside: by its method, a signal, `client.clear()` or a change of user. */
export class Lifetime {
  readonly signal = new Aborter();
  readonly #method: Method;
  readonly #user: User;
  readonly #removers: (() => void)[] = [];
  #reason: unknown;
  #rejectStep: ((reason: unknown) => void) | undefined;
  #timer: Timer | undefined;

  /** It listens until `release` is called. */
  constructor(method: Method, signals: (Signal | null | undefined)[]) {
    this.#method = method;
    this.#user = currentUserOf(method.client);
    const sends = (method.sends ??= new Set()).add(this);
    this.#removers.push(
      () => sends.delete(this),
      this.#user.state.events.on('cleared', () => this.abort()),
    );
    for (const signal of signals) if (signal) this.#follow(signal);
    if (method.client.options.identity) this.#checkUserLater();
  }

  abort(): void {
    this.#end(abortErrorOf(this.#method));
  }

  /** Throws if the stream is over. */
  check(): void {
    this.#checkUser();
    if (this.signal.aborted) throw this.#reason;
  }

  /** Settles as a step does, or rejects as soon as the stream is over. There is one step at a time. */
  during<Result>(step: PromiseLike<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.#rejectStep = reject;
      step.then(resolve, reject);
      if (this.signal.aborted) reject(this.#reason);
    });
  }

  release(): void {
    clearTimeout(this.#timer);
    for (const remove of this.#removers) remove();
  }

  #follow(signal: Signal): void {
    const abort = (): void => this.#end(new RequestError('abort', this.#method, 'aborted', { cause: signal.reason }));
    signal.addEventListener('abort', abort);
    this.#removers.push(() => signal.removeEventListener('abort', abort));
    if (signal.aborted) abort();
  }

  #checkUser(): void {
    try {
      if (hasChanged(this.#user)) this.#end(userChangeErrorOf(this.#method));
    } catch (error) {
      // The app's `identity` has failed, so the user may be anybody.
      this.#end(error);
    }
  }

  #checkUserLater(): void {
    this.#timer = startTimer(() => {
      this.#checkUserLater();
      this.#checkUser();
    }, USER_CHECK_INTERVAL);
    // A stream that its reader has forgotten must not keep a process alive.
    this.#timer.unref?.();
  }

  #end(reason: unknown): void {
    if (this.signal.aborted) return;
    this.#reason = reason;
    this.#rejectStep?.(reason);
    this.signal.abort();
  }
}
