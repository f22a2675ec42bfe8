import { policyOf } from './cache/policy.ts';
import type { Client } from './client.ts';
import { copy, typeNameOf } from './copy.ts';
import type { Lease } from './flight.ts';
import { keyOf } from './key.ts';
import { ownCopy, send } from './send.ts';
import { withoutReplaced, type Plugin } from './plugin.ts';
import type { Direction, Progress } from './request-adapter.ts';
import type { Result } from './result.ts';
import { withDefaults, type ClientSettings, type Meta, type MethodConfig, type MethodType } from './options.ts';
import { mergeHeaders } from './wire/headers.ts';

/** A method's config on top of its client's defaults. */
export interface MethodSettings
  extends Omit<MethodConfig, 'vary' | 'maxResponseBytes'>, Omit<ClientSettings, 'cacheFor'> {
  headers: Record<string, string>;
  /** An object unless a string or `URLSearchParams` was given. */
  params: Record<string, unknown>;
  plugins: readonly Plugin[];
  /** @internal Applies an endpoint's schemas to a send's copy. The offline queue does so before it stores a write. */
  checkRequest?(outgoing: Method, isExempt?: (value: unknown) => boolean): Promise<void>;
}

export const isSafeVerb = (type: MethodType): boolean => /GET|HEAD|OPTIONS/.test(type);

/** A request as a value: its own cache key, awaitable, and what every hook takes. */
export class Method<Data = unknown, Errors = unknown> implements PromiseLike<Data> {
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
  /** @internal Reads are shared, followed by hooks and sent again when stale. Writes are not. */
  declare isRead: boolean;
  /** @internal The sends under way. */
  declare leases?: Set<Lease>;
  /** @internal */
  declare listeners?: Partial<Record<Direction, Set<(progress: Progress) => void>>>;

  constructor(type: MethodType, client: Client, url: string, config: MethodConfig<Data, never> = {}, data?: unknown) {
    const { cacheFor = {} } = client.options;
    // Inherited, which is far cheaper than a copy.
    const settings = (this.config = withDefaults(Object.create(client.options) as MethodSettings, config));
    // A client's content type is meant for JSON, not for a body that brings its own.
    const hasOwnType = !!data && /Blob|File|URLSearchParams/.test(typeNameOf(data));
    settings.headers = mergeHeaders(client.options.headers, hasOwnType && { 'Content-Type': null }, config.headers);
    settings.params = (copy(config.params) as MethodSettings['params']) ?? {};
    settings.cacheFor = config.cacheFor;
    settings.plugins = withoutReplaced(client.options.plugins.concat(config.plugins ?? []));
    this.type = type;
    this.client = client;
    this.url = url;
    this.baseURL = client.options.baseURL;
    this.data = copy(data);
    this.meta = config.meta;
    // Decided before the client's `cacheFor` applies, which may cache a write but never makes it a read.
    this.isRead = isSafeVerb(type) || !!(config.hitSource ?? policyOf(this).expire);
    if (config.cacheFor === undefined) settings.cacheFor = cacheFor && { GET: {}, ...cacheFor }[type];
  }

  get key(): string {
    return this.config.key ?? keyOf(this);
  }

  set key(key: string) {
    this.config.key = key;
  }

  /** With `force`, goes past the cache. */
  send(force?: boolean): Promise<Data> {
    return send(this, { force }).then(reply => ownCopy(reply.data, this) as Data);
  }

  /** Sends, and resolves with the outcome, be it a failure. */
  result<Known = unknown>(this: Method<Data, Known>, force?: boolean): Promise<Result<Data, Known>> {
    return send(this, { force }).then(
      ({ data, fromCache, status, headers }) => ({
        ok: true,
        data: ownCopy(data, this) as Data,
        fromCache,
        status,
        headers,
      }),
      (error: unknown) => ({ ok: false, error: error as never }),
    );
  }

  /** Aborts this method's sends. Others who share their requests are not disturbed. */
  abort(): void {
    this.leases?.forEach(lease => lease.abort!());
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
  const listeners = ((method.listeners ??= {})[direction] ??= new Set()).add(listener);
  return () => listeners.delete(listener);
};
