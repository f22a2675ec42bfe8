import type { Client } from './client.ts';

/** Every client in use, held weakly so that a dropped one is freed. */
const references = new Set<WeakRef<Client>>();

export const allClients = (): Client[] =>
  [...references].flatMap(reference => reference.deref() ?? (references.delete(reference), []));

export const registerClient = (client: Client): unknown => references.add(new WeakRef(client));
