import { invalidateAll } from './cache/invalidate.ts';
import { createLevel } from './cache/level.ts';
import { createState, scope, type ClientState } from './client-state.ts';
import { allClients, clientReferences } from './clients.ts';
import { isSafeVerb, Method } from './method.ts';
import type { ClientSettings, MethodConfig, MethodType } from './options.ts';
import { setUpPlugins, type Plugin } from './plugin.ts';
import { matchSnapshots, type Matcher, type Snapshots } from './snapshots.ts';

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
  /**
   * @internal A function, so that a server can answer with the state of the request it is handling.
   * Whoever is about to look up a method's entry names it, which is when data from a server finds its key.
   */
  state: (method?: Method) => ClientState;
}

export const buildClient = (options: ClientSettings): Client => {
  const levels = [options.l1Cache, options.l2Cache].map(
    (store, index) =>
      store &&
      (store.createLevel ?? createLevel)(
        store,
        `reqwell:${encodeURIComponent(options.id ?? options.baseURL)}:${index + 1}:`,
        options,
      ),
  );
  const state = createState(options, levels);

  const client = {
    options,
    readyPlugins: new WeakSet(),
    Request: ({ url, method = 'GET', data, ...config }) =>
      new Method(method.toUpperCase() as MethodType, client, url, config, data),
    async clear() {
      client.state().snapshots.clear();
      await invalidateAll(client.state(), true);
    },
    snapshots: {
      match: (matcher: Matcher, all = true) =>
        all ? matchSnapshots(matcher, client) : matchSnapshots(matcher, client)[0],
    },
    state: method => scope.stateFor?.(state, method) ?? state,
  } as { -readonly [Name in keyof Client]: Client[Name] };

  for (const verb of ['Get', 'Head', 'Options', 'Post', 'Put', 'Patch', 'Delete'] as const) {
    const type = verb.toUpperCase() as MethodType;
    client[verb] = (
      isSafeVerb(type)
        ? (url: string, config?: MethodConfig) => new Method(type, client, url, config)
        : (url: string, data?: unknown, config?: MethodConfig) => new Method(type, client, url, config, data)
    ) as never;
  }

  // Listing the clients forgets those that are gone.
  if (clientReferences.add(new WeakRef(client)).size % 1000 < 1) allClients();
  setUpPlugins(client, options.plugins);
  return client;
};
