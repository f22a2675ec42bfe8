import { isFresh, isValid, toContent, type Content } from '../../core/cache/content.ts';
import type { Entry } from '../../core/cache/entry.ts';
import { SOURCE_KEY } from '../../core/cache/labels.ts';
import { NEVER } from '../../core/cache/policy.ts';
import { isByKeyAlone, isSelected, type Selection } from '../../core/cache/selection.ts';
import { isEqual } from '../../core/values/copy.ts';
import type { Sent } from './payload.ts';

/** An entry from the server. Its key is not known until a method asks for it. */
export interface Arrival extends Sent {
  expiresAt: number;
  owner: string | undefined;
  /** When its request left, on this clock. Set if it is to replace older data. */
  asked?: { earliest: number; latest: number };
  /** Whether it was rendered for nobody in particular. */
  isShared?: boolean;
  /** Whether something, that may or may not be meant for it, was invalidated while it was on its way. */
  mayBeOutdated?: boolean;
  /** If so, it only serves to repeat the server's render. */
  isOutdated?: boolean;
}

/** Where it cannot be told whether an invalidation is meant for an arrival, it is. */
export const mayHit = (selection: Selection, { labels }: Arrival): boolean =>
  isSelected(selection, labels) || (!selection.causes && (isByKeyAlone(selection) || labels.includes(SOURCE_KEY)));

/** What a render that repeats the server's is given, however late it comes. */
export const asRendered = ({ data, lifetime, tag }: Sent): Content =>
  lifetime > 0 ? toContent({ data }, NEVER, tag) : { status: 'handedOver', data, expiresAt: NEVER };

/** Data that is fresh, in use or invalidated may be newer than the server's. */
const mayBeNewer = (entry: Entry): boolean =>
  entry.isInUse || entry.confirmed.status !== 'cached' || isFresh(entry.confirmed);

/** Which of the two counts. In `doubt`, only a new request can tell. */
export const choose = (arrival: Arrival, entry: Entry | undefined): 'arrival' | 'entry' | 'doubt' => {
  const { asked } = arrival;
  if (!asked) return entry && mayBeNewer(entry) ? 'entry' : 'arrival';
  const isEmpty = !entry || entry.confirmed.status === 'empty';
  // An entry that holds something knows whether an invalidation was meant for it.
  if (isEmpty ? arrival.mayBeOutdated : arrival.isShared) return 'entry';
  if (!entry) return 'arrival';

  const { confirmed, flights } = entry;
  const knownUntil = Math.max(confirmed.asOf ?? 0, ...flights.map(flight => flight.askedAt));
  if (knownUntil < asked.earliest) return 'arrival';
  const isOwnAnswer = isValid(confirmed) && !confirmed.origin && flights.length === 0;
  const differs = !isEqual(arrival.data, confirmed.data);
  return isOwnAnswer && knownUntil <= asked.latest && differs ? 'doubt' : 'entry';
};
