import type { Client } from './client.ts';

/** Every client in use, held weakly so that a dropped one is freed. */
export const clientReferences = new Set<WeakRef<Client>>();

export const allClients = (): Client[] =>
  [...clientReferences].flatMap(reference => reference.deref() ?? (clientReferences.delete(reference), []));
