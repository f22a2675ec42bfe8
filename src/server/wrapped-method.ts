import { abortErrorOf } from '../core/send/error.ts';
import { Method, ownCopy, withoutRetries } from '../core/send/method.ts';
import { send } from '../core/send/send.ts';

/** A method, or what `retry` or `limit` made of one. */
export type Sendable<Data = unknown> = Method<Data> | WrappedMethod<Data>;

/** One send, on its way through the wrappers to the method. */
interface Sending {
  method: Method;
  force?: boolean;
  signal: AbortSignal;
  /** Whether a wrapper retries, with which a plugin's retries would multiply. */
  isRetried?: boolean;
}

type Step<Data> = (sending: Sending) => Promise<Data>;

const sendMethod = async ({ method, force, signal, isRetried }: Sending): Promise<unknown> => {
  const { data, fromCache } = await send(isRetried ? withoutRetries(method) : method, { force, signal });
  method.fromCache = fromCache;
  return ownCopy(data, method);
};

export const throwIfAborted = ({ method, signal }: Sending): void => {
  if (signal.aborted) throw abortErrorOf(method);
};

/** Like a method, it sends nothing until it is awaited, and sends each time that it is. */
export class WrappedMethod<Data = unknown> implements PromiseLike<Data> {
  readonly #method: Method;
  readonly #run: Step<Data>;

  /** @internal */
  constructor(user: string, inner: Sendable<Data>, around: (sending: Sending, next: Step<Data>) => Promise<Data>) {
    if (!(inner instanceof WrappedMethod || inner instanceof Method))
      throw new TypeError(`${user}: pass the method itself, not a promise or a function.`);
    const next = inner instanceof WrappedMethod ? inner.#run : (sendMethod as Step<Data>);
    this.#method = inner instanceof WrappedMethod ? inner.#method : inner;
    this.#run = sending => around(sending, next);
  }

  /** With `force`, goes past the cache. */
  async send(force?: boolean): Promise<Data> {
    const method = this.#method;
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    // So that `method.abort()` ends the waits between requests too.
    method.sends ??= new Set();
    method.sends.add(controller);
    const { signal } = method.config;
    signal?.addEventListener('abort', abort);
    if (signal?.aborted) abort();
    try {
      return await this.#run({ method, force, signal: controller.signal });
    } finally {
      method.sends.delete(controller);
      signal?.removeEventListener('abort', abort);
    }
  }

  /** Aborts the method's sends. */
  abort(): void {
    this.#method.abort();
  }

  then<Fulfilled = Data, Rejected = never>(
    onFulfilled?: ((data: Data) => Fulfilled | PromiseLike<Fulfilled>) | null,
    onRejected?: ((error: unknown) => Rejected | PromiseLike<Rejected>) | null,
  ): Promise<Fulfilled | Rejected> {
    return this.send().then(onFulfilled, onRejected);
  }

  catch<Rejected = never>(onRejected?: (error: unknown) => Rejected | PromiseLike<Rejected>): Promise<Data | Rejected> {
    return this.then(null, onRejected);
  }

  finally(onSettled?: () => void): Promise<Data> {
    return this.then().finally(onSettled);
  }
}
