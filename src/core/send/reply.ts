import type { Signal } from '../values/aborter.ts';

/** Bytes so far. `total` is 0 while it is unknown. */
export interface Progress {
  loaded: number;
  total: number;
}

export type Direction = 'downloading' | 'uploading';

/** What the caller of one send asks for. */
export interface Caller {
  /** Goes past the cache. */
  force?: boolean;
  /** Replaces data that is already shown: takes no stale answer, and always shares. */
  background?: boolean;
  /** Takes what a server's render has handed over for a mounting hook. */
  takesHandover?: boolean;
  /** Keeps the answer from mounted hooks. */
  quiet?: boolean;
  /** Gives up this send, and no other. */
  signal?: Signal;
  onProgress?(direction: Direction, progress: Progress): void;
}

export interface Answer {
  /** The cached value itself. */
  data?: unknown;
  fromCache: boolean;
  /** Whether it is past its expiry, with a fresh one on its way. */
  stale?: boolean;
  status?: number;
  headers?: Headers;
  /** Whether `responded.onError` made it up. */
  recovered?: boolean;
  /** That of the request as it went out, which middleware may have changed. */
  variant: string;
}

export interface Reply extends Omit<Answer, 'variant'> {
  /** Missing if no request was made for it. */
  variant?: string;
  /** The data to show: this answer's, unless an edit or a later answer has overtaken it. */
  newest(): unknown;
}
