import type { Label } from '../../core/cache/labels.ts';
import type { Identity } from './identify.ts';

const HISTORY_LIMIT = 500;

/** Times are those of `performance.now()`. */
export interface Span {
  start: number;
  /** Missing while it lasts. */
  end?: number;
}

export interface Attempt extends Span {
  status?: number;
  hasFailed?: boolean;
}

type Source = 'network' | 'L1' | 'L2' | 'shared';

export type Mark = Source | 'retried' | 'aborted' | 'failed';

export interface Reason {
  text: string;
  /** Whether an earlier answer to the same request was being replaced. */
  isRefetch?: boolean;
}

/** One call for an answer, however it was served. It holds no method, which would keep its client alive. */
export interface Send extends Span, Identity {
  /** Unique among all clients' entries. */
  entryId: string;
  /** The label by which it hits the reads that have its method as their `hitSource`. */
  keyLabel?: Label;
  date: Date;
  attempts: Attempt[];
  outcome?: 'succeeded' | 'aborted' | 'failed';
  source?: Source;
  reason?: Reason;
  /** Whether it repeats a send that failed, as the queue and `useRetriableRequest` do. */
  isRepeat?: boolean;
  /** Whether L2 gave an answer while it waited. */
  wasInStore?: boolean;
  status?: number;
  problem?: string;
  /** How many entries its success invalidated. */
  hits: number;
  request: { headers: Record<string, string>; body: unknown };
  response: { headers?: Headers; body?: unknown };
}

/** A change that `records` has made to an entry, with no request for it. */
export interface Patch extends Identity, Pick<Send, 'start' | 'date'> {
  reason: Reason;
}

export const addToHistory = <Item extends Send | Patch>(history: Item[], item: Item): void => {
  if (history.push(item) > HISTORY_LIMIT) history.shift();
};

export const marksOf = ({ source, attempts, isRepeat, outcome }: Send): Mark[] => [
  ...(source ? [source] : []),
  ...(attempts.length > 1 || isRepeat ? (['retried'] as const) : []),
  ...(outcome === 'aborted' || outcome === 'failed' ? [outcome] : []),
];

export const durationOf = ({ start, end = performance.now() }: Span): number => end - start;
