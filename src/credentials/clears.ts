import type { Client } from '../core/send/client-types.ts';

/** Gives a function that tells whether `client.clear()` has been called since, after which the user may be another. */
export const watchForClear = (client: Client): (() => boolean) => {
  const state = client.state();
  const { clearCount } = state;
  return () => state.clearCount !== clearCount;
};
