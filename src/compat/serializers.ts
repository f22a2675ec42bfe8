import { removeFrom, type Store } from '../core/cache/store.ts';
import type { Client } from '../core/send/client-types.ts';
import { whenReady } from '../core/values/callbacks.ts';
import { hasOwn, isPlain } from '../core/values/kinds.ts';
import type { Unchecked } from './types.ts';

/** Lets a store keep values of one kind that are not plain data. */
export interface DataSerializer {
  /** Gives plain data for a value of its kind, and `undefined` for any other. */
  forward(value: Unchecked): unknown;
  backward(data: Unchecked): unknown;
}

export type Serializers = Record<string | number, DataSerializer>;

/** A serialized value is stored as `{ [MARK]: name, data }`. */
const MARK = '$serializer';

const regexp: DataSerializer = {
  forward: value => (value instanceof RegExp ? [value.source, value.flags] : undefined),
  backward: ([source, flags]) => RegExp(source, flags),
};

/** An app's own store may keep nothing but JSON. */
const date: DataSerializer = {
  forward: value => (value instanceof Date ? value.getTime() : undefined),
  // JSON makes `null` of an invalid Date's time.
  backward: time => new Date(time ?? NaN),
};

const mapParts = (value: unknown, convert: (part: unknown) => unknown): unknown => {
  if (Array.isArray(value)) return value.map(convert);
  return isPlain(value)
    ? Object.fromEntries(Object.entries(value).map(([name, part]) => [name, convert(part)]))
    : value;
};

const withBuiltIn = (given?: Serializers): Serializers => ({ date, regexp, ...given });

/** The serializers of each client's queues, once those are booted. */
export const queueSerializers = /* @__PURE__ */ new WeakMap<Client, Serializers | undefined>();

export const hasQueueSerializer = (client: Client, value: unknown): boolean =>
  queueSerializers.has(client) &&
  Object.values(withBuiltIn(queueSerializers.get(client))).some(serializer => serializer.forward(value) !== undefined);

/** A store for drafts or queues that passes the data of each record through the serializers. */
export const withSerializers = (store: Store, given?: Serializers): Store => {
  const serializers = withBuiltIn(given);

  const forward = (value: unknown): unknown => {
    for (const [name, serializer] of Object.entries(serializers)) {
      const data = serializer.forward(value);
      if (data !== undefined) return { [MARK]: name, data };
    }
    return mapParts(value, forward);
  };

  /** A value whose serializer is gone stays as it is stored. */
  const backward = (value: unknown): unknown => {
    if (!isPlain(value) || typeof value[MARK] !== 'string') return mapParts(value, backward);
    return hasOwn(serializers, value[MARK]) ? serializers[value[MARK]]?.backward(value.data) : value;
  };

  return {
    get: key =>
      whenReady(store.get(key), record => (Array.isArray(record) ? [backward(record[0]), ...record.slice(1)] : record)),
    set: (key, [data, ...rest]) => store.set(key, [mapParts(data, forward), ...rest]),
    remove: key => removeFrom(store, key),
  };
};
