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

  /** An item comes once for each of its labels that is selected. */
  select({ labels, scan }: Selection): Item[] {
    const scanned = scan ? [...(this.#byKind[scan.kind]?.keys() ?? [])].filter(scan.matches) : [];
    return [...labels, ...scanned].flatMap(label => [...(this.#byKind[kindOf(label)]?.get(label) ?? [])]);
  }
}
