import { listeningLevel } from '../../core/cache/replay.ts';
import type { ClientState } from '../../core/client-state.ts';
import type { Client } from '../../core/client.ts';
import { copy } from '../../core/copy.ts';
import { ownerOf } from '../../core/durable.ts';
import { createDraft, type Draft } from './draft.ts';

export type Fields = Record<string, unknown>;

export type FormListener = (isRestored?: boolean) => void;

/** A form's value, for all the hooks that show it. */
export interface FormModel {
  /** Never edited in place. */
  value: Fields;
  initial: Fields | undefined;
  readonly listeners: Set<FormListener>;
  set(value: Fields): void;
  reset(this: void): void;
  /** Keeps a draft from now on, and restores the one that is stored. */
  keepDraft(client: Client, name: string): void;
  /** After a submit of this value. What was typed since stays a draft. */
  dropDraft(submitted: Fields): void;
  flush(): void;
  signOut(): void;
}

/** The forms of one client: those with an `id` for as long as it lives, the others while they are mounted. */
interface Registry {
  shared: Map<string, FormModel>;
  mounted: Set<FormModel>;
}

const registries = /* @__PURE__ */ new WeakMap<ClientState, Registry>();

export const createFormModel = (initial?: Fields): FormModel => {
  let openDraft: (() => Draft) | undefined;
  /** Made when it is needed, for whoever is signed in then. */
  let draft: Draft | undefined;
  /** Goes up when a draft that is still being read is no longer wanted. */
  let round = 0;

  const show = (value: Fields, isRestored?: boolean): void => {
    model.value = copy(value, model.value);
    model.listeners.forEach(listener => listener(isRestored));
  };

  const restore = async (from: Draft): Promise<void> => {
    const [before, asked] = [model.value, round];
    const stored = await from.read();
    if (!stored || asked !== round) return;
    const typedMeanwhile = Object.entries(model.value).filter(([name, value]) => value !== before[name]);
    show({ ...model.value, ...stored, ...Object.fromEntries(typedMeanwhile) }, true);
    if (typedMeanwhile.length) from.saveSoon(model.value);
  };

  const model: FormModel = {
    initial: copy(initial),
    value: copy(initial ?? {}),
    listeners: new Set(),
    set(value) {
      const before = model.value;
      if (copy(value, before) === before) return;
      show(value);
      (draft ??= openDraft?.())?.saveSoon(model.value);
    },
    reset() {
      round++;
      draft?.remove();
      show(model.initial ?? {});
    },
    keepDraft(client, name) {
      if (draft) return;
      openDraft = () => createDraft(client, name);
      void restore((draft = openDraft()));
    },
    dropDraft(submitted) {
      round++;
      if (submitted === model.value) draft?.remove();
    },
    flush: () => draft?.flush(),
    signOut() {
      round++;
      // With no identity, the next user would be shown it.
      if (draft?.owner === undefined) draft?.remove();
      draft = void draft?.flush();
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
  state.levels.push(listeningLevel((_keys, { clears }) => clears && signOut()));
  registries.set(state, registry);
  return registry;
};

/** The current user's form of this id. The first hook to bring an initial value sets it. */
export const sharedForm = (client: Client, id: string | number, initial?: Fields): FormModel => {
  const { shared } = formsOf(client);
  const key = JSON.stringify([ownerOf(client), id]);
  const form = shared.get(key) ?? createFormModel(initial);
  shared.set(key, form);
  if (initial && !form.initial)
    Object.assign(form, { initial: copy(initial), value: copy({ ...initial, ...form.value }) });
  return form;
};
