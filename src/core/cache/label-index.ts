import { kindOf, type Label } from './labels.ts';
import type { Selection } from './selection.ts';

/** Finds items by their labels, at a cost that follows the items found. */
export class LabelIndex<Item> {
  readonly #byKind: Record<string, Map<Label, Set<Item>>> = {};

  add(label: Label, item: Item): void {
    const labels = (this.#byKind[kindOf(label)] ??= new Map());
    labels.set(label, (labels.get(label) ?? new Set()).add(item));
  }

  delete(label: Label, item: Item): void {
    const labels = this.#byKind[kindOf(label)];
    const items = labels?.get(label);
    items?.delete(item);
    if (items?.size === 0) labels?.delete(label);
  }

  hasKind(kind: string): boolean {
    return Boolean(this.#byKind[kind]?.size);
  }

  select({ labels, scan }: Selection): Set<Item> {
    const selected = new Set<Item>();
    const addAll = (items: Iterable<Item> = []): void => {
      for (const item of items) selected.add(item);
    };
    for (const label of labels) addAll(this.#byKind[kindOf(label)]?.get(label));
    for (const [label, items] of (scan && this.#byKind[scan.kind]) ?? []) if (scan?.matches(label)) addAll(items);
    return selected;
  }
}
