import { copy } from '../core/copy.ts';
import type { Controller, Host } from './controller.ts';
import type { Follower } from './follower.ts';
import type { Runner } from './runner.ts';
import type { WatchOptions } from './types.ts';

export interface WatchArguments extends WatchOptions {
  watchingStates?: readonly unknown[];
}

export interface Inputs extends Required<Pick<Controller, 'readInputs' | 'sync' | 'start' | 'stop'>> {
  /** Sends after the shortest debounce of the inputs at these positions. */
  schedule(positions: number[]): void;
  /** Drops the send that is waiting, and returns whether the watched inputs changed since the last call. */
  take(this: void): boolean;
}

/** Turns changes of watched inputs into debounced sends. Inputs are compared by value. */
export const watchInputs = (
  host: Host<WatchArguments>,
  runner: Runner,
  follower: Follower,
  argsOf: () => unknown[],
): Inputs => {
  const readInputs = (): unknown[] => (host.options.watchingStates ?? []).map(host.read ?? (input => input));
  let values = copy(readInputs());
  let taken = values;
  /** Stays set while a send is due, also through a pause. */
  let timer: ReturnType<typeof setTimeout> | undefined;

  const send = (): void => void runner.run({ args: argsOf() });

  const schedule = (positions: number[]): void => {
    const debounce = host.options.debounce;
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

  return {
    readInputs,
    schedule,
    sync,
    take,
    start() {
      follower.start();
      if (timer) send();
      sync();
    },
    stop() {
      clearTimeout(timer);
      follower.stop();
    },
  };
};
