import { abortErrorOf } from '../core/send/error.ts';
import { Method, withoutRetries } from '../core/send/method.ts';
import type { Caller, Reply } from '../core/send/reply.ts';
import { send } from '../core/send/send.ts';
import { Aborter, type Signal } from '../core/values/aborter.ts';
import type { Awaitable } from '../core/values/callbacks.ts';
import { whileListening } from './signals.ts';

/** What `retry`, `atomize` and a limiter take: any method, be it one that they made. */
export type Sendable<Data = unknown> = Method<Data>;

/** Another name for `HookedMethod`. */
export type WrappedMethod<Data = unknown> = HookedMethod<Data>;

/** One send, on its way through the wrappers to the method. */
interface Sending {
  caller: Caller;
  /** Takes the place of the caller's, and of every other way to abort. */
  signal: Signal;
  /** Whether a wrapper retries, with which a plugin's retries would multiply. */
  isRetried?: boolean;
}

type Step = (sending: Sending) => Promise<Reply>;

type Handler<Data> = (force?: boolean) => Awaitable<Data>;

/** @internal How the library's own wrappers send. Unlike a handler, they can abort one send alone. */
export interface Wrapper {
  around(sending: Sending, next: Step): Promise<Reply>;
}

export const checkMethod = (user: string, method: unknown): void => {
  if (!(method instanceof Method)) throw new TypeError(`${user}: pass the method itself, not a promise or a function.`);
};

const sendItself =
  (method: Method): Step =>
  async ({ caller, signal, isRetried }) => {
    const { force, background, quiet } = caller;
    const onProgress = caller.onProgress?.bind(caller);
    const reply = await send(isRetried ? withoutRetries(method) : method, {
      force,
      background,
      quiet,
      onProgress,
      signal,
    });
    method.fromCache = reply.fromCache;
    return reply;
  };

const sendThrough =
  (handler: Handler<unknown>, method: Method): Step =>
  async ({ caller, signal }) => {
    if (signal.aborted) throw abortErrorOf(method);
    const data = await handler(caller.force);
    return { data, fromCache: false, newest: () => data };
  };

/**
 * A method like the given one, whose sends go through a function of yours.
 *
 * @example
 * const logged = new HookedMethod(method, force => method.send(force).finally(() => console.log(method.url)));
 * await retry(logged);
 */
export class HookedMethod<Data = unknown> extends Method<Data> {
  /** @internal Not a private field, which a copy of the method would lack. */
  declare readonly hooked: { method: Method; step: Step; latest?: Promise<Reply> };

  constructor(method: Method, handler: (force?: boolean) => Data | PromiseLike<Data>);
  /** @internal */
  constructor(method: Method, wrapper: Wrapper);
  constructor(method: Method, way: Handler<Data> | Wrapper) {
    checkMethod('HookedMethod', method);
    if (typeof way !== 'function' && !way?.around)
      throw new TypeError('HookedMethod: pass a function that sends, as in `force => method.send(force)`.');
    super(method.type, method.client, method.url);

    const { baseURL, data, config, meta, isRead, serial } = method;
    Object.assign(this, { baseURL, data, config, meta, isRead, serial });
    // Shared, so that aborting either, or listening to either, reaches the sends of both.
    this.sends = method.sends ??= new Set();
    this.listeners = method.listeners ??= {};

    const next = stepOf(method);
    const step: Step = typeof way === 'function' ? sendThrough(way, method) : sending => way.around(sending, next);
    this.hooked = { method, step };
  }

  /** Aborts the given method's sends, and ends the waits before and between them. */
  override abort(): void {
    return this.hooked.method.abort();
  }

  /** @internal */
  override async dispatch(caller: Caller): Promise<Reply> {
    const signal = new Aborter();
    this.sends?.add(signal);
    this.hooked.latest = whileListening(
      [this.config.signal, caller.signal],
      () => signal.abort(),
      () => this.hooked.step({ caller, signal }),
    ).finally(() => this.sends?.delete(signal));
    const reply = await this.hooked.latest;
    this.fromCache = reply.fromCache;
    return reply;
  }
}

const stepOf = (method: Method): Step => {
  if (!(method instanceof HookedMethod)) return sendItself(method);
  const hasOwnWay = method.send !== HookedMethod.prototype.send;
  return hasOwnWay ? sendThrough(force => method.send(force), method) : method.hooked.step;
};
