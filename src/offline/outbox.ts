import { durableKey } from '../adapters/storage/durable.ts';
import { selectHitBy } from '../core/cache/selection.ts';
import type { Store } from '../core/cache/store.ts';
import type { Client } from '../core/send/client-types.ts';
import type { Method } from '../core/send/method.ts';
import { ownerOf } from '../core/send/place.ts';
import { ignore } from '../core/values/callbacks.ts';
import { isOnline } from '../timing/environment.ts';
import { wait } from '../timing/wait.ts';
import { emptyLedger, transact, type Ledger, type StoredWrite } from './ledger.ts';
import { learn } from './placeholders.ts';
import { toMethod, type AdapterOptions, type Loan, type StoredRequest } from './stored-request.ts';
import type { Sender, SendTerms, SilentMethod } from './types.ts';

type Owner = string | undefined;

/** A request that waits its turn but is not stored, since its caller waits for the answer. */
export interface Ticket {
  queue: string;
  owner: Owner;
  request: StoredRequest;
  loan: Loan;
  turn: { method: Method };
  options: SendTerms;
  /** The ledger's revision when it joined: the writes added before that are ahead of it. */
  position: number;
  /** Whether it is a read that is under way, which the queue does not wait for. */
  isAside?: boolean;
  run(ledger: Ledger): Promise<void>;
  cancel(): void;
}

/** The request that a silent method's `entity` was made from or last saved as, by which an edit is told. */
export interface Baseline {
  request: StoredRequest;
}

/** What the queues of a client made by `createAlova` do in their own way. */
export interface Customs {
  /** Sees a user's ledger before anything in it is sent, and returns whether it has edited it. */
  review(ledger: Ledger, owner: Owner): boolean;
  /** How to retry a write that an earlier page has stored. */
  termsOf(write: StoredWrite): SendTerms | undefined;
  /** How much longer a request whose turn it is has to wait, in ms. */
  waitOf(request: StoredWrite | Ticket): number;
  /** Hears that a request which is not stored has joined a queue. Gives the function for when it has left. */
  listWaiting(terms: SendTerms, owner: Owner): () => void;
  /** Hears that a request is about to be sent. */
  onAttempt(request: StoredWrite | Ticket, turn: { method: Method; retryTimes: number }): void;
  /** The options that a method has for its adapter. */
  adapterOptionsOf(method: Method): AdapterOptions;
  /** What the app has been given for this write before, if it is to get that again. */
  recall(id: string): SilentMethod | undefined;
  /** Adds to what the app sees of a write. */
  describe(silentMethod: SilentMethod, write: StoredWrite, baseline: Baseline): void;
  /** What the app itself has added to that. */
  ownFieldsOf(silentMethod: SilentMethod): object | undefined;
}

/** All that one page knows about a client's queues. */
export interface Outbox {
  readonly client: Client;
  store: Store | null | undefined;
  /** `new` until it is first booted. Stored writes are sent only while it is `running`. */
  phase: 'new' | 'running' | 'stopped';
  /** Why one user's stored writes rest: a sign-out, or a 401 to a request with these credentials. */
  halt?: { owner: Owner; refused?: { method: Method; variant: string } };
  /** How many 401s in a row have met credentials that were new each time. */
  refusals: number;
  /** The ledger that it read last. */
  seen: { owner: Owner; ledger: Ledger };
  readonly tickets: Set<Ticket>;
  /** By the id of their write. */
  readonly senders: Map<string, Sender & { loan: Loan }>;
  readonly activeIds: Set<string>;
  /** Aborted to cut short the waits between attempts. */
  alarm: AbortController;
  customs?: Customs;
  /** To the other tabs. */
  channel?: BroadcastChannel;
  /** Looks for what can be sent now. */
  wake(this: void): void;
}

export const mayBeSent = (outbox: Outbox, owner: Owner): boolean =>
  outbox.phase === 'running' &&
  isOnline() &&
  owner === ownerOf(outbox.client.options) &&
  !(outbox.halt && outbox.halt.owner === owner);

export const rest = (outbox: Outbox, time: number): Promise<void> => wait(time, outbox.alarm.signal).catch(ignore);

export const endRests = (outbox: Outbox): void => {
  outbox.alarm.abort();
  outbox.alarm = new AbortController();
};

/** Does for this page what another tab did for itself as it sent these writes, or gave them up. */
const catchUp = (outbox: Outbox, before: Ledger, now: Ledger): void => {
  const { cache } = outbox.client.state();
  const current = new Map(now.writes.map(write => [write.id, write]));
  for (const { id, request, failure: earlierFailure } of before.writes) {
    const failure = current.get(id)?.failure;
    if (failure && !earlierFailure) outbox.senders.get(id)?.onFallback(Object.assign(new Error(), failure));
    if (current.has(id)) continue;
    outbox.senders.delete(id);
    const { key, config } = toMethod(outbox.client, request);
    void cache.invalidate(selectHitBy(key, config.name), { isLocal: true });
  }
};

/** Reads one user's ledger, and changes it if the edit returns true. */
export const withLedger = async (outbox: Outbox, owner: Owner, edit?: (ledger: Ledger) => boolean): Promise<Ledger> => {
  const { store, client } = outbox;
  if (!store) return emptyLedger();
  let isChanged = false;
  const ledger = await transact(store, durableKey('queue', client, owner), found => {
    if (outbox.seen.owner === owner) catchUp(outbox, outbox.seen.ledger, found);
    outbox.seen = { owner, ledger: { ...found, writes: found.writes.map(write => ({ ...write })) } };
    return (isChanged = !!edit?.(found));
  });
  outbox.seen = { owner, ledger };
  learn(ledger.values);
  if (isChanged) outbox.channel?.postMessage('changed');
  return ledger;
};
