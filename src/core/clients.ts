import type { Client } from './client.ts';

/** Every client in use, held weakly so that a dropped one is freed. */
let references: WeakRef<Client>[] = [];
let sweepAtLength = 0;

export const allClients = (): Client[] => {
  references = references.filter(reference => reference.deref());
  sweepAtLength = 2 * references.length;
  return references.map(reference => reference.deref()!);
};

export const registerClient = (client: Client): void => {
  if (references.push(new WeakRef(client)) > sweepAtLength) allClients();
};
