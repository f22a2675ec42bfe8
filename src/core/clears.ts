import { listeningLevel } from './cache/replay.ts';
import type { ClientState } from './client-state.ts';
import type { Client } from './client.ts';

const counters = /* @__PURE__ */ new WeakMap<ClientState, { clears: number }>();

const startCounting = (state: ClientState): { clears: number } => {
  const counter = { clears: 0 };
  state.levels.push(listeningLevel((_keys, { clears }) => clears && counter.clears++));
  counters.set(state, counter);
  return counter;
};

/** Gives a function that tells whether `client.clear()` has been called since, after which the user may be another. */
export const watchForClear = (client: Client): (() => boolean) => {
  const state = client.state();
  const counter = counters.get(state) ?? startCounting(state);
  const { clears } = counter;
  return () => counter.clears !== clears;
};
