import type { AlovaMethod } from '../types.ts';
import type { Waiter } from './types.ts';

/** Runs one refresh at a time, for all the requests that need it. */
export class Refreshes {
  readonly waitingList: Waiter[] = [];
  /** How many have succeeded, which tells the token that a request left with from a later one. */
  count = 0;
  #underWay: Promise<void> | undefined;

  /** Waits for the refresh under way, if there is one, and fails with it. */
  async wait(method: AlovaMethod): Promise<void> {
    const underWay = this.#underWay;
    if (!underWay) return;
    await new Promise<void>((resolve, reject) => {
      const waiter = { method, resolve };
      this.waitingList.push(waiter);
      const leave = (): void => {
        const index = this.waitingList.indexOf(waiter);
        if (index >= 0) this.waitingList.splice(index, 1);
      };
      underWay.finally(leave).then(resolve, reject);
    });
  }

  /** Sees to it that the token is newer than the one of this count. */
  async renew(method: AlovaMethod, count: number, refresh: () => unknown): Promise<void> {
    if (this.#underWay || count !== this.count) return this.wait(method);
    this.#underWay = Promise.resolve()
      .then(refresh)
      .then(() => void this.count++)
      .finally(() => (this.#underWay = undefined));
    return this.#underWay;
  }
}
