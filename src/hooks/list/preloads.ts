import { ownCopy, type Method } from '../../core/send/method.ts';
import { findEntry, hasSureKey } from '../../core/send/place.ts';
import { policyOf } from '../../core/send/settings.ts';
import { Aborter } from '../../core/values/aborter.ts';
import { cachedFor } from '../controller/run.ts';
import type { Outcome } from '../controller/runner.ts';
import type { ListState, ShownList } from './shown-list.ts';

/** Fetches the pages that a list does not show yet. */
export class Preloads {
  readonly #shown: Pick<ShownList<ListState, object>, 'state' | 'runner' | 'args' | 'source'>;
  readonly #underWay = new Set<Aborter>();

  constructor(shown: Pick<ShownList<ListState, object>, 'state' | 'runner' | 'args' | 'source'>) {
    this.#shown = shown;
  }

  get isBusy(): boolean {
    return this.#underWay.size > 0;
  }

  /** Only a page that is cached is worth it, and only if nobody has fetched it yet. */
  preload(method: Method | undefined): void {
    if (!method || !policyOf(method) || !hasSureKey(method) || cachedFor(method)) return;
    if (!findEntry(method)?.flights.length) void this.fetch(method);
  }

  async fetch(method: Method): Promise<Outcome> {
    const { state, runner, args } = this.#shown;
    const signal = new Aborter();
    this.#underWay.add(signal);
    state.set();
    const outcome = await this.#shown.source.send(method, { signal }).then(
      ({ data, fromCache }): Outcome => ({ status: 'success', data: ownCopy(data, method), fromCache }),
      (error: unknown): Outcome => ({ status: 'error', error }),
    );
    this.#underWay.delete(signal);
    state.set();
    runner.report({ method, args }, outcome, 'onFetch');
    return outcome;
  }

  abort(): void {
    for (const signal of this.#underWay) signal.abort();
  }
}
