import { copy } from '../core/copy.ts';
import type { Follower } from './follower.ts';
import type { RunState } from './run.ts';
import { withTask } from './runner.ts';
import type { SendOptions, WatchOptions } from './types.ts';

export interface WatchArguments extends WatchOptions {
  watchingStates?: readonly unknown[];
}

export interface Inputs {
  /** Sends after the shortest debounce of the inputs at these positions. */
  schedule(positions: number[]): void;
  /** Drops the send that is waiting, and returns whether the watched inputs changed since the last call. */
  take(this: void): boolean;
}

/** Has a follower turn changes of watched inputs into debounced sends. Inputs are compared by value. */
export const watchInputs = (
  follower: Follower<RunState, SendOptions & WatchArguments>,
  argsOf: () => unknown[],
): Inputs => {
  const readInputs = (): unknown[] =>
    (follower.host.options.watchingStates ?? []).map(follower.host.read ?? (input => input));
  let values = copy(readInputs());
  /** Stays set while a send is due, also through a pause. */
  let timer: ReturnType<typeof setTimeout> | undefined;
  let taken = values;

  const send = (): void => void follower.run({ args: argsOf() });

  const schedule = (positions: number[]): void => {
    const debounce = follower.host.options.debounce;
    if (!positions.length) return;
    const delay = Math.min(
      ...positions.map(position => (typeof debounce === 'number' ? debounce : (debounce?.[position] ?? 0))),
    );
    clearTimeout(timer);
    if (delay) timer = setTimeout(send, delay);
    else send();
  };

  const sync = (): void => {
    const earlier = values;
    if (!follower.isActive) return;
    values = copy(readInputs(), earlier);
    schedule([...values.keys()].filter(position => !Object.is(values[position], earlier[position])));
  };

  const take = (): boolean => {
    const earlier = taken;
    clearTimeout(timer);
    timer = undefined;
    return (values = taken = copy(readInputs(), earlier)) !== earlier;
  };

  withTask(follower, {
    readInputs,
    sync,
    started() {
      if (timer) send();
      sync();
    },
    stopped: () => clearTimeout(timer),
  });
  return { schedule, take };
};
