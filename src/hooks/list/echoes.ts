import type { Entry } from '../../core/cache/entry.ts';

/*
 * A list that is given a page which does not fit its others fetches them all again. Another list on the same
 * pages may find that those do not fit either. So these fetches are marked, and nobody reacts to them in turn.
 */

const echoes = /* @__PURE__ */ new WeakMap<Entry, number>();

export const isEcho = (entry: Entry): boolean => (echoes.get(entry) ?? 0) > 0;

export const asEcho = <Result>(entry: Entry, work: Promise<Result>): Promise<Result> => {
  const count = (step: number): void => void echoes.set(entry, (echoes.get(entry) ?? 0) + step);
  count(1);
  return work.finally(() => count(-1));
};
