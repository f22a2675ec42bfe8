import { pathOf, type Identity } from '../model/identify.ts';
import { h, type Child, type Markup, type Props } from './dom.ts';

/** One tab of the panel. It keeps its own selection and search while another is shown. */
export interface Tab {
  title: string;
  /** The number beside its title. */
  total(): number;
  render(): Markup;
}

const CROSS = 'M4 4l8 8M12 4l-8 8';

export const iconButton = (label: string, onclick: (event: Event) => unknown, path = CROSS): Markup =>
  h(
    'button.icon',
    { 'aria-label': label, title: label, onclick },
    h('svg', { viewBox: '0 0 16 16', 'aria-hidden': true }, h('path', { d: path })),
  );

export const button = (label: string, onclick: (event: Event) => unknown, props?: Props): Markup =>
  h('button.button', { onclick, ...props }, label);

/** Its colour comes from its word. */
export const badge = (word: string): Markup => h('span.badge', { 'data-tone': word }, word);

export const requestLabel = ({ verb, address, name }: Identity): Markup =>
  h(
    'span.request',
    { title: address },
    h('span.verb', {}, verb),
    h('span.address', {}, pathOf(address)),
    !!name && h('span.name', {}, name),
  );

export const emptyState = (title: string, hint: string): Markup =>
  h('.empty', {}, h('strong', {}, title), h('p', {}, hint));

export const section = (title: string, ...children: Child[]): Markup =>
  h('section', { 'aria-label': title }, h('h3', {}, title), ...children);

/** Those without a value are left out. */
export const facts = (values: Record<string, Child>): Markup =>
  h(
    'dl.facts',
    {},
    ...Object.entries(values).flatMap(([term, value]) =>
      value === undefined || value === false ? [] : [h('dt', {}, term), h('dd', {}, value)],
    ),
  );

/** Moves the focus once the redraw that follows this event has made its target. */
export const focusNext = ({ currentTarget }: Event, selector: string): void => {
  const root = (currentTarget as Element).getRootNode() as ShadowRoot;
  queueMicrotask(() => root.querySelector<HTMLElement>(selector)?.focus());
};

export const details = (label: string, subject: Identity, close: () => void, ...children: Child[]): Markup => {
  const dismiss = (event: Event): void => {
    close();
    focusNext(event, '[role=listbox]');
  };
  const onkeydown = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape') return;
    event.stopPropagation();
    dismiss(event);
  };
  return h(
    'section.details',
    { 'aria-label': label, onkeydown },
    h('header', {}, requestLabel(subject), iconButton('Close details', dismiss)),
    h('.scroll', {}, ...children),
  );
};

/** A list under its toolbar, beside the details of what is selected in it. */
export const splitView = (name: string, toolbar: Child[], list: Markup, selection: Child): Markup =>
  h('.split', { class: name }, h('.main', {}, h('.toolbar', {}, ...toolbar), list), selection);

export interface Search {
  render(label: string): Markup;
  /** The items that have every word of the search somewhere in their text. */
  filter<Item>(items: Item[], textOf: (item: Item) => unknown[]): Item[];
}

export const createSearch = (): Search => {
  let value = '';
  const oninput = ({ target }: Event): unknown => (value = (target as HTMLInputElement).value);
  return {
    render: label =>
      h('input.search', {
        type: 'search',
        'aria-label': label,
        placeholder: label,
        spellcheck: 'false',
        value,
        oninput,
      }),
    filter(items, textOf) {
      const words = value.toLowerCase().match(/\S+/g);
      if (!words) return items;
      return items.filter(item => {
        const text = textOf(item).join(' ').toLowerCase();
        return words.every(word => text.includes(word));
      });
    },
  };
};
