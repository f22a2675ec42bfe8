import { selectAll } from '../cache/selection.ts';
import type { Client, Matcher } from '../send/client-types.ts';
import { Method } from '../send/method.ts';
import type { ClientSettings } from '../send/options.ts';
import { setUpPlugins } from '../send/plugin.ts';
import { dispatch } from '../send/send.ts';
import { readOption, TEXT } from '../values/options.ts';
import type { MethodType } from '../wire/request.ts';
import { adviseOnTransforms } from './advice.ts';
import { hit, register } from './clients.ts';
import { matchSnapshots } from './matchers.ts';
import { createState, currentState, levelsFor } from './state.ts';

export const buildClient = (options: ClientSettings): Client => {
  const state = createState(levelsFor(options), options.maxEntries);

  const withoutBody =
    (type: MethodType): Client['Get'] =>
    (url, config) =>
      new Method(type, client, url, config);
  const withBody =
    (type: MethodType): Client['Post'] =>
    (url, data, config) =>
      new Method(type, client, url, config, data);

  const match = (matcher: Matcher, all = true): Method[] | Method | undefined => {
    const methods = matchSnapshots(matcher, client);
    return all ? methods : methods[0];
  };

  const client: Client = {
    options,
    Get: withoutBody('GET'),
    Head: withoutBody('HEAD'),
    Options: withoutBody('OPTIONS'),
    Post: withBody('POST'),
    Put: withBody('PUT'),
    Patch: withBody('PATCH'),
    Delete: withBody('DELETE'),
    Request: ({ url, method = 'GET', data, ...config }) =>
      new Method(
        `${readOption('Request', 'method', method, TEXT)}`.toUpperCase() as MethodType,
        client,
        url,
        config,
        data,
      ),
    snapshots: { match } as Client['snapshots'],
    async clear() {
      await client.state().cache.invalidate({ ...selectAll(), clears: true });
    },
    readyPlugins: new WeakSet(),
    state: () => currentState(state, options),
    dispatch,
    hit,
  };

  try {
    if (process.env.NODE_ENV !== 'production' && !options.trustsOptions) adviseOnTransforms(state);
  } catch {
    // There is neither a bundler nor a `process` to say that this is development.
  }
  register(client);
  setUpPlugins(client, options.plugins);
  return client;
};
