import { copy } from '../values/copy.ts';
import type { Content } from './content.ts';
import type { Label } from './labels.ts';

/**
 * - `fetched`, `set`: there is new data, from the network or a store, or from `setCache`.
 * - `pushed`: the same, meant for hooks that are not live too.
 * - `cleared`, `withdrawn`: the data is gone, since its user has left or may have.
 */
export type Change = 'fetched' | 'set' | 'pushed' | 'invalidated' | 'cleared' | 'withdrawn';

export type Observer = (change: Change, entry: Entry) => void;

/** What an entry needs of the layers over it. */
export interface Layered {
  /** The confirmed content with the layers applied. */
  readonly shown: Content;
  /** Decides what becomes of content that arrives under the layers. */
  receive(content: Content): void;
  /** Puts an edit under the layers. One that `isWhole` holds the changes that the server has accepted. */
  confirm(content: Content, isWhole: boolean): void;
}

/** What an entry knows of a request for it. */
export interface Underway {
  readonly askedAt: number;
}

/** What an entry needs of its cache. */
interface Keeper {
  /** Keeps the entry for as long as it is in use or has something to give. */
  review(entry: Entry): void;
}

/** Shared by all entries, to keep idle ones small. So their lists are replaced, and never added to. */
const NONE: readonly never[] = [];
const NOTHING_YET: Content = { status: 'empty' };

/** All that a client knows about one key. */
export class Entry {
  readonly key: string;
  readonly #keeper: Keeper;
  labels: readonly Label[] = NONE;
  /** Further labels for its stored copies. Most entries have none, and no field for them. */
  declare storedLabels?: readonly Label[];
  /** When its copy in L2 expires, if it has one. */
  declare storedUntil?: number;
  /** What the server gave or the app set. Edits start from it, and stores may be given it. */
  confirmed = NOTHING_YET;
  declare layers?: Layered;
  /** The requests whose answers nothing has outdated, oldest first. */
  flights: readonly Underway[] = NONE;
  /** Missing while there are none. */
  observers: Set<Observer> | undefined;

  constructor(key: string, keeper: Keeper) {
    this.key = key;
    this.#keeper = keeper;
  }

  /** What callers and hooks are given. */
  get shown(): Content {
    return this.layers?.shown ?? this.confirmed;
  }

  get isInUse(): boolean {
    return this.observers !== undefined || this.flights.length > 0;
  }

  replace(content: Content): void {
    if (this.layers) this.layers.receive(content);
    else this.confirmed = content;
  }

  /** Takes new data, in which the parts that did not change keep their identity. */
  hold(content: Content): void {
    const earlier = this.shown.data;
    if (earlier) content.data = copy(content.data, earlier);
    this.replace(content);
  }

  addFlight(flight: Underway): void {
    this.flights = [...this.flights, flight];
  }

  removeFlight(flight: Underway): void {
    const others = this.flights.filter(other => other !== flight);
    this.flights = others.length > 0 ? others : NONE;
    this.release();
  }

  /** The answers of these flights will be for their own callers only: by default all, else those older than one. */
  outdateFlights(newer?: Underway): void {
    this.flights = newer ? this.flights.slice(this.flights.indexOf(newer)) : NONE;
  }

  /** Tells the observer of each change, and keeps the entry in memory, until the result is called. */
  observe(observer: Observer): () => void {
    this.observers = (this.observers ?? new Set()).add(observer);
    this.release();
    return () => {
      this.observers?.delete(observer);
      if (this.observers?.size === 0) this.observers = undefined;
      this.release();
    };
  }

  /** Keeps the entry in memory until the result is called. Each pin is an observer of its own. */
  pin(): () => void {
    return this.observe(() => {});
  }

  /** Whoever opens an entry either observes it or releases it. */
  release(): void {
    this.#keeper.review(this);
  }
}

/** Tells those who observe the entries now, and still do when their turn comes. */
export const notify = (entries: Entry[], change: Change): void => {
  const audiences = entries.map(entry => ({ entry, observers: entry.observers ? [...entry.observers] : NONE }));
  for (const { entry, observers } of audiences) {
    for (const observer of observers) if (entry.observers?.has(observer)) observer(change, entry);
    entry.release();
  }
};
