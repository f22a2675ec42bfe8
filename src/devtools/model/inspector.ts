import { allClients } from '../../core/client/clients.ts';
import type { Client } from '../../core/send/client-types.ts';
import type { Plugin } from '../../core/send/plugin.ts';
import { ignore } from '../../core/values/callbacks.ts';
import { watchEnvironment, type EnvironmentEvent } from '../../timing/environment.ts';
import { createGraph, type Graph } from './graph.ts';
import type { Patch, Send } from './history.ts';
import { createNetwork, type Network } from './network.ts';
import type { Watch } from './watch.ts';

/** All that the panel knows, about all its clients. It keeps none of them from being freed. */
export interface Inspector {
  readonly watches: WeakMap<Client, Watch>;
  /** The latest sends, oldest first. */
  readonly history: Send[];
  /** The latest patches, oldest first. */
  readonly patches: Patch[];
  readonly graph: Graph;
  readonly network: Network;
  /** The send of each write, by which an optimistic change finds its own. */
  readonly authors: WeakMap<object, Send>;
  lastEvent?: { event: EnvironmentEvent; at: number };
  onChange(): void;
  activeWatches(): Watch[];
  /** Stops watching the clients that came with a plugin. */
  forget(plugin: Plugin): void;
  stop(): void;
}

export const createInspector = (): Inspector => {
  const unwatch = watchEnvironment(event => (inspector.lastEvent = { event, at: performance.now() }));

  const inspector: Inspector = {
    watches: new WeakMap(),
    history: [],
    patches: [],
    graph: createGraph(),
    network: createNetwork(),
    authors: new WeakMap(),
    onChange: ignore,
    activeWatches: () => allClients().flatMap(client => inspector.watches.get(client) ?? []),
    forget(plugin) {
      for (const watch of inspector.activeWatches()) if (watch.plugin === plugin) watch.stop();
      inspector.onChange();
    },
    stop() {
      inspector.network.set('normal');
      unwatch();
    },
  };
  return inspector;
};
