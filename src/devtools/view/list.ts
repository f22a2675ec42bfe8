import { ignore } from '../../core/values/callbacks.ts';
import { h, type Child, type Markup } from './dom.ts';

/** Rows drawn beyond each edge, so that scrolling shows no gap. */
const OVERSCAN = 4;
/** Until a list has been measured, in px: the most that a panel is likely to show, and the lowest row. */
const UNMEASURED = { top: 0, height: 840, rowHeight: 28 };

interface ListContent<Item> {
  items: Item[];
  headings: Child[];
  /** Gets the items that are drawn, and gives the function that makes the cells of each. */
  cellsFor(visible: Item[]): (item: Item) => Child[];
  empty: Markup;
}

/** A list box that draws only the rows in view. The selection follows the arrow keys. */
export interface List<Item> {
  selectedIn(items: Item[]): Item | undefined;
  deselect(this: void): void;
  render(content: ListContent<Item>): Markup;
}

export const createList = <Item>(label: string, idOf: (item: Item) => unknown): List<Item> => {
  let selectedId: unknown;
  let element: HTMLElement | undefined;

  const isSelected = (item: Item): boolean => idOf(item) === selectedId;

  const measure = (): typeof UNMEASURED => {
    const rowHeight = element?.isConnected && element.querySelector('.row')?.clientHeight;
    return rowHeight ? { top: element!.scrollTop, height: element!.clientHeight, rowHeight } : UNMEASURED;
  };

  const reveal = (index: number): void => {
    const { top, height, rowHeight } = measure();
    element!.scrollTop = Math.min(index * rowHeight, Math.max(top, (index + 1) * rowHeight - height));
  };

  const navigate = (event: KeyboardEvent, items: Item[]): void => {
    const current = items.findIndex(isSelected);
    if (event.key === 'Escape' && current >= 0) {
      event.stopPropagation();
      return list.deselect();
    }
    const { height, rowHeight } = measure();
    const page = Math.floor(height / rowHeight);
    const steps = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, Home: -Infinity, End: Infinity };
    const step = steps[event.key as keyof typeof steps];
    if (!step) return;
    event.preventDefault();
    const index = Math.max(0, Math.min(items.length - 1, current + step));
    selectedId = idOf(items[index]!);
    reveal(index);
  };

  const list: List<Item> = {
    selectedIn: items => items.find(isSelected),
    deselect: () => (selectedId = undefined),
    render({ items, headings, cellsFor, empty }) {
      if (!items.length) return empty;
      const { top, height, rowHeight } = measure();
      const size = Math.ceil(height / rowHeight) + 2 * OVERSCAN;
      const first = Math.max(0, Math.min(Math.floor(top / rowHeight) - OVERSCAN, items.length - size));
      const visible = items.slice(first, first + size);
      const cellsOf = cellsFor(visible);
      const selected = visible.findIndex(isSelected);

      const row = (item: Item, offset: number): Markup =>
        h(
          '.row',
          {
            key: idOf(item),
            role: 'option',
            id: `row-${first + offset}`,
            'aria-selected': offset === selected,
            'aria-posinset': first + offset + 1,
            'aria-setsize': items.length,
            // Not on click: by the time that the button is up, a new request may have moved the rows.
            onmousedown: () => (selectedId = idOf(item)),
          },
          ...cellsOf(item),
        );

      return h(
        '.table',
        { key: label },
        h('.row.headings', { 'aria-hidden': true }, ...headings),
        h(
          '.scroll',
          {
            role: 'listbox',
            tabindex: 0,
            'aria-label': label,
            'aria-activedescendant': selected < 0 ? undefined : `row-${first + selected}`,
            ref: (box: HTMLElement) => (element = box),
            // As after any event, the rows are drawn again.
            onscroll: ignore,
            onkeydown: (event: KeyboardEvent) => navigate(event, items),
          },
          h('.rows', { role: 'none', style: `--first: ${first}; --total: ${items.length}` }, ...visible.map(row)),
        ),
      );
    },
  };
  return list;
};
