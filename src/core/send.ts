import { observe, openEntry, release } from './cache/entries.ts';
import { recordSnapshot } from './snapshots.ts';
import { ignore, isolate } from './isolate.ts';
import { withinTimeout } from './cache/store.ts';
import { copy } from './copy.ts';
import { RequestError } from './error.ts';
import { joinFlight, type Answer, type Lease } from './flight.ts';
import { restore } from './cache/stored.ts';
import { variantOf } from './key.ts';
import type { Method } from './method.ts';
import type { Responded } from './options.ts';
import { setUpPlugins, tellPlugins } from './plugin.ts';
import { ifUsable, isFor, type Cached } from './cache/policy.ts';
import { mergeHeaders } from './wire/headers.ts';

export interface Reply extends Answer {
  variant: string;
  /** The data to show: this answer's, unless an edit or a later answer has overtaken it. */
  newest(): unknown;
}

/** The data as a caller gets it, who may edit it. */
export const ownCopy = (data: unknown, method: Method): unknown => (method.config.copy !== false ? copy(data) : data);

/** The copy of a method that belongs to one send. */
export const copyForSending = (method: Method): Method =>
  Object.assign(Object.create(Object.getPrototypeOf(method)), method, {
    data: copy(method.data),
    meta: copy(method.meta),
    config: Object.assign({}, method.client.options, method.config, {
      key: method.key,
      headers: copy(method.config.headers),
      params: copy(method.config.params),
    }),
  });

/** Lets `beforeRequest` and the plugins edit a send's copy, and gives the variant that it then has. */
export const prepare = async (outgoing: Method): Promise<string> => {
  setUpPlugins(outgoing.client, outgoing.config.plugins);
  await outgoing.config.beforeRequest?.(outgoing);
  for (const plugin of outgoing.config.plugins) await plugin.onRequest?.(outgoing);
  return variantOf(outgoing, mergeHeaders(outgoing.config.headers));
};

/** The way of every request: prepare it, ask the cache, and else take a lease on a flight. */
export const send = async (method: Method, lease: Lease): Promise<Reply> => {
  const { l1Cache, signal } = method.config;
  const entry = openEntry(method);
  const onComplete = (method.config.responded as Responded<never> | undefined)?.onComplete;
  recordSnapshot(entry, method);

  const toReply = (answer: Answer, variant: string, before: Cached): Reply => ({
    newest: () =>
      (method.isRead && entry.cached !== before && entry.cached.expiresAt! >= 0 && isFor(entry.cached, variant)
        ? entry.cached
        : answer
      ).data,
    variant,
    ...answer,
  });

  // With nothing that could edit, stop or watch the send, a fresh answer in memory needs none of what follows.
  if (!lease.force && !l1Cache && !signal && !onComplete && !method.config.beforeRequest && !method.config.plugins[0]) {
    const variant = variantOf(method, method.config.headers);
    const cached = ifUsable(entry.cached, method, variant);
    if (cached && Date.now() < cached.expiresAt!) {
      // The newest is at the end of the idle set already, and moving one item there again and again is slow.
      if (entry.state.newest !== entry) release(entry);
      lease.abort = ignore;
      method.fromCache = true;
      return toReply({ data: cached.data, fromCache: true }, variant, cached);
    }
  }

  const leases = (method.leases ??= new Set()).add(lease);
  const outgoing = copyForSending(method);
  // All of one request's waits for the stores share one `storeTimeout`.
  let patience = method.config.storeTimeout;
  let abort!: () => void;

  const obtain = async (): Promise<Reply | undefined> => {
    const variant = await prepare(outgoing);
    const start = Date.now();
    // With an L1 of the app's own, what is in memory only serves a hook's first render.
    const cached =
      !lease.force &&
      ((!l1Cache && ifUsable(entry.cached, method, variant)) || (await restore(entry, method, variant)));
    patience -= Date.now() - start;
    if (!leases.has(lease)) return undefined;

    const before = entry.cached;
    const stale = cached && cached.expiresAt! <= Date.now();
    if (!cached || (stale && lease.background))
      return toReply(await joinFlight(entry, outgoing, variant, lease), variant, before);
    if (stale) send(method, { background: true }).catch(ignore);
    return toReply({ data: cached.data, fromCache: true, stale }, variant, before);
  };

  const unobserve = observe(entry, change => change === 'cleared' && method.isRead && abort());

  try {
    let reply: Reply;
    try {
      reply = await new Promise<Reply>((resolve, reject) => {
        lease.abort = abort = () => {
          leases.delete(lease);
          lease.flight?.leave(lease);
          reject(new RequestError('abort', method, 'aborted', { cause: signal?.reason }));
        };
        signal?.addEventListener('abort', abort);
        if (signal?.aborted || lease.aborted) abort();
        else obtain().then(resolve as () => void, reject);
      });
    } finally {
      if (lease.flight?.stored) await withinTimeout(lease.flight.stored, patience).catch(ignore);
    }
    method.fromCache = reply.fromCache;
    if (method.config.plugins[0]) tellPlugins(outgoing, 'onSuccess', { ...reply, data: ownCopy(reply.data, method) });
    return reply;
  } catch (error) {
    tellPlugins(outgoing, 'onError', error);
    throw error;
  } finally {
    unobserve();
    leases.delete(lease);
    signal?.removeEventListener('abort', abort);
    if (onComplete) void isolate(() => onComplete(outgoing));
  }
};
