import { filterSilentMethods as filter, getSilentMethod as get } from '../../offline/boot.ts';
import type { AlovaSilentMethod } from './types.ts';

/* With no type argument, a write is typed as alova has it. */

type LookUp<Result> = (...args: Parameters<typeof filter>) => Promise<Result>;

/** The current user's stored writes whose name matches, in their order. `filterActive` leaves out those in flight. */
export const filterSilentMethods = filter as LookUp<AlovaSilentMethod[]> & typeof filter;

/** The first of those that `filterSilentMethods` finds. */
export const getSilentMethod = get as LookUp<AlovaSilentMethod | undefined> & typeof get;
