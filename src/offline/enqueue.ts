import { durableKey } from '../adapters/storage/durable.ts';
import { withinTimeout } from '../core/cache/store.ts';
import { RequestError } from '../core/send/error.ts';
import type { Method } from '../core/send/method.ts';
import { ownerOf } from '../core/send/place.ts';
import type { Caller, Reply } from '../core/send/reply.ts';
import { Aborter, type Signal } from '../core/values/aborter.ts';
import { ignore, type Awaitable } from '../core/values/callbacks.ts';
import { currentUserOf, wasCleared, type User } from '../credentials/user.ts';
import { randomId } from '../platform/random-id.ts';
import { isOnline, watchEnvironment } from '../timing/environment.ts';
import { inLine } from '../timing/in-line.ts';
import { orphanError, takeTurn, type Turn } from './attempts.ts';
import { outboxOf } from './dispatcher.ts';
import { fillWrite, obstacleTo, type Ledger, type StoredWrite } from './ledger.ts';
import { endRests, rest, withLedger, type Outbox, type Ticket } from './outbox.ts';
import { createPlaceholders, valuesIn, writesAwaitedBy } from './placeholders.ts';
import { editsOf, toSilentMethod } from './silent-method.ts';
import { fillRequest, loanOf, toMethod, toStoredRequest } from './stored-request.ts';
import type { Sender, SilentMethod } from './types.ts';

/** How long a caller waits for the store before the write counts as not stored, in ms. */
const STORE_TIMEOUT = 5000;

/** Schemas may be async, and must not change the order in which requests were made. */
const inOrder = <Result>({ client }: Outbox, work: () => Promise<Result>): Promise<Result> =>
  inLine(`${durableKey('queue', client)} entrance`, work);

const store = async (
  outbox: Outbox,
  owner: string | undefined,
  write: StoredWrite,
  method: Method,
  user: User,
): Promise<void> => {
  let isWanted = true;
  const added = withLedger(outbox, owner, ({ writes, revision, values }) => {
    const isSetAside = (owner === undefined && wasCleared(user)) || undefined;
    if (isWanted) writes.push(fillWrite({ ...write, position: revision, isSetAside }, values));
    return isWanted;
  });
  try {
    await withinTimeout(added, STORE_TIMEOUT);
  } catch (cause) {
    isWanted = false;
    // The store may have taken it all the same, and the caller is about to be told that it has not.
    toSilentMethod(outbox, owner, write).remove().catch(ignore);
    throw new RequestError('request', method, `it could not be stored in the queue. ${cause}`, { cause });
  }
};

/**
 * Stores a write, and resolves with its placeholder response once it is safe.
 * `approve` may still edit it, or keep it out of the queue by returning false.
 */
export const enqueueSilently = (
  sender: Sender,
  defaultResponse: unknown,
  approve: (silentMethod: SilentMethod, data: unknown) => Awaitable<boolean>,
): Promise<{ data: unknown; isStored: boolean }> => {
  const { method, options } = sender;
  const { queue = 'default', maxRetryTimes, retryError, backoff, holdsQueue } = options;
  const outbox = outboxOf(method.client);
  const owner = ownerOf(method.client.options);
  const user = currentUserOf(method.client);
  const adapterOptions = outbox.customs?.adapterOptionsOf(method);
  const loan = loanOf(method, adapterOptions);

  return inOrder(outbox, async () => {
    if (!outbox.store) {
      throw new RequestError(
        'request',
        method,
        'a silent write needs a store. Set l2Cache, or pass storage to bootSilentFactory',
      );
    }
    const id = randomId();
    const response = await defaultResponse;
    const { data, paths } = createPlaceholders(id, response);
    const write: StoredWrite = {
      id,
      queue,
      position: 0,
      request: await toStoredRequest(method, adapterOptions),
      idempotencyKey: id,
      placeholders: paths,
      retryTimes: 0,
      maxRetryTimes: maxRetryTimes === Infinity ? undefined : maxRetryTimes,
      retryError: retryError instanceof RegExp ? [retryError.source, retryError.flags] : undefined,
      backoff,
      holdsQueue,
      note: options.noteFor?.(valuesIn(response, paths)),
    };
    const silentMethod = toSilentMethod(outbox, owner, write);
    if (!(await approve(silentMethod, data))) return { data, isStored: false };
    await store(outbox, owner, { ...write, ...(await editsOf(outbox, silentMethod)) }, method, user);
    outbox.senders.set(id, { ...sender, loan });
    if (outbox.phase === 'new')
      console.warn('A silent write is stored, but nothing sends it until bootSilentFactory is called.');
    // Whoever writes is signed in.
    if (!outbox.halt?.refused && !wasCleared(user)) outbox.halt = undefined;
    outbox.wake();
    return { data, isStored: true };
  });
};

