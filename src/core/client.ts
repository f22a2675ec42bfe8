import { invalidateAll } from './cache/invalidate.ts';
import { createLevel } from './cache/level.ts';
import { createState, scope, type ClientState } from './client-state.ts';
import { registerClient } from './clients.ts';
import { isolate } from './isolate.ts';
import { isSafeVerb, Method } from './method.ts';
import type { ClientSettings, MethodConfig, MethodType } from './options.ts';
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
  /** @internal A function, so that a server can answer with the state of the request it is handling. */
  state: () => ClientState;
}

export const buildClient = (options: ClientSettings): Client => {
  const { id = options.baseURL, l1Cache, l2Cache } = options;
  const levels = [l1Cache, l2Cache].map(
    (store, index) =>
      store && (store.createLevel ?? createLevel)(store, `reqwell:${encodeURIComponent(id)}:${index + 1}:`, options),
  );
  const state = createState(options, levels);

  const client = {
    options,
    Request: ({ url, method = 'GET', data, ...config }) =>
      new Method(method.toUpperCase() as MethodType, client, url, config, data),
    snapshots: {
      match(matcher: Matcher, all = true) {
        const methods = matchSnapshots(matcher, client);
        return all ? methods : methods[0];
      },
    },
    async clear() {
      client.state().snapshots.clear();
      await invalidateAll(client.state(), true);
    },
    state: () => scope.stateFor?.(state) ?? state,
  } as { -readonly [Name in keyof Client]: Client[Name] };

  for (const verb of ['Get', 'Head', 'Options', 'Post', 'Put', 'Patch', 'Delete'] as const) {
    const type = verb.toUpperCase() as MethodType;
    client[verb] = ((url: string, dataOrConfig?: MethodConfig, config?: MethodConfig) =>
      isSafeVerb(type)
        ? new Method(type, client, url, dataOrConfig)
        : new Method(type, client, url, config, dataOrConfig)) as never;
  }

  registerClient(client);
  for (const plugin of options.plugins) void isolate(() => plugin.setup?.(client));
  return client;
};
