import type { EventEmitter } from 'node:events';
import { isIoRedis, useConnection, type RedisConnection } from '../adapters/storage/redis/connection.ts';
import { ignore } from '../core/values/callbacks.ts';
import type { SyncChannel } from '../plugins/sync-channel.ts';

export interface RedisChannelOptions {
  /** The pub/sub channel. Default: `reqwell-sync`. */
  name?: string;
}

export interface RedisChannel extends SyncChannel {
  /** Resolves once messages arrive, or the channel is closed. Await it before the first request. */
  readonly ready: Promise<void>;
  /** Ends the channel's own connection, and leaves the one that it was given open. */
  close(): void;
}

/** A connection for listening. It connects again by itself, and says `ready` each time. */
interface Subscriber {
  events: EventEmitter;
  subscribe(): Promise<unknown>;
  unref(): void;
  close(): void;
}

interface IoRedisSubscriber extends EventEmitter {
  stream: { unref(): void };
  subscribe(channel: string): Promise<unknown>;
  disconnect(): void;
}

interface NodeRedisSubscriber extends EventEmitter {
  isOpen: boolean;
  connect(): Promise<unknown>;
  subscribe(channel: string, listener: (message: string) => void): Promise<unknown>;
  unref(): void;
  /** Version 4 has only `disconnect`. */
  destroy?(): void;
  disconnect(): Promise<unknown>;
}

/** Published in place of the messages that a server could not send: when it can, and again after `CATCH_UP_TIME`. */
const MESSAGES_LOST = 'reqwell:lost';

const RETRY_INTERVAL = 250;

/** The store repeats its failed removals on a timer of its own. Until it has, a server may refill L1 with old data. */
const CATCH_UP_TIME = 1000;

const openSubscriber = (redis: RedisConnection, name: string, receive: (message: string) => void): Subscriber => {
  if (isIoRedis(redis)) {
    const events = (redis.duplicate as (options: object) => IoRedisSubscriber)({ lazyConnect: false });
    events.on('message', (_channel: string, message: string) => receive(message));
    return {
      events,
      subscribe: () => events.subscribe(name),
      unref: () => events.stream.unref(),
      close: () => events.disconnect(),
    };
  }
  const events = redis.duplicate() as NodeRedisSubscriber;
  events.connect().catch(ignore);
  return {
    events,
    subscribe: () => events.subscribe(name, receive),
    unref: () => events.unref(),
    close: () => events.isOpen && (events.destroy ? events.destroy() : events.disconnect().catch(ignore)),
  };
};

/**
 * A channel for the `sync` plugin, over Redis pub/sub. It opens a second connection to listen on.
 *
 * @example
 * const channel = redisChannel(new Redis());
 * await channel.ready;
 * const client = createClient({ plugins: [sync({ channel })] });
 */
export const redisChannel = (connection: RedisConnection, options: RedisChannelOptions = {}): RedisChannel => {
  const { name = 'reqwell-sync' } = options;
  const redis = useConnection(connection, 'redisChannel');
  const target = new EventTarget();
  let state: 'starting' | 'listening' | 'deaf' | 'closed' = 'starting';
  let retryTimer: NodeJS.Timeout | undefined;
  let becomeReady!: () => void;

  const reportLoss = (): void => void target.dispatchEvent(new MessageEvent('messageerror'));

  const subscriber = openSubscriber(connection, name, data => {
    if (data === MESSAGES_LOST) reportLoss();
    else target.dispatchEvent(new MessageEvent('message', { data }));
  });

  const onDisconnect = (): void => {
    if (state === 'closed') return;
    if (state === 'listening') reportLoss();
    state = 'deaf';
  };

  const onSubscribed = (): void => {
    if (state === 'closed') return;
    // What was cached while nothing could be heard may be stale too.
    if (state === 'deaf') reportLoss();
    state = 'listening';
    subscriber.unref();
    becomeReady();
  };

  const onRefused = (error: unknown): void => {
    // Without this, an account that may not subscribe would leave every L1 stale in silence.
    if (/NOPERM/.test(`${error}`)) console.error('redisChannel: Redis refused the subscription.', error);
    onDisconnect();
  };

  subscriber.events
    .on('ready', () => void subscriber.subscribe().then(onSubscribed, onRefused))
    .on('reconnecting', onDisconnect)
    .on('end', onDisconnect)
    // The caller's own connection reports the same errors.
    .on('error', ignore);

  const announceLoss = (delay: number, isRepeat: boolean): void => {
    clearTimeout(retryTimer);
    if (state === 'closed') return;
    retryTimer = setTimeout(() => {
      redis.command('publish', name, MESSAGES_LOST).then(
        () => isRepeat || announceLoss(CATCH_UP_TIME, true),
        () => announceLoss(RETRY_INTERVAL, false),
      );
    }, delay).unref();
  };

  // The other servers may have kept their connections, and so cannot know that they missed something.
  const publish = (message: string): Promise<unknown> =>
    redis.command('publish', name, message).catch(() => announceLoss(RETRY_INTERVAL, false));

  return {
    ready: new Promise(resolve => (becomeReady = resolve)),
    postMessage: async message => state === 'closed' || publish(message),
    addEventListener: (type, listener) => target.addEventListener(type, listener as EventListener),
    removeEventListener: (type, listener) => target.removeEventListener(type, listener as EventListener),
    close() {
      state = 'closed';
      clearTimeout(retryTimer);
      subscriber.close();
      becomeReady();
    },
  };
};
