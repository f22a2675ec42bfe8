import type { Cache, CacheEvent } from '../cache/cache.ts';
import type { Content } from '../cache/content.ts';
import type { Entry } from '../cache/entry.ts';
import type { Selection } from '../cache/selection.ts';
import type { Events } from '../values/events.ts';
import type { MethodType } from '../wire/request.ts';
import type { Method } from './method.ts';
import type { ClientSettings, MethodConfig } from './options.ts';
import type { Plugin } from './plugin.ts';
import type { Caller, Reply } from './reply.ts';

/* A method and its client refer to each other. This is the client as a method knows it, and `../client` builds it. */

type WithoutBody = <Data = unknown, Body = unknown>(url: string, config?: MethodConfig<Data, Body>) => Method<Data>;

type WithBody = <Data = unknown, Body = unknown>(
  url: string,
  data?: unknown,
  config?: MethodConfig<Data, Body>,
) => Method<Data>;

export interface RequestConfig<Data = unknown, Body = unknown> extends MethodConfig<Data, Body> {
  url: string;
  /** Default: GET. */
  method?: MethodType | Lowercase<MethodType>;
  data?: unknown;
}

export interface MatcherOptions {
  /** Default: any name. */
  name?: string | RegExp;
  filter?: (method: Method, index: number, methods: Method[]) => unknown;
  /** Default: every client. */
  client?: Client;
  /** alova's name for `client`. */
  alova?: Client;
}

/** Finds methods by name among those sent so far. */
export type Matcher = string | RegExp | MatcherOptions;

interface Snapshots {
  /** The named methods sent so far, one for each key, the latest used last. */
  match(matcher: Matcher, all?: true): Method[];
  /** Only the first of them. */
  match(matcher: Matcher, all: false): Method | undefined;
}

export interface Client {
  readonly options: Readonly<ClientSettings>;
  readonly Get: WithoutBody;
  readonly Head: WithoutBody;
  readonly Options: WithoutBody;
  readonly Post: WithBody;
  readonly Put: WithBody;
  readonly Patch: WithBody;
  readonly Delete: WithBody;
  readonly Request: <Data = unknown, Body = unknown>(config: RequestConfig<Data, Body>) => Method<Data>;
  readonly snapshots: Snapshots;
  /** For sign-out: forgets all this client's data, in memory, in stores and on screen, and aborts its reads. */
  readonly clear: () => Promise<void>;
  /** @internal The plugins whose `setup` has run. */
  readonly readyPlugins: WeakSet<Plugin>;
  /** @internal A function, so that a server can answer with the state of the request it is handling. */
  readonly state: () => ClientState;
  /** @internal Takes a method on the way of a request. */
  readonly dispatch: (method: Method, caller: Caller) => Reply | Promise<Reply>;
  /** @internal Invalidates, in every client, what has this method as its `hitSource`. */
  readonly hit: (method: Method, causes?: Selection['causes'], response?: Response) => Promise<unknown> | undefined;
}

/** What an extra can hear of. */
export type ClientEvent =
  | CacheEvent
  /** A method's entry is about to be looked up, which is when data from a server finds its key. */
  | { type: 'lookup'; method: Method; key: string }
  /** The app has put data into a method's entry. */
  | { type: 'edited'; entry: Entry; method: Method }
  /** A part of an entry's data has changed, because the answer to another method holds it too. */
  | { type: 'patched'; entry: Entry; cause: Method };

/** All that a client remembers. */
export interface ClientState {
  readonly cache: Cache;
  readonly events: Events<ClientEvent>;
  /** The named methods sent so far, least recently used first. */
  readonly snapshots: Map<string, Method>;
  /** How often `clear()` has been called, after each of which the user may be another. */
  clearCount: number;
  /** How often the server has told of other cookies, after each of which the reads on screen may be another user's. */
  withdrawalCount: number;
  /** What a server's render may show, and the browser's first render must show too, by entry key. */
  rendered?: Map<string, Content>;
  /** Set for the state of one request on a server. */
  scope?: {
    /** The client's own state, which this one stands in for. */
    shared: ClientState;
    /** A method for each entry key. */
    methods: Map<string, Method>;
    /** Fits a send's copy for the request that is being handled. The result tells what that adds to its variant. */
    equip?(outgoing: Method): () => string;
  };
}
