import { durableKey } from '../adapters/storage/durable.ts';
import { matchesName } from '../core/cache/selection.ts';
import type { Store } from '../core/cache/store.ts';
import { allClients } from '../core/client/clients.ts';
import { STORE } from '../core/client/options.ts';
import type { Client } from '../core/send/client-types.ts';
import { ownerOf } from '../core/send/place.ts';
import { readOptions, TIME } from '../core/values/options.ts';
import { startTimer } from '../core/values/timer.ts';
import { openBroadcastChannel } from '../platform/broadcast.ts';
import { watchEnvironment } from '../timing/environment.ts';
import { findOutbox, outboxOf } from './dispatcher.ts';
import { endRests, withLedger, type Outbox } from './outbox.ts';
import { toSilentMethod } from './silent-method.ts';
import type { SilentMethod } from './types.ts';

export interface BootOptions {
  client: Client;
  /** Default: the client's L2. */
  storage?: Store;
  /** How long to wait before the first send, in ms. Default: 0. */
  delay?: number;
}

const stoppers = /* @__PURE__ */ new WeakMap<Outbox, () => void>();

export const allOutboxes = (): Outbox[] => allClients().flatMap(client => findOutbox(client) ?? []);

/**
 * Loads a client's stored queues and starts to send them. Returns a function that stops that.
 *
 * @example
 * const stop = bootSilentFactory({ client });
 */
export const bootSilentFactory = (options: BootOptions): (() => void) => {
  const given = readOptions<Partial<BootOptions>>('bootSilentFactory', { storage: STORE, delay: TIME }, options, {});
  const { client, storage = client?.options?.l2Cache ?? undefined, delay = 0 } = given;
  if (!client?.options) throw new TypeError('bootSilentFactory needs { client }, as made by createClient.');
  const outbox = outboxOf(client);
  if (outbox.store !== storage && outbox.senders.size) {
    throw new TypeError(
      'bootSilentFactory was given another storage than the one that already holds writes. Call it first.',
    );
  }
  stoppers.get(outbox)?.();
  const channel = openBroadcastChannel(durableKey('queue', client));
  channel?.addEventListener('message', outbox.wake);
  Object.assign(outbox, { store: storage, phase: 'stopped', halt: undefined, channel });

  const start = (): void => {
    outbox.phase = 'running';
    outbox.wake();
  };
  const timer = delay > 0 ? startTimer(start, delay) : void start();
  const unwatch = watchEnvironment(event => {
    if (event === 'network') endRests(outbox);
    outbox.wake();
  });

  const stop = (): void => {
    if (stoppers.get(outbox) !== stop) return;
    stoppers.delete(outbox);
    clearTimeout(timer);
    unwatch();
    outbox.channel = void outbox.channel?.close();
    outbox.phase = 'stopped';
    endRests(outbox);
  };
  stoppers.set(outbox, stop);
  return stop;
};

/**
 * Goes on after a 401 or a sign-out. With `setAside`, also with the writes whose owner no `identity` names.
 *
 * @example
 * await signIn();
 * await resumeSilentQueues();
 */
export const resumeSilentQueues = async ({ setAside = false } = {}): Promise<void> => {
  for (const outbox of allOutboxes()) {
    if (setAside) {
      await withLedger(
        outbox,
        undefined,
        ({ writes }) => writes.filter(write => write.isSetAside && delete write.isSetAside).length > 0,
      );
    }
    outbox.halt = undefined;
    outbox.wake();
  }
};

export const isNamed = (matcher: string | number | RegExp | undefined, name?: string): boolean =>
  matcher === undefined ||
  (name !== undefined && matchesName(typeof matcher === 'number' ? `${matcher}` : matcher, `${name}`));

/**
 * The current user's stored writes whose name matches, in their order. `filterActive` leaves out those in flight.
 *
 * @example
 * const unsent = await filterSilentMethods('addNote');
 */
export const filterSilentMethods = async <Review = unknown>(
  matcher?: string | number | RegExp,
  queue = 'default',
  filterActive = false,
): Promise<SilentMethod<Review>[]> => {
  const lists = allOutboxes().map(async outbox => {
    const owner = ownerOf(outbox.client.options);
    const { writes } = await withLedger(outbox, owner);
    return writes
      .filter(write => write.queue === queue && !write.isSetAside && isNamed(matcher, write.request.config.name))
      .map(write => toSilentMethod(outbox, owner, write) as SilentMethod<Review>);
  });
  return (await Promise.all(lists)).flat().filter(({ active }) => !(filterActive && active));
};

/**
 * The first of those that `filterSilentMethods` finds.
 *
 * @example
 * const write = await getSilentMethod('addNote');
 * if (write?.failure) await write.retry();
 */
export const getSilentMethod = async <Review = unknown>(
  ...filter: Parameters<typeof filterSilentMethods>
): Promise<SilentMethod<Review> | undefined> => (await filterSilentMethods<Review>(...filter))[0];
