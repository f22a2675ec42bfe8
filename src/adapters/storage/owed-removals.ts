import { NAME } from '../../core/cache/labels.ts';
import { withinTimeout } from '../../core/cache/store.ts';
import { ignore } from '../../core/values/callbacks.ts';
import { weakly, type Weak } from '../../core/values/weak.ts';
import type { Removal, Shelf } from './shelf.ts';

/** Past this many, one removal of everything takes their place. */
const MOST_OWED = 1000;

const RETRY_INTERVAL = 250;

const EVERYTHING: Removal = { all: true, names: [], labels: [], spared: { names: [], labels: [] }, marks: ['*'] };

/** What a scan of names matches is in its function alone. */
const idOf = (removal: Removal): unknown => (removal.scan?.kind === NAME ? removal : JSON.stringify(removal));

/** Keeps no process alive, and lets go of a client that was dropped. */
const retryLater = (owed: Weak<OwedRemovals>): void => {
  const timer: { unref?(): unknown } = setTimeout(() => owed.deref()?.retry(), RETRY_INTERVAL);
  timer.unref?.();
};

/** The removals that failed. They are repeated until they work, since other processes read the store too. */
export class OwedRemovals {
  readonly #shelf: Shelf;
  readonly #timeout: number;
  /** Keyed by what they remove, so that a request repeated during an outage is owed once. */
  readonly #removals = new Map<unknown, Removal>();
  #settling: Promise<unknown> | undefined;
  #willRetry = false;

  constructor(shelf: Shelf, timeout: number) {
    this.#shelf = shelf;
    this.#timeout = timeout;
  }

  add(removal: Removal): void {
    if (removal.all || this.#removals.size >= MOST_OWED) {
      this.#removals.clear();
      const everything = removal.all ? removal : { ...EVERYTHING };
      this.#removals.set(idOf(everything), everything);
    } else {
      this.#removals.set(idOf(removal), removal);
    }
    this.#planRetry();
  }

  /** For a removal that has been carried out. A later one like it is still owed. */
  cancel(removal: Removal): void {
    const id = idOf(removal);
    if (this.#removals.get(id) === removal) this.#removals.delete(id);
  }

  /** Resolves once nothing is owed, and rejects if the store still fails. */
  async settle(): Promise<void> {
    while (this.#removals.size) {
      this.#settling ??= withinTimeout(this.#repeatAll(), this.#timeout).finally(() => (this.#settling = undefined));
      await this.#settling;
    }
  }

  retry(): void {
    this.#willRetry = false;
    this.settle().then(ignore, () => this.#planRetry());
  }

  #planRetry(): void {
    if (!this.#willRetry) retryLater(weakly(this));
    this.#willRetry = true;
  }

  #repeatAll(): Promise<unknown> {
    return Promise.all(
      [...this.#removals.values()].map(async removal => {
        await this.#shelf.remove(removal);
        this.cancel(removal);
      }),
    );
  }
}
