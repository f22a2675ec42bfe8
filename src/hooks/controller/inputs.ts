import { copy } from '../../core/values/copy.ts';
import { startTimer, type Timer } from '../../core/values/timer.ts';
import type { WatchOptions } from '../types.ts';
import type { Controller, Host } from './controller.ts';
import type { Follower } from './follower.ts';

export interface WatchArguments extends WatchOptions {
  watchingStates?: readonly unknown[];
}

/** Turns changes of a hook's watched inputs into debounced sends. Inputs are compared by value. */
export class Inputs {
  readonly #host: Host<WatchArguments>;
  readonly #send: () => void;
  #isActive = false;
  #values: unknown[];
  /** The values that the last send was for. */
  #taken: unknown[];
  /** Stays set while a send is due, also through a pause. */
  #timer: Timer | undefined;

  constructor(host: Host<WatchArguments>, send: () => void) {
    if (!Array.isArray(host.options.watchingStates ?? []))
      throw new TypeError('The watched inputs must be an array, such as [page].');
    this.#host = host;
    this.#send = send;
    this.#values = copy(this.read());
    this.#taken = this.#values;
  }

  read(): unknown[] {
    const { options, read } = this.#host;
    return (options.watchingStates ?? []).map(input => (read ? read(input) : input));
  }

  start(): void {
    this.#isActive = true;
    if (this.#timer) this.#send();
    this.sync();
  }

  stop(): void {
    this.#isActive = false;
    clearTimeout(this.#timer);
  }

  /** Schedules a send if an input has changed. */
  sync(): void {
    if (!this.#isActive) return;
    const earlier = this.#values;
    const values = copy(this.read(), earlier);
    this.#values = values;
    this.schedule([...values.keys()].filter(position => !Object.is(values[position], earlier[position])));
  }

  /** Sends after the shortest debounce of the inputs at these positions. */
  schedule(positions: number[]): void {
    if (positions.length === 0) return;
    const { debounce = 0 } = this.#host.options;
    const delay =
      typeof debounce === 'number' ? debounce : Math.min(...positions.map(position => debounce[position] ?? 0));
    clearTimeout(this.#timer);
    if (delay > 0) this.#timer = startTimer(this.#send, delay);
    else this.#send();
  }

  /** Drops the send that is waiting, and returns whether the inputs have changed since the last call. */
  take(): boolean {
    const earlier = this.#taken;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#taken = copy(this.read(), earlier);
    this.#values = this.#taken;
    return this.#taken !== earlier;
  }
}

/** The lifetime of a hook that both follows entries and watches inputs. */
export const watching = (
  follower: Follower,
  inputs: Inputs,
): Pick<Controller, 'readInputs' | 'sync' | 'start' | 'stop'> => ({
  readInputs: () => inputs.read(),
  sync: () => inputs.sync(),
  start() {
    follower.start();
    inputs.start();
  },
  stop() {
    inputs.stop();
    follower.stop();
  },
});
