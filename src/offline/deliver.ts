import { durableKey } from '../adapters/storage/durable.ts';
import type { RequestError } from '../core/send/error.ts';
import { ownCopy, type Method } from '../core/send/method.ts';
import { prepareCopy } from '../core/send/prepare.ts';
import { isHiddenOutcome } from '../core/send/transport.ts';
import { ignore } from '../core/values/callbacks.ts';
import { mergeHeaders } from '../core/wire/headers.ts';
import {
  couldNotBeSent,
  credentialsIn,
  delayOf,
  orphanError,
  takeTurn,
  type Refusal,
  type Turn,
  type TurnOutcome,
} from './attempts.ts';
import { emit } from './events.ts';
import { complete, headOf, obstacleTo, type Ledger, type StoredFailure, type StoredWrite } from './ledger.ts';
import { withLock } from './locks.ts';
import { mayBeSent, rest, withLedger, type Outbox } from './outbox.ts';
import { toSilentMethod } from './silent-method.ts';
import { toMethod } from './stored-request.ts';
import type { SubmitEvent } from './types.ts';

/** A digest of the credentials that a method would be sent with now. */
export const credentialsFor = (method: Method): Promise<string> =>
  prepareCopy(method).then(
    ({ outgoing }) => credentialsIn(outgoing, mergeHeaders(outgoing.config.headers)),
    () => '',
  );

const toFailure = (error: unknown, status?: number): StoredFailure => {
  const { kind, message = `${error}` } = Object(error) as Partial<RequestError>;
  return { message, kind, status };
};

/** The server has done it, though its answer is of no use. */
const isUnreadableSuccess = (error: unknown, status?: number): boolean =>
  status !== undefined &&
  // 307 and 308 ask for the same request again, at another address.
  (status < 200 || status >= 300
    ? isHiddenOutcome(status) && status < 307
    : /decode|validation/.test((error as RequestError | undefined)?.kind ?? ''));

const sendWrite = async (
  outbox: Outbox,
  owner: string | undefined,
  write: StoredWrite,
  ledger: Ledger,
): Promise<void> => {
  const { id, idempotencyKey, maxRetryTimes, retryError, backoff } = write;
  const sender = outbox.senders.get(id);
  const method = toMethod(outbox.client, write.request, sender?.loan);
  const isThisWrite = (other?: StoredWrite): boolean => other?.id === id && other.idempotencyKey === idempotencyKey;
  const eventOf = (retryTimes: number): SubmitEvent => ({
    method,
    retryTimes,
    silentMethod: toSilentMethod(outbox, owner, write),
  });

  const record = (patch: Partial<StoredWrite>): Promise<Ledger> => {
    Object.assign(write, patch);
    return withLedger(outbox, owner, ({ writes }) =>
      writes.some(each => isThisWrite(each) && Object.assign(each, patch)),
    );
  };

  const turn: Turn = {
    method,
    idempotencyKey,
    retryTimes: write.retryTimes,
    isInDoubt: write.isInDoubt,
    options: sender?.options ??
      outbox.customs?.termsOf(write) ?? { maxRetryTimes, backoff, retryError: retryError && RegExp(...retryError) },
    isDue: () => mayBeSent(outbox, owner) && isThisWrite(headOf(outbox.seen.ledger, write.queue)),
    onAttempt: () => outbox.customs?.onAttempt(write, turn),
    async pause(error, retryDelay) {
      const { retryTimes } = turn;
      outbox.activeIds.delete(id);
      emit('error', { ...eventOf(retryTimes - 1), error: error as Error, retryDelay });
      // A count that is lost only allows one more try.
      await Promise.all([record({ retryTimes }).catch(ignore), mayBeSent(outbox, owner) && rest(outbox, retryDelay)]);
      await withLedger(outbox, owner).catch(ignore);
      outbox.activeIds.add(id);
      if (turn.isDue()) sender?.onRetry({ retryTimes, retryDelay, error });
    },
  };

  const succeed = async (data?: unknown): Promise<void> => {
    await withLedger(outbox, owner, latest => complete(latest, write, data));
    outbox.senders.delete(id);
    outbox.refusals = 0;
    emit('success', { ...eventOf(turn.retryTimes), data: ownCopy(data, method) });
  };

  const waitForCredentials = async ({ error, variant = '' }: Refusal): Promise<void> => {
    const bare = toMethod(outbox.client, write.request, sender && { credentials: sender.loan.credentials });
    await record({ isInDoubt: turn.isInDoubt }).catch(ignore);
    // If they are new already they may be new every time, and only a wait keeps that from becoming a flood.
    if (variant !== (await credentialsFor(bare))) await rest(outbox, delayOf(turn, ++outbox.refusals, error));
    else outbox.halt ??= { owner, refused: { method: bare, variant } };
  };

  const fail = async (refusal: Refusal): Promise<void> => {
    const { error, status } = refusal;
    outbox.activeIds.delete(id);
    emit('error', { ...eventOf(turn.retryTimes), error: error as Error });
    if (status === 401) return waitForCredentials(refusal);
    const holdsQueue = write.holdsQueue && !couldNotBeSent(error, status);
    await record({ failure: toFailure(error, status), isInDoubt: turn.isInDoubt, holdsQueue });
    sender?.onFallback(error);
    emit('fail', { ...eventOf(turn.retryTimes), error: error as Error });
  };

  outbox.activeIds.add(id);
  try {
    // Noted beforehand, since the page may close during an attempt. The turn has begun with what was true.
    if (!write.isInDoubt) await record({ isInDoubt: true }).catch(ignore);
    const outcome: TurnOutcome = obstacleTo(write.request, ledger)
      ? { error: orphanError(method) }
      : await takeTurn(turn);
    if (outcome === 'put off') await record({ isInDoubt: turn.isInDoubt }).catch(ignore);
    else if ('reply' in outcome) await succeed(outcome.reply.data);
    else await (isUnreadableSuccess(outcome.error, outcome.status) ? succeed() : fail(outcome));
  } finally {
    outbox.activeIds.delete(id);
  }
};

/** Sends a stored write, unless another tab has done so by the time this one may. Rejects if the store fails. */
export const deliver = (outbox: Outbox, owner: string | undefined, { id, queue }: StoredWrite): Promise<void> =>
  withLock(durableKey('queue', outbox.client, owner, `send ${queue}`), async () => {
    const ledger = await withLedger(outbox, owner);
    const head = headOf(ledger, queue);
    if (head?.id === id && !head.failure && obstacleTo(head.request, ledger) !== 'waiting')
      await sendWrite(outbox, owner, { ...head }, ledger);
  });
