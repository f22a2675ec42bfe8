import { openBroadcastChannel } from '../core/broadcast.ts';
import { selectNamed } from '../core/cache/invalidate-cache.ts';
import { ALL_KINDS, selectHitBy, type Label, type Selection } from '../core/cache/labels.ts';
import type { Level } from '../core/cache/level.ts';
import { listeningLevel, replayInvalidation } from '../core/cache/replay.ts';
import type { ClientState } from '../core/client-state.ts';
import { isolate } from '../core/isolate.ts';
import type { Method } from '../core/method.ts';
import type { Plugin } from '../core/plugin.ts';
import { randomId } from '../core/random-id.ts';
import type { SyncChannel } from './sync-channel.ts';

export interface SyncOptions {
  /** Default: a `BroadcastChannel` named for the client's `id`. */
  channel?: SyncChannel;
}

/** An invalidation, as JSON can hold it. */
interface Message extends Pick<Selection, 'scan' | 'causes' | 'clears'> {
  /** The version of this format. */
  reqwell: 1;
  client: string;
  sender: string;
  labels: Label[];
  keys: string[];
  pattern?: [source: string, flags: string];
}

type Address = Pick<Message, 'client' | 'sender'>;

const toMessage = (
  address: Address,
  keys: string[],
  { labels, scan, pattern, causes, clears }: Selection,
): Message => ({
  reqwell: 1,
  ...address,
  labels,
  // Where there are labels, the receiver finds its own entries by them.
  keys: labels.length || scan ? [] : keys,
  scan,
  pattern: pattern && [pattern.source, pattern.flags],
  causes,
  clears,
});

const toSelection = ({ labels, scan, pattern, causes, clears }: Message): Selection => {
  if (scan === 'n') return selectNamed(pattern && RegExp(...pattern));
  const name = labels.find(label => label[0] === 's')?.slice(1);
  return { ...(scan && selectHitBy({ key: '', config: { name } } as Method)), labels, causes, clears };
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
const disposals = /* @__PURE__ */ new FinalizationRegistry<() => void>(dispose => dispose());

/** The listeners hold the client weakly, since the channel outlives it. Returns a function that removes them. */
const listen = (
  channel: SyncChannel,
  isOwn: boolean,
  address: Address,
  reference: WeakRef<ClientState>,
  outlet: Level,
): (() => void) => {
  const onMessage = ({ data }: MessageEvent): void => {
    const state = reference.deref();
    const message = parse(data);
    if (!state || message?.client !== address.client || message.sender === address.sender) return;
    if (message.clears) state.snapshots.clear();
    // Its own stores too, where the sender's removal may not show yet, but not the channel again.
    const levels = state.levels.filter(level => level !== outlet);
    void isolate(() => replayInvalidation(state, message.keys, toSelection(message), levels));
  };

  const onLoss = (): void => {
    const state = reference.deref();
    if (state) void replayInvalidation(state, [], { labels: ALL_KINDS }, state.levels.slice(0, 1));
  };

  channel.addEventListener('message', onMessage);
  channel.addEventListener('messageerror', onLoss);
  return () => {
    channel.removeEventListener('message', onMessage);
    channel.removeEventListener('messageerror', onLoss);
    if (isOwn) (channel as BroadcastChannel).close();
  };
};

const createOutlet = (channel: SyncChannel, address: Address): Level =>
  listeningLevel((keys, selection) => {
    // A read changes nothing on the server, so it is news only if it is some entry's `hitSource`.
    const isNews = keys.length || (!selection.causes && (selection.labels.length || selection.scan));
    if (isNews) void isolate(() => channel.postMessage(JSON.stringify(toMessage(address, keys, selection))));
  });

/** Carries invalidations and `client.clear()` to the clients with the same `id` in other tabs or processes. */
export const sync = (options: SyncOptions | SyncChannel = {}): Plugin => ({
  name: 'sync',
  setup(client) {
    // A module that is loaded on demand makes its client inside some request's scope.
    const state = client.state().shared ?? client.state();
    const { id = client.options.baseURL } = client.options;
    const address = { client: `${id}`, sender: randomId() };
    const given = 'postMessage' in options ? options : options.channel;
    const channel = given ?? openBroadcastChannel(`reqwell:${id}`);
    if (!channel) throw new TypeError('sync: there is no BroadcastChannel here. Pass a channel.');
    const outlet = createOutlet(channel, address);
    state.levels.push(outlet);
    disposals.register(state, listen(channel, !given, address, new WeakRef(state), outlet));
  },
});
