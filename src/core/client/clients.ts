import { selectHitBy, type Selection } from '../cache/selection.ts';
import type { Client } from '../send/client-types.ts';
import type { Method } from '../send/method.ts';
import { allOf } from '../values/callbacks.ts';
import { weakly, type Weak } from '../values/weak.ts';

/** After this many more clients, the references to those that are gone are swept out. */
const SWEEP_INTERVAL = 1000;

/** Beyond this many clients, a read is the `hitSource` only of its own client's entries. */
const MOST_HIT_BY_READS = 100;

/** Every client in use, held weakly so that a dropped one is freed. */
const references = new Set<Weak<Client>>();

export const allClients = (): Client[] => {
  const clients: Client[] = [];
  for (const reference of references) {
    const client = reference.deref();
    if (client) clients.push(client);
    else references.delete(reference);
  }
  return clients;
};

let welcome: ((client: Client) => void) | undefined;

/** Has a function called for each client that is made from now on, by whoever keeps news for those to come. */
export const welcomeClients = (listener: (client: Client) => void): void => {
  welcome = listener;
};

export const register = (client: Client): void => {
  welcome?.(client);
  references.add(weakly(client));
  if (references.size % SWEEP_INTERVAL === 0) allClients();
};

/**
 * Looking at a weak reference is slow, and keeps its target through a collection. If every read looked at every
 * client, a busy server that makes one for each request would never be rid of them.
 */
const clientsHitBy = ({ client }: Method, isByRead: boolean): Client[] =>
  references.size === 1 || (isByRead && references.size > MOST_HIT_BY_READS) ? [client] : allClients();

/** Invalidates, in every client, what has this method as its `hitSource`. A read gives the `causes` that it spares. */
export const hit = (
  method: Method,
  causes?: Selection['causes'],
  response?: Response,
): Promise<unknown> | undefined => {
  const { name, plugins } = method.config;
  const finders = method.isRead ? [] : plugins.flatMap(plugin => plugin.labelsHitBy?.(method, response) ?? []);
  const invalidate = (client: Client): unknown => {
    if (method.client.options.mayHit?.(client) === false) return undefined;
    const { cache } = client.state();
    const key = cache.heedsKeys ? method.key : undefined;
    if (causes && !name && key === undefined) return undefined;
    const selection = selectHitBy(key, name, causes);
    for (const find of finders) selection.labels.push(...find(client));
    return cache.invalidate(selection);
  };
  return allOf(clientsHitBy(method, causes !== undefined).map(invalidate));
};
