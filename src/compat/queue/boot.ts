import type { Store } from '../../core/cache/store.ts';
import { allClients } from '../../core/client/clients.ts';
import { STORE } from '../../core/client/options.ts';
import type { Client } from '../../core/send/client-types.ts';
import { isObject } from '../../core/values/kinds.ts';
import { OBJECT, readOptions, rule, TIME, type Rules } from '../../core/values/options.ts';
import { startTimer } from '../../core/values/timer.ts';
import { bootSilentFactory as boot, type BootOptions } from '../../offline/boot.ts';
import { outboxOf } from '../../offline/dispatcher.ts';
import { creationListeners, isAlova } from '../global-config.ts';
import { queueSerializers, withSerializers, type Serializers } from '../serializers.ts';
import { customsOf } from './customs.ts';
import { emitBoot } from './events.ts';
import type { RequestWait } from './types.ts';

export interface SilentFactoryBootOptions extends Omit<BootOptions, 'client'> {
  /** alova's name for `client`. */
  alova: Client;
  /** How long to wait before the first send, in ms. Default: 500. */
  delay?: number;
  /** For what a write stores that is not plain data. */
  serializers?: Serializers;
  /** How long each request waits once it is next, in ms: in the default queue, or for each of several. Default: 0. */
  requestWait?: RequestWait;
}

const RULES: Rules = {
  storage: STORE,
  delay: TIME,
  serializers: OBJECT,
  requestWait: /* @__PURE__ */ rule('a number of ms, a function or an array of { queue, wait }', value =>
    Array.isArray(value) ? value.every(isObject) : /number|function/.test(typeof value),
  ),
};

/** The store behind each one that has serializers in front. */
const bareStores = /* @__PURE__ */ new WeakMap<Store, Store>();

const serializing = (client: Client, store: Store, serializers?: Serializers): Store => {
  const outbox = outboxOf(client);
  const wrapped = withSerializers(store, serializers);
  bareStores.set(wrapped, store);
  queueSerializers.set(client, serializers);
  // It is not another store than the one that may hold writes already.
  if (outbox.store && (bareStores.get(outbox.store) ?? outbox.store) === store) outbox.store = wrapped;
  return wrapped;
};

type Settings = Pick<SilentFactoryBootOptions, 'storage' | 'serializers' | 'requestWait'> & { delay: number };

/** The clients that the app has booted by name. */
const named = /* @__PURE__ */ new WeakSet<Client>();

const bootAlova = (client: Client, { storage, serializers, requestWait, delay }: Settings): (() => void) => {
  const store = storage ?? client.options.l2Cache ?? undefined;
  const customs = customsOf(client);
  customs.isGuest = !named.has(client);
  customs.boot(requestWait);
  return boot({ client, delay, storage: store && serializing(client, store, serializers) });
};

/** In alova, one boot is for every instance, be it made later. Each keeps its writes in its own store. */
const bootOthers = ({ options }: Client, settings: Settings): (() => void) => {
  const startsAt = Date.now() + settings.delay;
  const stops: (() => void)[] = [];
  const join = (other: Client): void => {
    // One with the same id has the same queues.
    if (named.has(other) || other.options.ssr || other.options.id === options.id) return;
    stops.push(bootAlova(other, { ...settings, storage: undefined, delay: Math.max(0, startsAt - Date.now()) }));
  };
  allClients().filter(isAlova).forEach(join);
  creationListeners.add(join);
  return () => {
    creationListeners.delete(join);
    for (const stop of stops) stop();
  };
};

/**
 * Loads a client's stored queues and starts to send them. Returns a function that stops that.
 *
 * @example
 * bootSilentFactory({ alova, requestWait: 1000 });
 */
export const bootSilentFactory = (options: BootOptions | SilentFactoryBootOptions): (() => void) => {
  const given = readOptions<Partial<BootOptions & SilentFactoryBootOptions>>('bootSilentFactory', RULES, options, {});
  const { alova, client = alova, storage } = given;
  if (!client?.options) throw new TypeError('bootSilentFactory needs { client } or { alova }.');
  const isAlovaApp = isAlova(client);
  const { delay = alova && isAlovaApp ? 500 : 0 } = given;
  for (const name of isAlovaApp ? [] : ['serializers', 'requestWait'])
    if (name in options)
      console.warn(`bootSilentFactory: \`${name}\` has no effect, unless the client is from createAlova.`);

  named.add(client);
  const settings = { ...given, delay };
  const stops = [isAlovaApp ? bootAlova(client, settings) : boot({ client, delay, storage })];
  if (isAlovaApp && alova) stops.push(bootOthers(client, settings));
  const timer = startTimer(emitBoot, delay);
  return () => {
    clearTimeout(timer);
    for (const stop of stops) stop();
  };
};
