import type { Holding } from '../../adapters/storage/sharing.ts';
import { Aborter, type Signal } from '../../core/values/aborter.ts';
import { startTimer, type Timer } from '../../core/values/timer.ts';

/** So that a renewal can fail, and the next one still be in time. */
const RENEWALS_PER_LEASE = 3;

/**
 * The time for which a lock is held. It renews the lease, and is a signal that aborts if the lock is lost.
 * A lease is counted from when it was asked for, so that it ends here no later than in the store.
 */
export class Tenure implements Signal {
  /** The failure of the last renewal, if it failed. */
  reason: unknown;
  readonly #loss = new Aborter();
  readonly #holding: Holding;
  readonly #lease: number;
  #endsAt = 0;
  #isOver = false;
  #renewal: Timer | undefined;
  #expiry: Timer | undefined;

  constructor(holding: Holding, lease: number, askedAt: number) {
    this.#holding = holding;
    this.#lease = lease;
    this.#extend(askedAt);
    this.#planRenewal(askedAt);
  }

  /** It asks the clock, since in a process that was paused, other work may run before the timer does. */
  get aborted(): boolean {
    return this.#loss.aborted || performance.now() >= this.#endsAt;
  }

  addEventListener(type: 'abort', listener: () => void): void {
    this.#loss.addEventListener(type, listener);
  }

  removeEventListener(type: 'abort', listener: () => void): void {
    this.#loss.removeEventListener(type, listener);
  }

  /** Stops renewing. */
  end(): void {
    this.#isOver = true;
    clearTimeout(this.#renewal);
    clearTimeout(this.#expiry);
  }

  #lose(): void {
    this.end();
    this.#loss.abort();
  }

  #extend(askedAt: number): void {
    this.#endsAt = askedAt + this.#lease;
    clearTimeout(this.#expiry);
    this.#expiry = startTimer(() => this.#lose(), Math.max(0, this.#endsAt - performance.now())).unref();
  }

  #planRenewal(lastAskedAt: number): void {
    const delay = lastAskedAt + this.#lease / RENEWALS_PER_LEASE - performance.now();
    this.#renewal = startTimer(() => void this.#renew(), Math.max(0, delay)).unref();
  }

  async #renew(): Promise<void> {
    const askedAt = performance.now();
    try {
      const isHeld = await this.#holding.renew();
      if (this.#isOver) return;
      this.reason = undefined;
      if (!isHeld || this.aborted) this.#lose();
      else this.#extend(askedAt);
    } catch (error) {
      this.reason = error;
    }
    if (!this.#isOver) this.#planRenewal(askedAt);
  }
}
