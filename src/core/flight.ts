import { hold, notify, release, type Entry } from './cache/entries.ts';
import { invalidate } from './cache/invalidate.ts';
import { selectHitBy } from './cache/labels.ts';
import { isReusable, toCached } from './cache/policy.ts';
import { levelsOf, persist } from './cache/stored.ts';
import { allClients, clientReferences } from './clients.ts';
import { typeNameOf } from './copy.ts';
import { exchange } from './exchange.ts';
import type { Method } from './method.ts';
import type { ProgressListener } from './request-adapter.ts';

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
}

/** One caller's claim on an answer. */
export interface Lease {
  force?: boolean;
  /** Replaces data that is already shown: takes no stale answer, and always shares. */
  background?: boolean;
  /** Keeps the answer from mounted hooks. */
  quiet?: boolean;
  /** Set by a caller that has given up, so that a send that starts later does not go out. */
  aborted?: boolean;
  onProgress?: ProgressListener;
  /** The rest is filled in by `send`. */
  abort?(this: void): void;
  flight?: Flight;
}

/** One request on the network, for all who hold a lease on it. */
export interface Flight {
  method: Method;
  /** The variant it is sent with, which middleware may change. */
  variant: string;
  /** The variant of its first attempt. A replay with renewed credentials is still for those who had the old ones. */
  firstVariant?: string;
  /** Each lease, with its method. */
  leases: Map<Lease, Method>;
  answer: Promise<Answer>;
  /** How many of its attempts the server may have acted on. Missing until it is sent. */
  effects?: number;
  /** The work it has given to the stores. */
  stored?: Promise<unknown>;
  /** Stops the transport. */
  interrupt?(kind: 'abort'): void;
  /** Gives up a lease, and stops the flight if that was the last. */
  leave(lease: Lease): void;
}

const canBeReadOnce = (answer: Answer): boolean => /Response|Stream/.test(typeNameOf(answer.data));

const startFlight = (entry: Entry, method: Method, variant: string): Flight => {
  const leases: Flight['leases'] = new Map();
  // A read spares the reads that led to it, so that reads which hit each other cause no loop.
  const causes = method.isRead ? [...(entry.causes ?? []), entry.key, `n${method.config.name}`] : undefined;
  let invalidation: Promise<unknown> | undefined;

  const invalidateTargets = (): void => {
    // Looking at a weak reference is slow, and keeps its target through a collection. If every read looked at every
    // client, a busy server that makes one for each request would never be rid of them.
    invalidation ??= Promise.all(
      ((causes && clientReferences.size > 100) || clientReferences.size < 2 ? [method.client] : allClients())
        .map(client => client.state())
        // A request with no name can only hit what lists its key, in memory or perhaps in a store.
        .filter(state => state.levels.some(Boolean) || state.index.k || method.config.name)
        .map(state => invalidate(state, selectHitBy(method, causes))),
    );
    if (!causes) flight.stored ??= invalidation;
  };

  const end = (): void => {
    entry.flights = entry.flights.filter(other => other !== flight);
    release(entry);
    if (flight.effects && !causes) invalidateTargets();
  };

  const fly = async (): Promise<Answer> => {
    // Callers of the same tick get to join, or to abort before anything is sent.
    await Promise.resolve();
    try {
      const askedAt = Date.now();
      const answer = await exchange(method, flight, invalidateTargets);
      if (answer.recovered) return answer;
      invalidateTargets();
      const position = entry.flights.indexOf(flight);
      // If an invalidation, an edit or a later answer came first, this one is for its own callers only.
      if (position >= 0 && isReusable(method) && !canBeReadOnce(answer)) {
        const cached = toCached(method, 'memory', { data: answer.data, variant: flight.variant });
        entry.flights.splice(0, position);
        hold(entry, cached);
        answer.data = cached.data;
        if (levelsOf(entry, method).some(Boolean))
          flight.stored = Promise.all([flight.stored, persist(entry, method, cached, askedAt)]);
        if ([...leases.keys()].some(lease => !lease.quiet)) notify([entry], 'fetched');
      }
      return answer;
    } finally {
      end();
    }
  };

  const flight: Flight = {
    method,
    variant,
    leases,
    answer: fly(),
    leave(lease) {
      if (!leases.delete(lease) || leases.size) return;
      flight.interrupt?.('abort');
      end();
    },
  };
  entry.causes &&= undefined;
  entry.flights = entry.flights.concat(flight);
  return flight;
};

/** Takes a lease on an identical flight, or on a new one. */
export const joinFlight = async (entry: Entry, method: Method, variant: string, lease: Lease): Promise<Answer> => {
  const share = isReusable(method) && (lease.background || (method.config.shareRequest ?? method.isRead));
  let joined: Flight | undefined;
  for (const flight of entry.flights) {
    if (flight.variant !== variant) continue;
    if (share === 'cancel') flight.leases.forEach((_method, earlier) => earlier.abort!());
    // A forced caller wants the server's state as of now, which a request already sent may predate.
    else if (share && !(lease.force && flight.effects! >= 0) && flight.method.config.timeout === method.config.timeout)
      joined = flight;
  }

  const board = (flight: Flight): Promise<Answer> => {
    (lease.flight = flight).leases.set(lease, method);
    return flight.answer;
  };
  const answer = joined && (await board(joined));
  // The joined flight may prove to be for its first caller alone.
  const isOwn =
    answer && (!joined!.leases.has(lease) || ((joined!.firstVariant ?? variant) === variant && !canBeReadOnce(answer)));
  return isOwn ? answer : board(startFlight(entry, method, variant));
};
