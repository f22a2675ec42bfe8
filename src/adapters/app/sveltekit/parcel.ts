/** What `prefetch` has loaded. SvelteKit can serialize it only once `transport` is exported from `src/hooks.ts`. */
export class Parcel {
  /** @internal */
  readonly text: string;
  /** @internal That of the page that it was loaded for. */
  readonly path: string;

  /** @internal */
  constructor(text: string, path: string) {
    this.text = text;
    this.path = path;
  }
}
