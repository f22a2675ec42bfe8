import { selectAll, selectKeys, selectNamed, type Selection } from '../cache/selection.ts';
import type { Client } from '../send/client-types.ts';
import type { Method } from '../send/method.ts';
import { entryKeyOf } from '../send/place.ts';
import { allClients, hit } from './clients.ts';
import { isMatcher, withClient } from './matchers.ts';
import { methodsOf, type Target } from './targets.ts';

const invalidateIn = (clients: Client[], select: (client: Client) => Selection): Promise<unknown> =>
  Promise.all(clients.map(async client => client.state().cache.invalidate(select(client))));

export const invalidateMethods = (methods: readonly Method[]): Promise<unknown> =>
  invalidateIn([...new Set(methods.map(method => method.client))], client =>
    selectKeys(methods.filter(method => method.client === client).map(method => entryKeyOf(method))),
  );

/**
 * Invalidates the targets, or with none given every entry of every client.
 *
 * @example
 * await invalidateCache(getTodos());
 */
export const invalidateCache = async (target?: Target): Promise<void> => {
  const matcher = isMatcher(target) ? withClient(target) : undefined;
  if (target === undefined) await invalidateIn(allClients(), selectAll);
  // A name alone also reaches the entries that no method of this page has touched. A filter needs the methods.
  else if (matcher && !matcher.filter)
    await invalidateIn(matcher.client ? [matcher.client] : allClients(), () => selectNamed(matcher.name));
  else await invalidateMethods(methodsOf(target));
};

/**
 * Invalidates what has this method as its `hitSource`, as if it had just succeeded.
 *
 * @example
 * await hitCacheBySource(addTodo('Milk')); // sends nothing
 */
export const hitCacheBySource = async (method: Method): Promise<void> => {
  await hit(method);
};
