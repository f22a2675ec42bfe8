import type { Client } from '../../core/send/client-types.ts';
import { ownerOf } from '../../core/send/place.ts';
import { copy, isEqual } from '../../core/values/copy.ts';
import type { Fields } from '../../core/values/kinds.ts';
import { createDraft, type Draft, type DraftPlace } from './draft.ts';

export type FormListener = (isRestored?: boolean) => void;

/** The fields in which a form differs from an earlier one. Unchanged parts keep their identity. */
const editsSince = (earlier: Fields, form: Fields): Fields => {
  const later = copy(form, earlier);
  const names = Object.keys({ ...earlier, ...later }).filter(name => !Object.is(later[name], earlier[name]));
  return Object.fromEntries(names.map(name => [name, later[name]]));
};

/** Lays fields over a form. One that is a list stays a list, which ends with its last item that is not cleared. */
export const overlay = (form: Fields, fields: Fields): Fields => {
  const merged = { ...form, ...fields };
  if (!Array.isArray(form)) return merged;
  const items: unknown[] = Object.assign([], merged);
  return items.slice(0, items.findLastIndex(item => item !== undefined) + 1) as unknown as Fields;
};

/** A form's value, for all the hooks that show it. */
export class FormModel {
  /** The user who last typed in it, or for whom it was made. */
  owner: string | undefined;
  /** Never edited in place. */
  value: Fields;
  initial: Fields | undefined;
  /** Whether its draft is still being read. */
  isRestoring = false;
  /** Settles when it has been. */
  restored: Promise<void> | undefined;
  readonly listeners = new Set<FormListener>();
  readonly #client: Client | undefined;
  /** What `reset(values)` has put in the place of the initial form. */
  #loaded: Fields | undefined;
  /** Whether the value holds a restored draft that has not been submitted. */
  #holdsDraft = false;
  #draftPlace: DraftPlace | undefined;
  /** Missing after a sign-out, until somebody types. */
  #draft: Draft | undefined;
  /** Goes up when a draft that is still being read is no longer wanted. */
  #round = 0;

  constructor(client?: Client, initial?: Fields) {
    this.#client = client;
    this.initial = copy(initial);
    this.owner = this.#currentOwner();
    this.value = copy(initial ?? {});
  }

  /** What a visitor typed stays theirs as they sign in. */
  get isAnothers(): boolean {
    return this.owner !== undefined && this.owner !== this.#currentOwner();
  }

  get #baseline(): Fields {
    return this.#loaded ?? this.initial ?? {};
  }

  /** The first hook to bring an initial value sets it. */
  offerInitial(initial: Fields): void {
    if (this.initial) return;
    this.initial = copy(initial);
    this.value = copy(overlay(initial, this.value));
  }

  set(value: Fields): void {
    if (isEqual(value, this.value)) return;
    const { isAnothers } = this;
    const owner = this.#currentOwner();
    if (owner !== this.owner) this.#closeDraft();
    if (isAnothers) this.#loaded = undefined;
    this.owner = owner;
    // Of another user's form, only this edit stays.
    this.#show(isAnothers ? overlay(this.#baseline, editsSince(this.value, value)) : value);
    if (this.#draftPlace) this.keepDraft(this.#draftPlace);
    this.#save();
  }

  submit(): Fields {
    this.#holdsDraft = false;
    return this.value;
  }

  reset(): void {
    this.dropDraft();
    this.#show(this.#baseline);
  }

  /** Starts from other values. The first are those of a record that has loaded, which must not cost the user's draft. */
  rebase(values: Fields): void {
    const isFirst = this.#loaded === undefined;
    const isUntouched = Object.keys(editsSince(this.#baseline, this.value)).length === 0;
    this.#loaded = copy(values);
    if (this.isRestoring && (isFirst || isUntouched)) {
      this.#draft?.cancel();
      this.#show(values);
    } else if (isFirst && this.#holdsDraft) this.#show(overlay(values, this.value));
    else this.reset();
  }

  /** Keeps a draft from now on, and restores the one that is stored. */
  keepDraft(place: DraftPlace): void {
    this.#draftPlace = place;
    if (this.#client && !this.#draft) this.restored = this.#openDraft(createDraft(this.#client, this.owner, place));
  }

  dropDraft(): void {
    this.#holdsDraft = false;
    this.#round++;
    this.#draft?.remove();
  }

  flush(): void {
    this.#draft?.flush();
  }

  signOut(): void {
    this.#closeDraft();
    this.owner = undefined;
    this.#loaded = undefined;
    this.#show(this.#baseline);
  }

  #currentOwner(): string | undefined {
    return this.#client && ownerOf(this.#client.options);
  }

  #show(value: Fields, isRestored?: boolean): void {
    this.value = copy(value, this.value);
    for (const listener of this.listeners) listener(isRestored);
  }

  /** A field that is missing is written as cleared, or the baseline would fill it in again. */
  #save(draft = this.#draft): void {
    const missing = Object.keys(this.#baseline).map(name => [name, undefined]);
    draft?.saveSoon({ ...Object.fromEntries(missing), ...this.value });
  }

  async #openDraft(draft: Draft): Promise<void> {
    const round = ++this.#round;
    this.isRestoring = true;
    this.#draft = draft;
    const stored = await draft.read();
    if (this.#draft === draft || !this.#draft) this.isRestoring = false;
    if (round !== this.#round) return;
    const typed = editsSince(this.#baseline, this.value);
    this.#holdsDraft = stored !== undefined;
    if (stored) this.#show(overlay(this.value, { ...stored, ...typed }), true);
    if (Object.keys(typed).length > 0) this.#save(draft);
    // The hook may have gone while the draft was being read.
    if (this.listeners.size === 0) draft.flush();
  }

  #closeDraft(): void {
    this.#holdsDraft = false;
    this.#round++;
    // With no identity, the next user would be shown it.
    if (this.owner === undefined) this.#draft?.remove();
    this.#draft?.flush();
    this.#draft = undefined;
  }
}
