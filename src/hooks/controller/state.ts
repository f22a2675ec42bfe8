export type Patch<Fields> = Partial<Fields> | false | undefined;

const NONE: readonly never[] = [];

/** A hook's state, published as immutable snapshots. Each binding works out which fields changed. */
export class State<Fields> {
  /** Replaced and never edited, and lighter than a set for the one that most states have. */
  #listeners: readonly (() => void)[] = NONE;
  readonly #derive: (() => Partial<Fields>) | undefined;
  #snapshot = {} as Fields;

  /** `derive` gives the fields that follow from other things, and has the last word. */
  constructor(derive?: () => Partial<Fields>) {
    this.#derive = derive;
  }

  get current(): Fields {
    return this.#snapshot;
  }

  /** Applies the patches in order. */
  set(...patches: Patch<Fields>[]): void {
    const next = { ...this.#snapshot } as Fields & object;
    for (const patch of patches) if (patch) Object.assign(next, patch);
    this.#snapshot = Object.assign(next, this.#derive?.());
    for (const listener of this.#listeners) if (this.#listeners.includes(listener)) listener();
  }

  subscribe(listener: () => void): () => void {
    this.#listeners = this.#listeners.concat(listener);
    return () => void (this.#listeners = this.#listeners.filter(other => other !== listener));
  }
}
