import type { Responded } from './options.ts';

/** The long form of `responded`, as a copy. */
export const toResponded = <Raw>(given?: Responded<Raw> | Responded<Raw>['onSuccess']): Responded<Raw> =>
  typeof given === 'function' ? { onSuccess: given } : { ...given };
