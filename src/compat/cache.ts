import { toContent } from '../core/cache/content.ts';
import { NEVER } from '../core/cache/policy.ts';
import { selectAll } from '../core/cache/selection.ts';
import { removeFrom, type Store } from '../core/cache/store.ts';
import type { Client } from '../core/send/client-types.ts';
import type { Method } from '../core/send/method.ts';
import { isVerb } from '../core/send/option-rules.ts';
import type { CacheFor, ClientOptions } from '../core/send/options.ts';
import { openEntry } from '../core/send/place.ts';
import { policyOf } from '../core/send/settings.ts';
import { copy } from '../core/values/copy.ts';
import { isPlain } from '../core/values/kinds.ts';
import { warnOfNoEffect } from './no-effect.ts';
import type { AlovaGlobalCacheAdapter, AlovaMethod, AlovaOptions, CacheController } from './types.ts';

/** In alova, a policy with no `expire` caches nothing. */
const withExpiry = (cacheFor?: CacheFor): CacheFor => {
  if (!isPlain(cacheFor)) return cacheFor ?? 0;
  if (cacheFor.mode !== 'placeholder') return { expire: 0, ...cacheFor };
  warnOfNoEffect('cacheFor', "mode: 'placeholder'", "Use `initialData`, or the mode 'restore'.");
  return { expire: 0, ...cacheFor, mode: 'memory' };
};

const isVerbOrWarn = (verb: string): boolean => {
  if (!isVerb(verb))
    warnOfNoEffect('cacheFor', verb, 'It takes a setting for each verb in capitals, as in { GET: 60_000 }.');
  return isVerb(verb);
};

/** In alova, a client's `cacheFor` replaces the default for GET too, even if it is `undefined`. */
export const toClientCacheFor = (options: AlovaOptions): ClientOptions['cacheFor'] => {
  const { cacheFor } = { cacheFor: { GET: 300_000 }, ...options };
  const settings = Object.entries({ GET: 0, ...cacheFor }).filter(([verb]) => isVerbOrWarn(verb));
  return Object.fromEntries(settings.map(([verb, policy]) => [verb, withExpiry(policy)]));
};

/** Has the answer of one send expire as it is kept, so that it still replaces an older one in the stores. */
export const expireAtOnce = (outgoing: Method): void => {
  const { mode, tag } = policyOf(outgoing) ?? {};
  outgoing.config.cacheFor = { mode, tag, expire: () => 0 };
};

export const setCacheFor = ({ config }: AlovaMethod, cacheFor?: CacheFor | CacheController<unknown>): void => {
  if (typeof cacheFor !== 'function') config.cacheFor = withExpiry(cacheFor);
  // The send looks in memory, where the controller's data is put. No answer from the network stays there.
  else Object.assign(config, { cacheController: cacheFor, cacheFor: { expire: () => 0 }, l1Cache: undefined });
};

/** Puts what a `cacheFor` function gives where the send is about to look. */
export const askCacheController = async (method: AlovaMethod): Promise<void> => {
  const data: unknown = await method.config.cacheController();
  const entry = openEntry(method);
  if (data !== undefined) entry.hold(toContent({ data: copy(data) }, NEVER));
  else if (entry.shown.status === 'cached') entry.replace(toContent(entry.shown));
  entry.release();
};

export const logCacheHit = (data: unknown, method: Method): unknown => {
  const { cacheLogger } = method.client.options as AlovaOptions;
  const { mode = 'memory', tag } = policyOf(method) ?? {};
  if (typeof cacheLogger === 'function') return cacheLogger(data, method as AlovaMethod, mode, tag);
  return cacheLogger && console.log(`${method.type} ${method.url} came from the cache (${mode})`, data);
};

const toCacheAdapter = (storeOf: () => Store, clear: () => unknown): AlovaGlobalCacheAdapter => ({
  get: key => (storeOf().get(key) ?? undefined) as never,
  set: (key, value) => storeOf().set(key, value),
  remove: key => removeFrom(storeOf(), key),
  clear,
});

/** The app's own store, or else one for keys of its own, whose `clear` also drops the client's entries in that level. */
export const storesOf = (client: Client, given: AlovaOptions): Record<'l1Cache' | 'l2Cache', unknown> => {
  const memory = new Map<string, unknown>();
  const clearMemory = async (): Promise<unknown> => {
    memory.clear();
    return client.state().cache.invalidate(selectAll(), { levels: [], isLocal: true });
  };
  const clearL2 = async (): Promise<unknown> => client.state().cache.levels.l2?.remove([], selectAll());
  const l2 = (): Store => {
    if (client.options.l2Cache) return client.options.l2Cache;
    throw new TypeError('There is no localStorage here. Pass `l2Cache` to createAlova.');
  };
  return {
    l1Cache: given.l1Cache ?? toCacheAdapter(() => memory, clearMemory),
    l2Cache: given.l2Cache ?? toCacheAdapter(l2, clearL2),
  };
};
