import type { Entry } from '../../core/cache/entry.ts';
import { GROUP, isPathLabel, kindOf, NAME, SOURCE_KEY, sourceNameIn } from '../../core/cache/labels.ts';
import { isForAll, type Selection } from '../../core/cache/selection.ts';
import { flightsOf } from '../../core/send/flight.ts';
import type { Method } from '../../core/send/method.ts';
import type { Caller } from '../../core/send/reply.ts';
import { policyOf } from '../../core/send/settings.ts';
import type { EnvironmentEvent } from '../../timing/environment.ts';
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

const explainHit = (labels: string[], history: Send[], entry?: Entry): Explanation => {
  const [keyLabel, nameLabel] = labels;
  const isByPath = entry?.labels.filter(label => labels.includes(label)).every(isPathLabel) && labels.some(isPathLabel);
  const send = history.findLast(each => each.keyLabel === keyLabel && !each.outcome);
  const write = send ? titleOf(send) : nameLabel && sourceNameIn(nameLabel);
  const text = isByPath
    ? `invalidateByPath: its path was written by ${write || 'a write'}`
    : `Invalidated by ${write || 'a write'}`;
  return { text, write, send };
};

export const explainInvalidation = (selection: Selection, history: Send[], entry?: Entry): Explanation => {
  const { labels, scan, clears, reason } = selection;
  if (reason) return { text: reason };
  if (clears) return { text: 'Cleared by client.clear()' };
  if (isForAll(selection)) return { text: 'The whole cache was invalidated' };
  const kind = labels[0] ? kindOf(labels[0]) : scan?.kind;
  if (kind === SOURCE_KEY) return explainHit(labels, history, entry);
  if (kind === GROUP) return { text: 'Its list changed' };
  return { text: kind === NAME ? 'Invalidated by name' : 'Invalidated directly' };
};

const explainForce = ({ background }: Caller, { lastEvent }: Inspector): string => {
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
  const [passenger] = (entry && flightsOf(entry).find(flight => flight.method === method)?.passengers) ?? [];
  const caller = passenger?.caller;
  const expiresAt = entry?.shown.status === 'cached' ? entry.shown.expiresAt : undefined;

  if (cause && !cause.isSpent && (!expiresAt || caller?.force)) return refetch(cause.text);
  if (caller?.force) return { text: explainForce(caller, inspector), isRefetch: !!(previous || expiresAt) };
  if (previous?.outcome === 'failed') return refetch('The last try failed');
  if (expiresAt) return refetch(expiresAt <= Date.now() ? 'Its answer had expired' : 'Its credentials or tag changed');
  if (cause) return refetch(cause.text);
  if (!policyOf(method)) return { text: 'Caching is off for it', isRefetch: !!previous };
  return previous?.outcome === 'succeeded'
    ? refetch('It was no longer in the cache')
    : { text: 'Not in the cache yet' };
};
