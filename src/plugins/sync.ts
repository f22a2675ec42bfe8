import type { Cache } from '../core/cache/cache.ts';
import { NAME, sourceNameIn } from '../core/cache/labels.ts';
import { isByKeyAlone, scanPatterns, selectAll, selectNamed, type Selection } from '../core/cache/selection.ts';
import type { ClientState } from '../core/send/client-types.ts';
import type { Plugin } from '../core/send/plugin.ts';
import { isolate } from '../core/values/callbacks.ts';
import { hasFunction } from '../core/values/kinds.ts';
import { readOptions, rule } from '../core/values/options.ts';
import { weakly, type Weak } from '../core/values/weak.ts';
import { openBroadcastChannel } from '../platform/broadcast.ts';
import { randomId } from '../platform/random-id.ts';
import type { SyncChannel } from './sync-channel.ts';

export interface SyncOptions {
  /** Default: a `BroadcastChannel` named for the client's `id`. */
  channel?: SyncChannel;
}

/** An invalidation, as JSON can hold it. */
interface Message extends Pick<Selection, 'labels' | 'causes' | 'clears'> {
  /** The version of this format. */
  reqwell: 1;
  client: string;
  sender: string;
  keys: string[];
  /** The kind of label to scan. */
  scan?: string;
  pattern?: [source: string, flags: string];
}

type Address = Pick<Message, 'client' | 'sender'>;

const toMessage = (address: Address, keys: string[], selection: Selection): Message => {
  const { labels, scan, causes, clears } = selection;
  return {
    reqwell: 1,
    ...address,
    labels,
    // Where there are labels, the receiver finds its own entries by them.
    keys: isByKeyAlone(selection) ? keys : [],
    scan: scan?.kind,
    pattern: scan?.pattern && [scan.pattern.source, scan.pattern.flags],
    causes,
    clears,
  };
};

const toSelection = ({ keys, labels, scan, pattern, causes, clears }: Message): Selection => {
  if (scan === NAME) return selectNamed(pattern && RegExp(...pattern));
  const name = labels.map(sourceNameIn).find(Boolean);
  return { keys, labels, causes, clears, scan: scan && name ? scanPatterns(name) : undefined };
};

/** The channel may carry the app's own messages too. */
const parse = (data: unknown): Message | undefined => {
  try {
    const message = JSON.parse(data as string) as Message;
    return message.reqwell === 1 ? message : undefined;
  } catch {
    return undefined;
  }
};

/** Stops the listening of clients that were dropped. */
let disposals: FinalizationRegistry<() => void> | undefined;

/** One client's end of a channel. */
interface Link {
  channel: SyncChannel;
  address: Address;
  /** The invalidations that came over the channel, and must not go back over it. */
  received: WeakSet<Selection>;
}

/** The listeners hold the cache weakly, since the channel outlives it. Returns a function that removes them. */
const listen = ({ channel, address, received }: Link, isOwn: boolean, reference: Weak<Cache>): (() => void) => {
  const onMessage = ({ data }: MessageEvent): void => {
    const message = parse(data);
    if (message?.client !== address.client || message.sender === address.sender) return;
    void isolate(() => {
      const selection = toSelection(message);
      received.add(selection);
      // Its own stores too, where the sender's removal may not show yet.
      return reference.deref()?.invalidate(selection);
    });
  };

  const onLoss = (): void => {
    const cache = reference.deref();
    void cache?.invalidate(selectAll(), { levels: [cache.levels.l1], isLocal: true });
  };

  channel.addEventListener('message', onMessage);
  channel.addEventListener('messageerror', onLoss);
  return () => {
    channel.removeEventListener('message', onMessage);
    channel.removeEventListener('messageerror', onLoss);
    if (isOwn) (channel as BroadcastChannel).close();
  };
};

const announce = ({ channel, address, received }: Link, { events }: ClientState): void => {
  events.on('invalidated', ({ keys, selection, isLocal }) => {
    // A read changes nothing on the server, so it is news only if it is some entry's `hitSource`.
    const isNews = keys.length > 0 || selection.reason !== undefined || (!selection.causes && !isByKeyAlone(selection));
    if (!isNews || isLocal || received.has(selection)) return;
    // Nothing waits for the channel.
    void isolate(() => channel.postMessage(JSON.stringify(toMessage(address, keys, selection))));
  });
};

const CHANNEL = rule('an object with postMessage and addEventListener', channel => hasFunction(channel, 'postMessage'));

/**
 * Carries invalidations and `client.clear()` to the clients with the same `id` in other tabs or processes.
 *
 * @example
 * const client = createClient({ id: 'shop', plugins: [sync()] });
 */
export const sync = (options: SyncOptions | SyncChannel = {}): Plugin => {
  const given = CHANNEL.read(options)
    ? (options as SyncChannel)
    : readOptions<SyncOptions>('sync', { channel: CHANNEL }, options, {}).channel;
  return {
    name: 'sync',
    setup(client) {
      // A module that is loaded on demand makes its client inside some request's scope.
      const state = client.state().scope?.shared ?? client.state();
      const { id = client.options.baseURL } = client.options;
      const channel = given ?? openBroadcastChannel(`reqwell:${id}`);
      if (!channel) throw new TypeError('sync: there is no BroadcastChannel here. Pass a channel.');
      const link: Link = { channel, address: { client: `${id}`, sender: randomId() }, received: new WeakSet() };
      announce(link, state);
      const dispose = listen(link, !given, weakly(state.cache));
      if (typeof FinalizationRegistry !== 'undefined') disposals ??= new FinalizationRegistry(each => each());
      disposals?.register(state.cache, dispose);
    },
  };
};
