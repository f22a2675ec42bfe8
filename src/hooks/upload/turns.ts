import type { Signal } from '../../core/values/aborter.ts';

/** Lets a number of tasks run at once, and the others in the order that they came. */
export class Turns {
  readonly #limit: () => number;
  readonly #waiting = new Set<() => void>();
  #running = 0;

  constructor(limit: () => number) {
    this.#limit = limit;
  }

  /** A task whose signal aborts runs at once, so that it can end. One that need not wait starts within this call. */
  async run<Result>(signal: Signal, task: () => Promise<Result>): Promise<Result> {
    if (this.#running < this.#limit()) this.#running++;
    else await this.#wait(signal);
    try {
      return await task();
    } finally {
      this.#running--;
      for (const start of this.#waiting) if (this.#running < this.#limit()) start();
    }
  }

  #wait(signal: Signal): Promise<void> {
    return new Promise(resolve => {
      const start = (): void => {
        this.#waiting.delete(start);
        signal.removeEventListener('abort', start);
        this.#running++;
        resolve();
      };
      this.#waiting.add(start);
      signal.addEventListener('abort', start);
    });
  }
}
