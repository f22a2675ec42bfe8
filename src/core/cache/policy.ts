import { isPlain } from '../copy.ts';
import type { Method } from '../method.ts';
import type { CacheMode, CachePolicy } from '../options.ts';
import { isOpaque } from '../wire/body.ts';
import { isStreamed } from '../wire/read-body.ts';

/** An answer, with what decides to whom it may be given. Each new one is a new object. */
export interface Cached {
  data?: unknown;
  /** 0 for an answer that is on screen but not cached. Missing once it is invalid, or while there is none. */
  expiresAt?: number;
  tag?: string | number;
  /** A digest of the `vary` headers it was fetched with. Data that was not fetched takes its first reader's. */
  variant?: string;
}

/** Whether one answer to this method can serve a second caller. */
export const isReusable = (method: Method): boolean => !isOpaque(method.data) && !isStreamed(method);

/** The method's cache settings with their defaults, or none at all if it is not cached. */
export const policyOf = (method: Method): CachePolicy => {
  const cacheFor = method.config.cacheFor ?? 0;
  const {
    staleFor = 0,
    mode,
    expire = 300_000,
    tag,
  } = (isPlain(cacheFor) ? cacheFor : { expire: cacheFor }) as CachePolicy;
  return +expire! <= 0 || !isReusable(method) ? {} : { expire, staleFor, mode, tag };
};

export const toCached = (method: Method, mode: CacheMode, answer: Cached): Cached => {
  const { tag, expire } = policyOf(method);
  const expiry = (typeof expire === 'function' ? expire({ method, mode }) : expire) ?? 0;
  // Capped at the latest time that a Date can hold, because JSON has no `Infinity`.
  const expiresAt = Math.min(expiry instanceof Date ? +expiry : expiry && Date.now() + expiry, 8.64e15);
  return { tag, expiresAt, data: answer.data, variant: answer.variant };
};

/** Without a variant, the headers are not known yet. */
export const isFor = (cached: Cached, variant?: string): boolean =>
  !variant || variant === (cached.variant ??= variant);

/** The answer, if this method may be given it. */
export const ifUsable = (cached: Cached | undefined, method: Method, variant?: string): Cached | undefined => {
  const { tag, staleFor } = policyOf(method);
  return cached && Date.now() < cached.expiresAt! + staleFor! && tag === cached.tag && isFor(cached, variant)
    ? cached
    : undefined;
};
