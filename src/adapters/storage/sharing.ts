import type { Store } from '../../core/cache/store.ts';
import type { Redis } from './redis/connection.ts';

/** Locks that were taken together. Each function gives whether they were all still this holder's. */
export interface Holding {
  renew(): Promise<boolean>;
  release(): Promise<boolean>;
}

export interface Locks {
  /** Takes the locks of all the channels for `lease` ms, or none if one is taken. It rejects if the store fails. */
  take(channels: string[], lease: number): Promise<Holding | undefined>;
}

/** A connection, and what goes in front of each key on it. */
export interface RedisPlace {
  redis: Redis;
  prefix: string;
}

/** What a store offers beyond `get` and `set`, so that the processes that share it can work together. */
export interface Sharing {
  locks: Locks;
  place?: RedisPlace;
}

/** No name could be safe from the fields of an app's own store. */
const SHARING: unique symbol = Symbol.for('reqwell.sharing');

export const withSharing = <Given extends Store>(store: Given, sharing: Sharing): Given =>
  Object.assign(store, { [SHARING]: sharing });

export const sharingOf = (store: Store & { [SHARING]?: Sharing }): Sharing | undefined => store[SHARING];
