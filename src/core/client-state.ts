import type { Entry } from './cache/entries.ts';
import type { Label } from './cache/labels.ts';
import type { Level } from './cache/level.ts';
import type { Method } from './method.ts';
import type { ClientSettings } from './options.ts';

/** All that a client remembers. */
export interface ClientState {
  readonly options: ClientSettings;
  /** The app's own L1, then L2, then whatever else must hear of invalidations. */
  readonly levels: (Level | null | undefined)[];
  readonly entries: Map<string, Entry>;
  /** The entries that nothing uses, which are the ones to evict, least recently used first. */
  readonly idle: Set<Entry>;
  /** The entry that became idle last. */
  newest?: Entry;
  /** For each kind of label, the entries of each label. */
  readonly index: Record<string, Map<Label, Set<Entry>>>;
  /** The named methods sent so far, least recently used first. */
  readonly snapshots: Map<string, Method>;
  /** The entries that a server's render may show, and that the browser's first render must show too. */
  rendered?: Map<string, Pick<Entry, 'cached'>>;
  /** In a request scope, the state that it stands in for. */
  shared?: ClientState;
  /** In a request scope, a method for each entry's key. */
  methods?: Map<string, Method>;
}

export const createState = (options: ClientSettings, levels: ClientState['levels']): ClientState => ({
  options,
  levels,
  entries: new Map(),
  idle: new Set(),
  index: {},
  snapshots: new Map(),
});

/** On a server, gives the state that stands in for a client's own during the request being handled. */
export const scope: { stateFor?: (shared: ClientState, method?: Method) => ClientState } = {};
