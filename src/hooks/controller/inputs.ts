import type { Method } from '../../core/send/method.ts';
import { hasSureKey } from '../../core/send/place.ts';
import { copy } from '../../core/values/copy.ts';
import { hasFunction, isObject } from '../../core/values/kinds.ts';
import { startTimer, type Timer } from '../../core/values/timer.ts';
import { canonicalText } from '../../core/wire/canonical.ts';
import { currentUserOf, hasArrivedSince, hasChanged, hasLeft } from '../../credentials/user.ts';
import type { WatchOptions } from '../types.ts';
import type { Host } from './controller.ts';
import { peek, requestOf } from './subject.ts';

export interface WatchArguments extends WatchOptions {
  watchingStates?: readonly unknown[];
  immediate?: boolean;
}

/** What watched inputs need of their hook. */
export interface Watcher<Options> {
  send(): void;
  /** What the handler gives for the inputs as they are. */
  methodFor(options: Options): unknown;
  /** Whether that method's key is an input too. */
  tracksKey?: boolean;
}

/** The inputs at one moment. */
interface Reading {
  values: unknown[];
  /** The request that they make. Only asked for where it may be needed, and missing where no key describes it. */
  request?: string;
}

const textOf = (value: unknown): string | undefined => {
  try {
    return canonicalText(value);
  } catch {
    return undefined;
  }
};

/**
 * A copy keeps equal plain data identical, but not instances of classes. One with a `toJSON` says what it holds.
 * Any other may hide that, and has changed if its fields or the request have.
 */
const changedPositions = (earlier: Reading, later: Reading): number[] => {
  const isSameRequest = later.request !== undefined && later.request === earlier.request;
  const hasChanged = (one: unknown, other: unknown): boolean => {
    if (Object.is(one, other)) return false;
    const text = textOf(other);
    const isTold = text !== undefined && hasFunction(other, 'toJSON');
    return textOf(one) !== text || !(isTold || isSameRequest);
  };
  return [...later.values.keys()].filter(position => hasChanged(earlier.values[position], later.values[position]));
};

/** Turns changes of a hook's watched inputs into debounced sends. Inputs are compared by value. */
export class Inputs<Options extends WatchArguments = WatchArguments> {
  readonly #host: Host<Options>;
  readonly #watcher: Watcher<Options>;
  #isActive = false;
  #seen: Reading;
  /** What the last send was for. */
  #taken: Reading;
  #timer: Timer | undefined;
  /** The send that is waiting, also through a pause, and whether its user is still there. */
  #due: { isOwned(): boolean } | undefined;

  constructor(host: Host<Options>, watcher: Watcher<Options>) {
    if (!Array.isArray(host.options.watchingStates ?? []))
      throw new TypeError('The watched inputs must be an array, such as [page].');
    this.#host = host;
    this.#watcher = watcher;
    this.#seen = this.#readAfter();
    this.#taken = this.#seen;
  }

  get isSendDue(): boolean {
    return this.#due?.isOwned() ?? false;
  }

  read(options = this.#host.options): unknown[] {
    const { read } = this.#host;
    const values = (options.watchingStates ?? []).map(input => (read ? read(input) : input));
    if (!this.#watcher.tracksKey) return values;
    const method = this.#peek(options);
    return [...values, method && requestOf(method)];
  }

  /** Whether the inputs differ from those of the last send. */
  haveChanged(options?: Options): boolean {
    return changedPositions(this.#taken, this.#readAfter(this.#taken, options)).length > 0;
  }

  start(): void {
    this.#isActive = true;
    if (this.#due) this.#sendDue();
    this.sync();
  }

  stop(): void {
    this.#isActive = false;
    clearTimeout(this.#timer);
  }

  /** Schedules a send if an input has changed. */
  sync(): void {
    if (!this.#isActive) return;
    const earlier = this.#seen;
    this.#seen = this.#readAfter(earlier);
    this.schedule(changedPositions(earlier, this.#seen));
  }

  /** Sends after the shortest debounce of the inputs at these positions. */
  schedule(positions: number[]): void {
    if (positions.length === 0) return;
    const { debounce = 0 } = this.#host.options;
    const delay = typeof debounce === 'number' ? debounce : Math.min(...positions.map(at => debounce[at] ?? 0));
    clearTimeout(this.#timer);
    if (delay === 0) return this.#watcher.send();

    const method = this.#peek(this.#host.options);
    const user = method && currentUserOf(method.client);
    const isOwned = (): boolean => {
      if (!user) return true;
      if (!method.isRead) return !hasChanged(user);
      // What a visitor was about to read, they still want once they have signed in.
      // And a hook that reads on mount reads for whoever arrives, even if it followed nothing until now.
      return !hasLeft(user) || (this.#host.options.immediate !== false && hasArrivedSince(user));
    };
    this.#due = { isOwned };
    this.#timer = startTimer(() => this.#sendDue(), delay);
  }

  /** Drops the send that is waiting, and returns whether the inputs have changed since the last call. */
  take(): boolean {
    const earlier = this.#taken;
    clearTimeout(this.#timer);
    this.#due = undefined;
    this.#taken = this.#readAfter(earlier);
    this.#seen = this.#taken;
    return changedPositions(earlier, this.#taken).length > 0;
  }

  #sendDue(): void {
    const isOwned = this.#due?.isOwned();
    this.#due = undefined;
    if (isOwned) this.#watcher.send();
  }

  #peek(options: Options): Method | undefined {
    return peek(() => this.#watcher.methodFor(options));
  }

  #readAfter(earlier?: Reading, options = this.#host.options): Reading {
    const values = copy(this.read(options), earlier?.values);
    if (!values.some(value => isObject(value) || typeof value === 'function')) return { values };
    const method = this.#peek(options);
    if (!method) return { values, request: 'none' };
    return { values, request: hasSureKey(method) ? requestOf(method) : undefined };
  }
}
