import { LabelIndex } from './label-index.ts';
import type { Label } from './labels.ts';
import { isForAll, type Selection } from './selection.ts';

/** Past this many keys the log starts again. */
const MOST_KEYS = 2000;

/** What the HTTP cache holds for one key. A request that began before an invalidation keeps the replaced record. */
interface Copy {
  /** If so, every variant but the one answered since is out of date. */
  wasInvalidated?: boolean;
  /** That of the last answer. Missing until there is one that no invalidation has outdated. */
  variant?: string;
}

/** A read as it leaves. */
export interface Read {
  key: string;
  labels: readonly Label[];
  url: string;
  /** Its user and its variant, as a text to compare. */
  variant: string;
}

/**
 * The browser's HTTP cache is a level that nothing can be removed from. So this notes which of its answers
 * are out of date, also for the keys that have left memory, and their next request goes past it.
 */
export class HttpCacheLog {
  readonly #copies = new Map<string, Copy>();
  /** The HTTP cache goes by the URL alone, so this says whose answer it has for each. */
  readonly #variantByUrl = new Map<string, string>();
  #index = new LabelIndex<string>();
  /** Whether a key that is not in the log may have been invalidated. */
  #hasGaps = false;

  hasKind(kind: string): boolean {
    return this.#index.hasKind(kind);
  }

  /** How a read has to treat the HTTP cache, if not in the usual way. */
  modeFor({ key, labels, url, variant }: Read): 'no-cache' | 'reload' | undefined {
    if ((this.#variantByUrl.get(url) ?? variant) !== variant) return 'reload';
    const known = this.#copies.get(key);
    if (known?.variant === variant) return undefined;
    // Not a question to the server, whose `Last-Modified` misses a change within the same second.
    if (known?.wasInvalidated) return 'reload';
    // What has a label may have been invalidated by an earlier page, or by another tab.
    return labels.length > 0 || this.#hasGaps ? 'no-cache' : undefined;
  }

  /** Notes that a read leaves. Returns a function for when it is answered. */
  begin({ key, labels, url, variant }: Read): () => void {
    const copy = this.#copies.get(key) ?? this.#put(key, {});
    this.label(key, labels);
    return () => {
      copy.variant = variant;
      if (this.#variantByUrl.size >= MOST_KEYS) this.#variantByUrl.clear();
      this.#variantByUrl.set(url, variant);
    };
  }

  label(key: string, labels: Iterable<Label>): void {
    if (this.#copies.has(key)) for (const label of labels) this.#index.add(label, key);
  }

  outdate(keys: string[], selection: Selection): void {
    this.#hasGaps ||= isForAll(selection);
    const others = [...(isForAll(selection) ? this.#copies.keys() : this.#index.select(selection))];
    const unspared = others.filter(key => !selection.causes?.includes(key));
    for (const key of [...keys, ...unspared]) this.#put(key, { wasInvalidated: true });
  }

  #put(key: string, copy: Copy): Copy {
    if (this.#copies.size >= MOST_KEYS) {
      this.#copies.clear();
      this.#index = new LabelIndex();
      this.#hasGaps = true;
    }
    this.#copies.set(key, copy);
    return copy;
  }
}
