import type { Entry } from '../../core/cache/entries.ts';
import type { Selection } from '../../core/cache/labels.ts';
import { policyOf } from '../../core/cache/policy.ts';
import type { EnvironmentEvent } from '../../core/environment.ts';
import type { Lease } from '../../core/flight.ts';
import type { Method } from '../../core/method.ts';
import type { Reason, Send } from './history.ts';
import { titleOf } from './identify.ts';
import type { Inspector } from './inspector.ts';

/** A refresh that starts within this time of an event, in ms, is put down to it. */
const EVENT_REACH = 250;

const EVENTS: Record<EnvironmentEvent, string> = {
  focus: 'The window gained focus',
  visibility: 'The page was shown again',
  network: 'The network came back',
};

export interface Cause {
  text: string;
  /** Whether a request has gone out because of it. */
  isSpent: boolean;
}

interface Explanation {
  text: string;
  /** For a `hitSource`: the write's title, and its send if that is this page's. */
  write?: string;
  send?: Send;
}

const explainHit = ([keyLabel, nameLabel]: string[], history: Send[]): Explanation => {
  const send = history.findLast(each => each.keyLabel === keyLabel && !each.outcome);
  const write = send ? titleOf(send) : nameLabel?.slice(1);
  return { text: `Invalidated by ${write || 'a write'}`, write, send };
};

export const explainInvalidation = ({ labels, scan, clears }: Selection, history: Send[]): Explanation => {
  if (clears) return { text: 'Cleared by client.clear()' };
  if (labels.includes('*')) return { text: 'The whole cache was invalidated' };
  const kind = labels[0]?.[0] ?? scan;
  if (kind === 'k') return explainHit(labels, history);
  if (kind === 'l') return { text: 'Its list changed' };
  return { text: kind === 'n' ? 'Invalidated by name' : 'Invalidated directly' };
};

const explainForce = ({ background }: Lease, { lastEvent }: Inspector): string => {
  if (!background) return 'Forced past the cache';
  return lastEvent && performance.now() - lastEvent.at < EVENT_REACH ? EVENTS[lastEvent.event] : 'Polling';
};

interface Circumstances {
  inspector: Inspector;
  entry: Entry | undefined;
  cause: Cause | undefined;
  /** The last send for the same entry that went to the network. */
  previous: Send | undefined;
}

/** Why the cache did not answer a read, judged as its first attempt starts. */
export const explainFetch = (method: Method, { inspector, entry, cause, previous }: Circumstances): Reason => {
  const refetch = (text: string): Reason => ({ text, isRefetch: true });
  const [lease] = entry?.flights?.find(flight => flight.method === method)?.leases.keys() ?? [];
  const expiresAt = entry?.cached.expiresAt;

  if (cause && !cause.isSpent && (!expiresAt || lease?.force)) return refetch(cause.text);
  if (lease?.force) return { text: explainForce(lease, inspector), isRefetch: !!(previous || expiresAt) };
  if (previous?.outcome === 'failed') return refetch('The last try failed');
  if (expiresAt) return refetch(expiresAt <= Date.now() ? 'Its answer had expired' : 'Its credentials or tag changed');
  if (cause) return refetch(cause.text);
  if (!policyOf(method).expire) return { text: 'Caching is off for it', isRefetch: !!previous };
  return previous?.outcome === 'succeeded'
    ? refetch('It was no longer in the cache')
    : { text: 'Not in the cache yet' };
};
