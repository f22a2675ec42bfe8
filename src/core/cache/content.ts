import type { Policy } from './policy.ts';

/** Data, with what decides to whom it may be given. */
export interface Data {
  data?: unknown;
  /** A digest of what its request had beyond its key, such as credentials. Missing for data that was not fetched. */
  variant?: string;
  /** Whether it must stay out of the stores. */
  isPrivate?: boolean;
  /** That of its response. Missing for 200, and for data that was not fetched. */
  httpStatus?: number;
  /** What happened after this moment is not in it: when its request left, or when it was edited or invalidated. */
  asOf?: number;
  /** Missing for what this client has fetched itself. */
  origin?: 'edit' | 'render';
}

/** It may be given to other callers until it expires. */
export interface Cached extends Data {
  status: 'cached';
  expiresAt: number;
  tag?: string | number;
}

/** It is true, and hooks show it, but no other caller is given it. */
interface Uncached extends Data {
  status: 'uncached';
}

/** A server's render came with it, and it may not be cached. It only spares a mounting hook its first request. */
export interface HandedOver extends Data {
  status: 'handedOver';
  expiresAt: number;
  /** Whether it was rendered for nobody in particular, and has to be fetched for this user. */
  isStale?: boolean;
}

/** It is out of date. The data stays for the screen, and for the parts that the next answer will not change. */
interface Invalid extends Data {
  status: 'invalid';
  /** The reads that led to this, which its refetch must not invalidate in turn. */
  causes?: string[];
  /** Whether the stores still have a copy, which must not answer its refetch. */
  skipsStores?: boolean;
}

interface Empty extends Data {
  status: 'empty';
}

/** What an entry holds. Each change makes a new object, by which those who waited can tell that there was one. */
export type Content = Cached | Uncached | HandedOver | Invalid | Empty;

export const isValid = (content: Content): content is Cached | Uncached | HandedOver =>
  content.status !== 'invalid' && content.status !== 'empty';

export const isFresh = (cached: Cached): boolean => Date.now() < cached.expiresAt;

export const toContent = (given: Data, expiresAt?: number, tag?: string | number): Cached | Uncached => {
  const { data, variant, asOf, origin, isPrivate, httpStatus = 200 } = given;
  const content: Cached | Uncached = expiresAt
    ? { status: 'cached', data, variant, asOf, expiresAt }
    : { status: 'uncached', data, variant, asOf };
  // A cache holds many of these, and most have none of the following.
  if (tag !== undefined && content.status === 'cached') content.tag = tag;
  if (origin) content.origin = origin;
  if (isPrivate) content.isPrivate = true;
  if (httpStatus !== 200) content.httpStatus = httpStatus;
  return content;
};

/** Without a variant, the request has not been prepared yet. */
export const isFor = (content: Data, variant?: string): boolean =>
  variant === undefined || content.variant === undefined || content.variant === variant;

/** Data that was not fetched belongs to its first reader. */
export const claim = (content: Data, variant?: string): void => {
  content.variant ??= variant;
};

export const isUsable = (content: Content | undefined, policy?: Policy, variant?: string): content is Cached =>
  content?.status === 'cached' &&
  policy !== undefined &&
  Date.now() < content.expiresAt + policy.staleFor &&
  content.tag === policy.tag &&
  isFor(content, variant);

export const isHandedOver = (content: Content | undefined): content is HandedOver =>
  content?.status === 'handedOver' && Date.now() < content.expiresAt;

/** How long the hooks that mount together have, once one of them has taken what was handed over, in ms. */
const MOUNTING_TIME = 100;

export const takeHandedOver = (content: Content): HandedOver | undefined => {
  if (!isHandedOver(content)) return undefined;
  content.expiresAt = Math.min(content.expiresAt, Date.now() + MOUNTING_TIME);
  return content;
};
