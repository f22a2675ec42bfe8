import type { Selection } from '../../core/cache/selection.ts';
import type { Client, ClientState } from '../../core/send/client-types.ts';
import type { Method } from '../../core/send/method.ts';
import type { Plugin } from '../../core/send/plugin.ts';
import { setBounded } from './bounded.ts';
import { addToHistory } from './history.ts';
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
  /** Why each entry's data has changed without an answer of its own, until it has one again. */
  readonly patches: Map<string, string>;
  idOf(key: string): string;
  /** Notes a cause, unless an earlier one has yet to lead to a request. */
  blame(key: string, text: string): void;
  stop(): void;
}

let clientCount = 0;

export const watchClient = (inspector: Inspector, client: Client, plugin: Plugin): Watch => {
  const { history, graph } = inspector;
  const state = client.state();
  const methods: Watch['methods'] = new Map();
  const causes: Watch['causes'] = new Map();
  const patches: Watch['patches'] = new Map();
  const clientNumber = ++clientCount;

  const { entries } = state.cache;

  const remember = (method: Method, key: string): void => {
    if (methods.size > entries.size * 2 + SWEEP_MARGIN)
      for (const key of methods.keys()) if (!entries.has(key)) methods.delete(key);
    if (methods.get(key) === method) return;
    methods.set(key, method);
    graph.declare(method);
  };

  const noteInvalidation = (keys: string[], selection: Selection): void => {
    if (!keys.length) return;
    const { write, send } = explainInvalidation(selection, history);
    const hit = new Set(keys);
    const reads = new Set<string>();
    for (const key of hit) {
      watch.blame(key, explainInvalidation(selection, history, entries.get(key)).text);
      if (write && methods.has(key)) reads.add(titleOf(identify(methods.get(key)!)));
    }
    for (const read of reads) graph.count(write!, read, 'invalidation');
    if (send) send.hits += hit.size;
    inspector.onChange();
  };

  const noteStored = (key: string): void => {
    const id = watch.idOf(key);
    for (const send of history) if (send.entryId === id && !send.outcome) send.wasInStore = true;
  };

  const notePatch = (key: string, cause: Method): void => {
    const title = titleOf(identify(cause));
    const read = methods.get(key);
    const text = `records: patched with the answer to ${title}`;
    setBounded(patches, key, text, CAUSE_LIMIT);
    if (read) {
      const identity = identify(read);
      graph.count(title, titleOf(identity), 'patch');
      addToHistory(inspector.patches, { ...identity, start: performance.now(), date: new Date(), reason: { text } });
    }
    inspector.onChange();
  };

  const unlistens = [
    state.events.on('patched', ({ entry, cause }) => notePatch(entry.key, cause)),
    state.events.on('stored', ({ entry }) => patches.delete(entry.key)),
    state.events.on('lookup', ({ method, key }) => remember(method, key)),
    state.events.on('invalidated', ({ keys, selection }) => noteInvalidation(keys, selection)),
    state.events.on('stored', ({ entry, source }) => source === 'l2' && noteStored(entry.key)),
  ];

  const watch: Watch = {
    inspector,
    client,
    state,
    plugin,
    methods,
    causes,
    patches,
    idOf: key => `${clientNumber} ${key}`,
    blame(key, text) {
      if (causes.get(key)?.isSpent !== false) setBounded(causes, key, { text, isSpent: false }, CAUSE_LIMIT);
    },
    stop() {
      for (const unlisten of unlistens) unlisten();
      inspector.watches.delete(client);
    },
  };
  inspector.watches.set(client, watch);
  return watch;
};
