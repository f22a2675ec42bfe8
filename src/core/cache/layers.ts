import { isolate } from '../values/callbacks.ts';
import { copy } from '../values/copy.ts';
import type { Cache } from './cache.ts';
import { isValid, toContent, type Content } from './content.ts';
import { notify, type Entry, type Layered } from './entry.ts';
import { selectKeys } from './selection.ts';

/** A change that is shown before the server has made it. */
export interface Layer {
  apply(data: unknown): unknown;
  /** Whoever made it, for the inspector to name. */
  author: object;
  isAccepted?: boolean;
}

/** `uncertain`: the write failed, but the server may have acted on it. */
export type Verdict = 'accepted' | 'refused' | 'uncertain';

/** The layers over one entry's confirmed data. They last until none of their writes is pending. */
class Layers implements Layered {
  shown: Content;
  list: Layer[] = [];
  readonly #cache: Cache;
  readonly #entry: Entry;
  readonly #unpin: () => void;
  /** Whether the entry has to be fetched again once the writes have settled. */
  #isOutdated: boolean;

  constructor(cache: Cache, entry: Entry) {
    this.#cache = cache;
    this.#entry = entry;
    this.#unpin = entry.pin();
    this.shown = entry.confirmed;
    this.#isOutdated = !isValid(entry.confirmed);
  }

  add(layer: Layer): void {
    this.list.push(layer);
    this.#render();
    notify([this.#entry], 'pushed');
  }

  /** Does nothing for a layer that is gone. */
  settle(layer: Layer, verdict: Verdict): Promise<unknown> | undefined {
    const entry = this.#entry;
    if (!this.list.includes(layer)) return undefined;
    this.#isOutdated ||= verdict !== 'refused' || entry.flights.length > 0;
    layer.isAccepted = verdict === 'accepted';
    if (!layer.isAccepted) this.#remove(layer);
    if (entry.layers !== this || this.list.some(each => !each.isAccepted)) return undefined;

    // Invalid data stays on screen, so the accepted changes do until the refetch replaces them.
    this.#close(this.shown);
    const invalidated = this.#isOutdated ? this.#cache.invalidate(selectKeys([entry.key])) : undefined;
    this.#unpin();
    return invalidated;
  }

  receive(content: Content): void {
    if (content.status === 'empty') {
      this.#close(content);
      this.#unpin();
      return;
    }
    // An answer may or may not hold the pending writes, so no layer can be put on it.
    this.#isOutdated = true;
    this.#entry.confirmed = { ...this.#entry.confirmed, status: 'invalid' };
    this.shown = toContent(this.shown);
  }

  confirm(content: Content, isWhole: boolean): void {
    if (isWhole) this.list = this.list.filter(layer => !layer.isAccepted);
    this.#entry.confirmed = content;
    this.#render();
  }

  #remove(layer: Layer): void {
    this.list = this.list.filter(other => other !== layer);
    this.#render();
    notify([this.#entry], 'pushed');
  }

  #render(): void {
    const { confirmed } = this.#entry;
    let { data } = confirmed;
    // A layer may fail once an earlier one that it built on is gone.
    for (const layer of this.list) void isolate(() => (data = layer.apply(data)));
    const layered = { ...confirmed, data: copy(data, this.shown.data) };
    // Always a new object, and never invalid, which tells a read under way that it has been overtaken.
    this.shown = layered.status === 'cached' && !this.#isOutdated ? layered : toContent(layered);
  }

  #close(content: Content): void {
    this.list = [];
    this.#entry.layers = undefined;
    this.#entry.confirmed = content;
  }
}

export const layersOf = (entry: Entry): Layer[] => (entry.layers instanceof Layers ? entry.layers.list : []);

/** Shows a change over an entry's data. Returns the function that tells what became of its write. */
export const addLayer = (cache: Cache, entry: Entry, layer: Layer): ((verdict: Verdict) => unknown) => {
  const layers = entry.layers instanceof Layers ? entry.layers : new Layers(cache, entry);
  entry.layers = layers;
  layers.add(layer);
  return verdict => layers.settle(layer, verdict);
};
