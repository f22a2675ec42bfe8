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

/** It is out of date. The data stays for the screen, and for the parts that the next answer will not change. */
interface Invalid extends Data {
  status: 'invalid';
  /** The reads that led to this, which its refetch must not invalidate in turn. */
  causes?: string[];
}

interface Empty extends Data {
  status: 'empty';
}

/** What an entry holds. Each change makes a new object, by which those who waited can tell that there was one. */
export type Content = Cached | Uncached | Invalid | Empty;

export const isValid = (content: Content): content is Cached | Uncached =>
  content.status === 'cached' || content.status === 'uncached';

export const isFresh = (cached: Cached): boolean => Date.now() < cached.expiresAt;

export const toContent = (given: Data, expiresAt?: number, tag?: string | number): Cached | Uncached => {
  const { data, variant, isPrivate, httpStatus = 200 } = given;
  const content: Cached | Uncached = expiresAt
    ? { status: 'cached', data, variant, expiresAt, tag }
    : { status: 'uncached', data, variant };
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
