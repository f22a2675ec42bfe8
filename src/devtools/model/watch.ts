import { entryKeyOf } from '../../core/cache/entries.ts';
import type { Selection } from '../../core/cache/labels.ts';
import { listeningLevel } from '../../core/cache/replay.ts';
import type { ClientState } from '../../core/client-state.ts';
import type { Client } from '../../core/client.ts';
import { onLookup } from '../../core/lookups.ts';
import type { Method } from '../../core/method.ts';
import type { Plugin } from '../../core/plugin.ts';
import { setBounded } from './bounded.ts';
import { identify, titleOf } from './identify.ts';
import type { Inspector } from './inspector.ts';
import { explainInvalidation, type Cause } from './reasons.ts';

const CAUSE_LIMIT = 10_000;
/** How many methods of entries that are gone may gather before they are swept out. */
const SWEEP_MARGIN = 100;

/** What the inspector notes about one client. Maps are by entry key. */
export interface Watch {
  readonly inspector: Inspector;
  readonly client: Client;
  readonly state: ClientState;
  readonly plugin: Plugin;
  /** As the app made them: a send's own copy has been through `beforeRequest`, and cannot be sent again. */
  readonly methods: Map<string, Method>;
  /** Why each entry was invalidated, until it has an answer again. */
  readonly causes: Map<string, Cause>;
  idOf(key: string): string;
  /** Notes a cause, unless an earlier one has yet to lead to a request. */
  blame(key: string, text: string): void;
  stop(): void;
}

let clientCount = 0;

const tapL2 = ({ levels }: ClientState, onFound: (key: string) => void): (() => void) => {
  const level = levels[1];
  levels[1] &&= {
    ...level!,
    async read(key) {
      const stored = await level!.read(key);
      if (stored) onFound(key);
      return stored;
    },
  };
  return () => (levels[1] = level);
};

const tapInvalidations = ({ levels }: ClientState, listener: Parameters<typeof listeningLevel>[0]): (() => void) => {
  const level = listeningLevel(listener);
  levels.push(level);
  return () => levels.splice(levels.indexOf(level), 1);
};

export const watchClient = (inspector: Inspector, client: Client, plugin: Plugin): Watch => {
  const { history, graph } = inspector;
  const state = client.state();
  const methods: Watch['methods'] = new Map();
  const causes: Watch['causes'] = new Map();
  const clientNumber = ++clientCount;

  const remember = (method: Method): void => {
    if (methods.size > state.entries.size * 2 + SWEEP_MARGIN)
      for (const key of methods.keys()) if (!state.entries.has(key)) methods.delete(key);
    const key = entryKeyOf(method);
    if (methods.get(key) === method) return;
    methods.set(key, method);
    graph.declare(method);
  };

  const noteInvalidation = (keys: string[], selection: Selection): void => {
    if (!keys.length) return;
    const { text, write, send } = explainInvalidation(selection, history);
    const hit = new Set(keys);
    const reads = new Set<string>();
    for (const key of hit) {
      watch.blame(key, text);
      if (write && methods.has(key)) reads.add(titleOf(identify(methods.get(key)!)));
    }
    for (const read of reads) graph.count(write!, read);
    if (send) send.hits += hit.size;
    inspector.onChange();
  };

  const noteStored = (key: string): void => {
    const id = watch.idOf(key);
    for (const send of history) if (send.entryId === id && !send.outcome) send.wasInStore = true;
  };

  const untaps = [onLookup(client, remember), tapL2(state, noteStored), tapInvalidations(state, noteInvalidation)];

  const watch: Watch = {
    inspector,
    client,
    state,
    plugin,
    methods,
    causes,
    idOf: key => `${clientNumber} ${key}`,
    blame(key, text) {
      if (causes.get(key)?.isSpent !== false) setBounded(causes, key, { text, isSpent: false }, CAUSE_LIMIT);
    },
    stop() {
      for (const untap of untaps) untap();
      inspector.watches.delete(client);
    },
  };
  inspector.watches.set(client, watch);
  return watch;
};
