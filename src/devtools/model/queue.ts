import { ownerOf } from '../../core/send/place.ts';
import { findOutbox } from '../../offline/dispatcher.ts';
import { obstacleTo, type StoredWrite } from '../../offline/ledger.ts';
import type { Outbox } from '../../offline/outbox.ts';
import { toSilentMethod } from '../../offline/silent-method.ts';
import { toMethod, type StoredRequest } from '../../offline/stored-request.ts';
import type { SilentMethod } from '../../offline/types.ts';
import { isOnline } from '../../timing/environment.ts';
import { identify, type Identity } from './identify.ts';
import type { Inspector } from './inspector.ts';
import { maskText } from './masking.ts';

type QueueState = 'sending' | 'waiting' | 'paused' | 'failed';

interface Standing {
  state: QueueState;
  note: string;
}

/** A request in an offline queue. */
export interface Queued extends Identity, Standing {
  id: string;
  queue: string;
  body: unknown;
  /** Missing for a request that is not stored, since its caller waits for it. */
  stored?: SilentMethod;
}

const OFFLINE: Standing = { state: 'paused', note: 'Waits for the network' };
const AWAITED: Standing = { state: 'waiting', note: 'Its caller waits for the answer' };

const standingOf = (outbox: Outbox, { id, request, failure, isSetAside, retryTimes }: StoredWrite): Standing => {
  if (failure) return { state: 'failed', note: maskText(failure.message) };
  if (outbox.activeIds.has(id)) return { state: 'sending', note: `Attempt ${retryTimes + 1}` };
  if (isSetAside) return { state: 'paused', note: 'Set aside by client.clear()' };
  if (outbox.phase !== 'running') return { state: 'paused', note: 'Waits for bootSilentFactory' };
  if (outbox.halt) return { state: 'paused', note: 'Waits for a sign-in' };
  if (!isOnline()) return OFFLINE;
  if (obstacleTo(request, outbox.seen.ledger)) return { state: 'waiting', note: 'Needs the answer to another write' };
  return { state: 'waiting', note: retryTimes ? `Waits for attempt ${retryTimes + 1}` : 'Waits its turn' };
};

/** Each is described only when it is asked for, since few of a long queue are shown. */
const listOutbox = (outbox: Outbox): (() => Queued)[] => {
  const { client, seen, tickets } = outbox;
  const describe = (request: StoredRequest): Identity & { body: unknown } => {
    const method = toMethod(client, request);
    return { ...identify(method), body: method.data };
  };
  const writes = seen.owner === ownerOf(client.options) ? seen.ledger.writes : [];
  return [
    ...writes.map(write => () => ({
      ...describe(write.request),
      ...standingOf(outbox, write),
      id: write.id,
      queue: write.queue,
      stored: toSilentMethod(outbox, seen.owner, write),
    })),
    ...[...tickets].map(({ request, queue }, index) => () => ({
      ...describe(request),
      ...(isOnline() ? AWAITED : OFFLINE),
      id: `${index}`,
      queue,
    })),
  ];
};

export const listQueued = (inspector: Inspector): (() => Queued)[] =>
  inspector
    .activeWatches()
    .flatMap(({ client }) => findOutbox(client) ?? [])
    .flatMap(listOutbox);
