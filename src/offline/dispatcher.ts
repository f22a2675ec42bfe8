import { reportLoss } from '../adapters/storage/durable.ts';
import type { Client } from '../core/send/client-types.ts';
import { ownerOf } from '../core/send/place.ts';
import { isOnline } from '../timing/environment.ts';
import { credentialsFor, deliver } from './deliver.ts';
import { emptyLedger, headOf, obstacleTo, type Ledger, type StoredWrite } from './ledger.ts';
import { endRests, mayBeSent, rest, withLedger, type Outbox, type Ticket } from './outbox.ts';
import { fillRequest } from './stored-request.ts';

/** How long to wait for a store that failed, in ms. */
const STORE_RETRY_DELAY = 1000;

const outboxes = /* @__PURE__ */ new WeakMap<Client, Outbox>();

/** The next piece of work in a queue, if it can be done now. */
const nextStep = (outbox: Outbox, queue: string, ledger: Ledger): (() => Promise<void>) | undefined => {
  const owner = ownerOf(outbox.client.options);
  const obstacleOf = ({ request }: Ticket): unknown => obstacleTo(fillRequest(request), ledger);
  const write = headOf(ledger, queue);
  const ticket = [...outbox.tickets].find(each => each.queue === queue && !each.isAside && obstacleOf(each) !== 'held');
  const inTime = (request: StoredWrite | Ticket, step: () => Promise<void>): (() => Promise<void>) => {
    const time = outbox.customs?.waitOf(request) ?? 0;
    return time > 0 ? () => rest(outbox, time) : step;
  };
  if (ticket && ticket.owner !== owner) return async () => ticket.cancel();
  if (ticket && !(write && write.position < ticket.position)) {
    const isReady = (ticket.options.isPlain || isOnline()) && obstacleOf(ticket) !== 'waiting';
    return isReady ? inTime(ticket, () => ticket.run(ledger)) : undefined;
  }
  const isReady =
    write && !write.failure && mayBeSent(outbox, owner) && obstacleTo(write.request, ledger) !== 'waiting';
  return isReady ? inTime(write, () => deliver(outbox, owner, write)) : undefined;
};

const liftHalt = async (outbox: Outbox): Promise<void> => {
  const { halt, client } = outbox;
  if (!halt) return;
  const { owner, refused } = halt;
  const isOver =
    owner !== ownerOf(client.options) || (refused && refused.variant !== (await credentialsFor(refused.method)));
  if (isOver && outbox.halt === halt) outbox.halt = undefined;
};

/** Gives the `wake` of an outbox, which starts the next step of every queue that is not at work. */
const createDispatcher = (outbox: Outbox): (() => void) => {
  const busy = new Set<string>();
  let isLooking = false;
  let isAskedAgain = false;

  const recover = async (error: unknown): Promise<void> => {
    reportLoss(outbox.client, error);
    if (outbox.phase === 'running') await rest(outbox, STORE_RETRY_DELAY);
  };

  const dispatch = (ledger: Ledger): void => {
    for (const queue of new Set([...ledger.writes, ...outbox.tickets].map(each => each.queue))) {
      const step = !busy.has(queue) && nextStep(outbox, queue, ledger);
      if (!step) continue;
      busy.add(queue);
      void step()
        .catch(recover)
        .then(() => busy.delete(queue) && wake());
    }
  };

  const look = async (): Promise<void> => {
    await liftHalt(outbox);
    const owner = ownerOf(outbox.client.options);
    try {
      const ledger = await withLedger(outbox, owner, found => outbox.customs?.review(found, owner) ?? false);
      if (owner === ownerOf(outbox.client.options)) dispatch(ledger);
      else isAskedAgain = true;
    } catch (error) {
      // Those who wait for an answer need no store, unless a write that is known to be in it is ahead of them.
      dispatch(outbox.seen.owner === owner ? outbox.seen.ledger : emptyLedger());
      void recover(error).then(() => outbox.phase === 'running' && wake());
    }
  };

  const wake = (): void => {
    isAskedAgain = isLooking;
    if (isLooking) return;
    isLooking = true;
    void look().finally(() => {
      isLooking = false;
      if (isAskedAgain) wake();
    });
  };
  return wake;
};

/** For a sign-out. Writes with an owner are safe in that owner's ledger, and wait for them there. */
const setAside = (outbox: Outbox): Promise<unknown> => {
  const owner = ownerOf(outbox.client.options);
  const halt = (outbox.halt = { owner });
  outbox.tickets.forEach(ticket => ticket.cancel());
  endRests(outbox);
  const marked = withLedger(outbox, undefined, ({ writes }) => {
    for (const write of writes) write.isSetAside = true;
    return writes.length > 0;
  });
  return marked.then(
    () => owner === undefined && outbox.halt === halt && (outbox.halt = undefined),
    (error: unknown) => reportLoss(outbox.client, error),
  );
};

const createOutbox = (client: Client): Outbox => {
  const outbox = {
    client,
    store: client.options.l2Cache,
    phase: 'new',
    refusals: 0,
    seen: { owner: ownerOf(client.options), ledger: emptyLedger() },
    tickets: new Set(),
    senders: new Map(),
    activeIds: new Set(),
    alarm: new AbortController(),
  } as Outbox;
  outbox.wake = createDispatcher(outbox);
  const { events } = client.state();
  events.on('cleared', () => setAside(outbox));
  // Nothing announces a sign-in, but a request that succeeds is an invalidation too, and the first sign of one.
  events.on('invalidated', ({ selection, isLocal }) => {
    if (selection.clears || isLocal) return;
    const isNews = outbox.halt || outbox.seen.owner !== ownerOf(client.options);
    // A sign-out aborts every read, so this one was made since.
    if (selection.causes && outbox.halt?.owner !== undefined && !outbox.halt.refused) outbox.halt = undefined;
    if (isNews) outbox.wake();
  });
  return outbox;
};

export const findOutbox = (client: Client): Outbox | undefined => outboxes.get(client);

export const outboxOf = (client: Client): Outbox =>
  outboxes.get(client) ?? outboxes.set(client, createOutbox(client)).get(client)!;
