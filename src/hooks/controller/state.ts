export type Patch<Fields> = Partial<Fields> | false | undefined;

/** A hook's state, published as immutable snapshots. Each binding works out which fields changed. */
export class State<Fields> {
  readonly #listeners = new Set<() => void>();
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
    this.#snapshot = Object.assign({}, this.#snapshot, ...patches, this.#derive?.());
    for (const listener of this.#listeners) listener();
  }

  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }
}
