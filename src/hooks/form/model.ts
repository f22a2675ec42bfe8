import type { Client, ClientState } from '../../core/send/client-types.ts';
import { ownerOf } from '../../core/send/place.ts';
import { copy } from '../../core/values/copy.ts';
import type { Fields } from '../../core/values/kinds.ts';
import { createDraft, type Draft } from './draft.ts';

export type FormListener = (isRestored?: boolean) => void;

/** A form's value, for all the hooks that show it. */
export interface FormModel {
  /** The user who last typed in it, or for whom it was made. */
  owner: string | undefined;
  /** Never edited in place. */
  value: Fields;
  initial: Fields | undefined;
  /** Whether its draft is still being read. */
  isRestoring?: boolean;
  readonly listeners: Set<FormListener>;
  set(value: Fields): void;
  reset(this: void): void;
  /** Keeps a draft from now on, and restores the one that is stored. */
  keepDraft(name: string): void;
  dropDraft(): void;
  flush(): void;
  signOut(): void;
}

/** The forms of one client: those with an `id` for as long as it lives, the others while they are mounted. */
interface Registry {
  shared: Map<string | number, FormModel>;
  mounted: Set<FormModel>;
}

const registries = /* @__PURE__ */ new WeakMap<ClientState, Registry>();

/** The fields in which a form differs from an earlier one. Unchanged parts keep their identity. */
const editsSince = (earlier: Fields, form: Fields): Fields =>
  Object.fromEntries(Object.entries(copy(form, earlier)).filter(([name, value]) => value !== earlier[name]));

export const createFormModel = (client?: Client, initial?: Fields): FormModel => {
  let draftName: string | undefined;
  /** Missing after a sign-out, until somebody types. */
  let draft: Draft | undefined;
  /** Goes up when a draft that is still being read is no longer wanted. */
  let round = 0;

  const show = (value: Fields, isRestored?: boolean): void => {
    model.value = copy(value, model.value);
    model.listeners.forEach(listener => listener(isRestored));
  };

  const openDraft = async (opened: Draft): Promise<void> => {
    const asked = ++round;
    model.isRestoring = true;
    draft = opened;
    const stored = await opened.read();
    if (draft === opened || !draft) model.isRestoring = false;
    if (!stored || asked !== round) return;
    const typed = editsSince(model.initial ?? {}, model.value);
    show({ ...model.value, ...stored, ...typed }, true);
    if (Object.keys(typed).length) opened.saveSoon(model.value);
  };

  const closeDraft = (): void => {
    round++;
    // With no identity, the next user would be shown it.
    if (model.owner === undefined) draft?.remove();
    draft?.flush();
    draft = undefined;
  };

  const model: FormModel = {
    owner: client && ownerOf(client.options),
    initial: copy(initial),
    value: copy(initial ?? {}),
    listeners: new Set(),
    set(value) {
      if (copy(value, model.value) === model.value) return;
      const owner = client && ownerOf(client.options);
      // What a visitor typed stays theirs as they sign in. Of another user's form, only this edit does.
      const isAnothers = owner !== model.owner && model.owner !== undefined;
      if (owner !== model.owner) closeDraft();
      model.owner = owner;
      show(isAnothers ? { ...model.initial, ...editsSince(model.value, value) } : value);
      if (draftName) model.keepDraft(draftName);
      draft?.saveSoon(model.value);
    },
    reset() {
      round++;
      draft?.remove();
      show(model.initial ?? {});
    },
    keepDraft(name) {
      draftName = name;
      if (client && !draft) void openDraft(createDraft(client, model.owner, name));
    },
    dropDraft() {
      round++;
      draft?.remove();
    },
    flush: () => draft?.flush(),
    signOut() {
      closeDraft();
      model.owner = undefined;
      show(model.initial ?? {});
    },
  };
  return model;
};

export const formsOf = (client: Client): Registry => {
  const state = client.state();
  const known = registries.get(state);
  if (known) return known;
  const registry: Registry = { shared: new Map(), mounted: new Set() };
  const signOut = (): void =>
    new Set([...registry.shared.values(), ...registry.mounted]).forEach(form => form.signOut());
  state.events.on('cleared', signOut);
  registries.set(state, registry);
  return registry;
};

/** The current user's form of this id. The first hook to bring an initial value sets it. */
export const sharedForm = (client: Client, id: string | number, initial?: Fields): FormModel => {
  const { shared } = formsOf(client);
  const known = shared.get(id);
  const owner = ownerOf(client.options);
  const form =
    known && (known.owner === owner || (known.owner === undefined && known.listeners.size))
      ? known
      : createFormModel(client, initial);
  shared.set(id, form);
  if (initial && !form.initial)
    Object.assign(form, { initial: copy(initial), value: copy({ ...initial, ...form.value }) });
  return form;
};
