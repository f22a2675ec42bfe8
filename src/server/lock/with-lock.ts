import type { Holding } from '../../adapters/storage/sharing.ts';
import { Aborter, type Signal } from '../../core/values/aborter.ts';
import { ignore } from '../../core/values/callbacks.ts';
import { wait } from '../../timing/wait.ts';
import { LockError } from './lock-error.ts';
import { answerWithin } from '../patience.ts';
import { unlessAborted } from '../signals.ts';
import type { StoreLocks } from './store-locks.ts';
import { Tenure } from './tenure.ts';

export interface LockTerms {
  /** The function to name in errors. */
  user: string;
  channels: string[];
  timeout: number;
  interval: number;
  lease: number;
  signal?: Signal;
  /** Hears of a lock that could not be released, and so stays until its lease ends. */
  report?: (error: unknown) => void;
}

type Terms = LockTerms & { signal: Signal };

/** How long the store has to answer, in ms, when there is no time left to wait for the lock. */
const LEAST_PATIENCE = 1000;

const tryOnce = async (locks: StoreLocks, terms: Terms, timeLeft: number): Promise<Holding | undefined> => {
  const { user, channels, lease, signal } = terms;
  const taking = locks.take(channels, lease);
  try {
    return await unlessAborted(signal, () => answerWithin(user, taking, Math.max(timeLeft, LEAST_PATIENCE)));
  } catch (error) {
    // The store may yet grant what nobody waits for.
    taking.then(late => late?.release()).catch(ignore);
    throw new LockError('store', `${user}: the store failed as it was asked for the lock (${error})`, error);
  }
};

const acquire = async (locks: StoreLocks, terms: Terms): Promise<{ holding: Holding; askedAt: number }> => {
  const { user, timeout, interval, signal } = terms;
  const deadline = performance.now() + timeout;
  for (;;) {
    const askedAt = performance.now();
    const holding = await tryOnce(locks, terms, deadline - askedAt);
    if (holding) return { holding, askedAt };
    const timeLeft = deadline - performance.now();
    if (timeLeft <= 0)
      throw new LockError('timeout', `${user}: the lock was still taken after ${timeout} ms.`, locks.lastRefusal);
    // Waiters that kept in step would leave the lock idle between their tries.
    await wait(Math.min(interval * (0.5 + Math.random() / 2), timeLeft), signal);
  }
};

/** Aborts as soon as either does. */
const either = (one: Signal, other: Signal): Signal => ({
  get aborted() {
    return one.aborted || other.aborted;
  },
  addEventListener: (type, listener) => [one, other].forEach(signal => signal.addEventListener(type, listener)),
  removeEventListener: (type, listener) => [one, other].forEach(signal => signal.removeEventListener(type, listener)),
});

/** Runs the work under a lock. The work's signal aborts with that of the terms, and if the lock is lost. */
export const withLock = async <Result>(
  locks: StoreLocks,
  given: LockTerms,
  work: (signal: Signal) => Promise<Result>,
): Promise<Result> => {
  const { user, signal = new Aborter(), report = ignore } = given;
  const lease = locks.hasOwnLease ? Infinity : given.lease;
  const { holding, askedAt } = await acquire(locks, { ...given, signal });
  const tenure = new Tenure(holding, lease, askedAt);

  const working = work(either(signal, tenure));
  await working.catch(ignore);
  const hasLapsed = tenure.aborted;
  tenure.end();

  const wasHeld = await answerWithin(user, holding.release(), LEAST_PATIENCE).catch(report);
  if (hasLapsed || wasHeld === false) {
    const problem = 'the lock was lost before the work was over, so others may have run beside it.';
    const advice = 'The store was out of reach, or this process stood still for longer than the lease.';
    throw new LockError('lost', `${user}: ${problem} ${advice}`, tenure.reason);
  }
  return working;
};