/** Sends a request once the earlier ones of its queue are through. */
export const enqueue = (sender: Sender, caller: Caller & { signal: Signal }): Promise<Reply> =>
  new Promise((resolve, reject) => {
    const { method, options } = sender;
    const outbox = outboxOf(method.client);
    const owner = ownerOf(method.client.options);
    const user = currentUserOf(method.client);
    const adapterOptions = outbox.customs?.adapterOptionsOf(method);
    const loan = loanOf(method, adapterOptions);
    const own = new Aborter();
    const unwatch = watchEnvironment(outbox.wake);
    const unlist = outbox.customs?.listWaiting(options, owner);
    let ticket: Ticket | undefined;
    let isResting = false;

    const end = <Value>(settle: (value: Value) => void, value: Value): void => {
      if (ticket) outbox.tickets.delete(ticket);
      caller.signal.removeEventListener('abort', cancel);
      unwatch();
      unlist?.();
      settle(value);
    };

    const cancel = (): void => {
      own.abort();
      end(reject, new RequestError('abort', method, 'aborted'));
      if (isResting) endRests(outbox);
      outbox.wake();
    };

    const turn: Turn = {
      method,
      options,
      caller: { ...caller, signal: own },
      idempotencyKey: randomId(),
      retryTimes: 0,
      onAttempt: () => ticket && outbox.customs?.onAttempt(ticket, turn),
      isDue: () => !own.aborted && (options.isPlain || isOnline()) && owner === ownerOf(method.client.options),
      async pause(error, retryDelay) {
        sender.onPause?.(error);
        isResting = true;
        await rest(outbox, retryDelay);
        isResting = false;
        if (turn.isDue()) sender.onRetry({ retryTimes: turn.retryTimes, retryDelay, error });
      },
    };

    const run = async ({ request: stored, loan: lent }: Ticket, ledger: Ledger): Promise<void> => {
      const request = fillRequest(stored);
      if (writesAwaitedBy(stored).length > 0) turn.method = toMethod(method.client, request, lent);
      const outcome = obstacleTo(request, ledger) ? { error: orphanError(method) } : await takeTurn(turn);
      if (outcome === 'put off') return;
      if ('reply' in outcome) return end(resolve, outcome.reply);
      if (!own.aborted) sender.onFallback(outcome.error);
      end(reject, outcome.error);
    };

    /** A read waits for the writes ahead of it, but holds back none behind it. */
    const runAside = async (read: Ticket, ledger: Ledger): Promise<void> => {
      read.isAside = true;
      void run(read, ledger)
        .catch((error: unknown) => end(reject, error))
        .then(() => {
          read.isAside = false;
          outbox.wake();
        });
    };

    caller.signal.addEventListener('abort', cancel);
    inOrder(outbox, async () => {
      const request = await toStoredRequest(method, adapterOptions);
      const { revision } = await withinTimeout(withLedger(outbox, owner), STORE_TIMEOUT).catch(
        () => outbox.seen.ledger,
      );
      if (caller.signal.aborted || own.aborted || wasCleared(user)) return cancel();
      ticket = {
        queue: options.queue ?? 'default',
        owner,
        request,
        loan,
        turn,
        options,
        position: revision,
        run(ledger) {
          return turn.method.isRead && !options.isPlain ? runAside(this, ledger) : run(this, ledger);
        },
        cancel,
      };
      outbox.tickets.add(ticket);
      outbox.wake();
    }).catch((error: unknown) => end(reject, error));
  });
