import { copy } from '../values/copy.ts';
import { isNothing, isThenable } from '../values/kinds.ts';
import { holdErrorsOf } from '../wire/body.ts';
import { holdsFor, memoOf, type KeyMemo } from '../wire/key-memo.ts';
import { keyOf } from '../wire/key.ts';
import { isSafeVerb, type MethodType, type RequestElements } from '../wire/request.ts';
import type { Client } from './client-types.ts';
import type { Meta, MethodConfig, MethodSettings } from './options.ts';
import type { Caller, Direction, Progress, Reply } from './reply.ts';
import type { MethodError, Result } from './result.ts';
import { cacheForVerb, policyOf, settingsFor } from './settings.ts';

/**
 * A request as a value: its own cache key, awaitable, and what every hook takes.
 *
 * @example
 * const method: Method<Todo[]> = client.Get('/todos'); // nothing is sent yet
 * const todos = await method;
 */
export class Method<Data = unknown, Errors = unknown> implements Promise<Data> {
  declare type: MethodType;
  declare url: string;
  declare baseURL: string;
  /** The body. */
  declare data: unknown;
  declare config: MethodSettings;
  declare meta: Meta | undefined;
  declare readonly client: Client;
  /** Whether the cache answered the last send. */
  declare fromCache: boolean | undefined;
  /** For the type checker alone: the type of the body for each error status. */
  declare readonly '~errors'?: Errors;
  /** For the type checker alone, which then lets a method stand for a promise. */
  declare readonly [Symbol.toStringTag]: string;
  /** @internal Reads are shared, followed by hooks and sent again when stale. Writes are not. */
  declare isRead: boolean;
  /** @internal The sends under way, of this method and of its copies. */
  declare sends?: Set<{ abort(): void }>;
  /** @internal */
  declare listeners?: Partial<Record<Direction, Set<(progress: Progress) => void>>>;
  /** @internal Sets the entry of a method with no sure key apart from those of all others. */
  declare serial?: number;
  /** @internal */
  declare isRetriedByCaller?: boolean;
  /** @internal Set on a send's copy, which keeps it as it keeps the key. */
  declare keyProof?: string;
  /** @internal Set on a send's copy: the method as the app made it. */
  declare original?: Method;
  /** @internal Set on a send's copy in a request scope: has the last word on what the adapter gets. */
  declare forward?: <Request extends Pick<RequestElements, 'url' | 'headers'>>(request: Request) => Request;
  #memo: KeyMemo | null | undefined;

  constructor(type: MethodType, client: Client, url: string, config?: MethodConfig<Data, never>, data?: unknown) {
    this.config = settingsFor(type, client.options, config, data);
    this.type = type;
    this.client = client;
    this.url = (url as unknown) instanceof URL ? `${url}` : url;
    this.baseURL = this.config.baseURL;
    this.data = copy(data);
    holdErrorsOf(data);
    this.meta = config?.meta;
    // Decided before the client's `cacheFor` applies, which may cache a write but never makes it a read.
    this.isRead = isSafeVerb(type) || Boolean(this.config.hitSource ?? policyOf(this));
    if (this.config.cacheFor === undefined) this.config.cacheFor = cacheForVerb(type, client.options);
    client.options.onMethod?.(this);
  }

  /** @internal Takes the place of the way of a request, for a method that wraps another. */
  dispatch?(caller: Caller): Promise<Reply>;

  get key(): string {
    const { key } = this.config;
    // A copy, or a framework's proxy, has no private field.
    if (!isNothing(key) || !(#memo in this)) return key ?? keyOf(this);
    if (this.#memo && holdsFor(this.#memo, this)) return this.#memo.key;
    const derived = keyOf(this);
    // Most methods are asked only once.
    this.#memo = this.#memo === undefined ? null : (memoOf(this, derived) ?? null);
    return derived;
  }

  set key(key: string) {
    this.config.key = key;
  }

  /** With `force`, goes past the cache. */
  async send(force?: boolean): Promise<Data> {
    const reply = this.client.dispatch(this, { force });
    return ownCopy((isThenable(reply) ? await reply : reply).data, this) as Data;
  }

  /** Sends, and resolves with the outcome, be it a failure. */
  async result<Known = unknown>(this: Method<Data, Known>, force?: boolean): Promise<Result<Data, Known>> {
    try {
      const { data, fromCache, status, headers } = await this.client.dispatch(this, { force });
      return { ok: true, data: ownCopy(data, this) as Data, fromCache, status, headers };
    } catch (error) {
      return { ok: false, error: error as MethodError<Known> };
    }
  }

  /** Aborts this method's sends. Others who share their requests are not disturbed. */
  abort(): void {
    for (const send of this.sends ?? []) send.abort();
  }

  /** Returns a function that removes the listener. */
  onDownload(listener: (progress: Progress) => void): () => void {
    return listenForProgress('downloading', this, listener);
  }

  /** Returns a function that removes the listener. The fetch adapter cannot report uploads. */
  onUpload(listener: (progress: Progress) => void): () => void {
    return listenForProgress('uploading', this, listener);
  }

  then<Fulfilled = Data, Rejected = never>(
    onFulfilled?: ((data: Data) => Fulfilled | PromiseLike<Fulfilled>) | null,
    onRejected?: ((error: unknown) => Rejected | PromiseLike<Rejected>) | null,
  ): Promise<Fulfilled | Rejected> {
    return this.send().then(onFulfilled, onRejected);
  }

  catch<Rejected = never>(
    onRejected?: ((error: unknown) => Rejected | PromiseLike<Rejected>) | null,
  ): Promise<Data | Rejected> {
    return this.send().catch(onRejected);
  }

  finally(onSettled?: (() => void) | null): Promise<Data> {
    return this.send().finally(onSettled);
  }
}

const listenForProgress = (
  direction: Direction,
  method: Method,
  listener: (progress: Progress) => void,
): (() => void) => {
  method.listeners ??= {};
  const listeners = (method.listeners[direction] ??= new Set());
  listeners.add(listener);
  return () => listeners.delete(listener);
};

/** The data as a caller gets it, who may edit it. */
export const ownCopy = (data: unknown, method: Method): unknown => (method.config.copy === false ? data : copy(data));

/** A copy that can be edited without a trace on the method. Aborting either aborts the sends of both. */
export const copyMethod = (method: Method): Method => {
  method.sends ??= new Set();
  const { client, config, data, meta } = method;
  return Object.assign(Object.create(Object.getPrototypeOf(method)), method, {
    data: copy(data),
    meta: copy(meta),
    // Not a spread: adding a field to an object that began with one is slow in V8.
    config: Object.assign({}, client.options, config, { headers: copy(config.headers), params: copy(config.params) }),
  });
};

/** A copy for a caller that retries by itself, with which a plugin's retries would multiply. */
export const withoutRetries = (method: Method): Method =>
  Object.assign(copyMethod(method), { isRetriedByCaller: true });
