import { allClients } from '../../core/client/clients.ts';
import type { Client, ClientState } from '../../core/send/client-types.ts';
import { ownerOf } from '../../core/send/place.ts';
import type { Fields } from '../../core/values/kinds.ts';
import { FormModel } from './model.ts';

/** The forms of one client: those with an `id` for as long as it lives, the others while they are mounted. */
interface Registry {
  shared: Map<string | number, FormModel>;
  mounted: Set<FormModel>;
}

const registries = /* @__PURE__ */ new WeakMap<ClientState, Registry>();

export const formsOf = (client: Client): Registry => {
  const state = client.state();
  const known = registries.get(state);
  if (known) return known;
  const registry: Registry = { shared: new Map(), mounted: new Set() };
  state.events.on('cleared', () => {
    for (const form of new Set([...registry.shared.values(), ...registry.mounted])) form.signOut();
  });
  registries.set(state, registry);
  return registry;
};

/** The current user's form of this id. */
export const sharedForm = (client: Client, id: string | number, initial?: Fields): FormModel => {
  const { shared } = formsOf(client);
  const known = shared.get(id);
  const isOwn =
    known && (known.owner === ownerOf(client.options) || (known.owner === undefined && known.listeners.size > 0));
  const form = isOwn ? known : new FormModel(client, initial ?? known?.initial);
  shared.set(id, form);
  if (initial) form.offerInitial(initial);
  return form;
};

/** What the forms of this id hold, whichever client they are for. */
export const sharedValuesOf = (id: string | number): Fields[] =>
  allClients()
    .flatMap(client => registries.get(client.state())?.shared.get(id) ?? [])
    .map(form => form.value);
