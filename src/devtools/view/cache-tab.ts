import { createDraft, type Draft } from '../model/draft.ts';
import {
  canRefetch,
  freshnessOf,
  hooksWatching,
  invalidateEntry,
  listEntries,
  refetchEntry,
  setEntryData,
  sizeOf,
  type Listing,
} from '../model/entries.ts';
import type { Inspector } from '../model/inspector.ts';
import { maskKey } from '../model/masking.ts';
import { h, type Child, type Markup } from './dom.ts';
import { count, formatSize, formatTimeLeft } from './format.ts';
import { createList } from './list.ts';
import {
  badge,
  button,
  createSearch,
  details,
  emptyState,
  facts,
  focusNext,
  requestLabel,
  section,
  splitView,
  type Tab,
} from './parts.ts';
import { createTree } from './tree.ts';

const HEADINGS = [
  h('span.request', {}, 'Entry'),
  h('span.marks', {}, 'State'),
  h('span.left', {}, 'Time left'),
  h('span.size', {}, 'Size'),
  h('span.hooks', {}, 'Watched by'),
];

interface Edit {
  id: string;
  draft: Draft;
  text: string;
  problem?: string;
}

const cellsOf = (listing: Listing): Child[] => {
  const { entry } = listing;
  const hooks = hooksWatching(entry);
  return [
    requestLabel(listing),
    h('span.marks', {}, badge(freshnessOf(entry))),
    h('span.left', {}, formatTimeLeft(entry.shown.status === 'cached' ? entry.shown.expiresAt : undefined)),
    h('span.size', {}, formatSize(sizeOf(entry))),
    h('span.hooks', { class: hooks > 0 && 'strong' }, count(hooks, 'hook')),
  ];
};

export const createCacheTab = (inspector: Inspector): Tab => {
  const list = createList<Listing>('Cache entries', ({ id }) => id);
  const search = createSearch();
  const tree = createTree();
  let edit: Edit | undefined;

  const startEdit = (event: Event, { id, entry }: Listing): void => {
    const draft = createDraft(entry.confirmed.data ?? null);
    edit = { id, draft, text: draft.text };
    focusNext(event, 'textarea');
  };

  const endEdit = (event: Event): void => {
    edit = undefined;
    focusNext(event, '.edit');
  };

  const editorOf = (listing: Listing, current: Edit): Markup => {
    const save = (event: Event): void => {
      try {
        void setEntryData(listing, current.draft.parse(current.text));
        endEdit(event);
      } catch (error) {
        current.problem = `Not saved. ${(error as Error).message}`;
      }
    };
    const onkeydown = (event: KeyboardEvent): void => {
      if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) save(event);
      if (event.key !== 'Escape') return;
      event.stopPropagation();
      endEdit(event);
    };
    return h(
      '.editor',
      { key: 'editor', onkeydown },
      h('.actions', {}, button('Save', save, { class: 'primary' }), button('Cancel', endEdit)),
      !!current.problem && h('p.problem', { role: 'alert' }, current.problem),
      h(
        'textarea',
        {
          'aria-label': 'Data as JSON',
          spellcheck: 'false',
          oninput: ({ target }: Event) => (current.text = (target as HTMLTextAreaElement).value),
        },
        current.text,
      ),
      current.draft.hasStandIns && h('p.muted', {}, 'Values that end in # and a number are kept as they were.'),
    );
  };

  const overviewOf = (listing: Listing): Child[] => {
    const { id, entry, method, watch } = listing;
    const freshness = freshnessOf(entry);
    return [
      h(
        '.actions',
        {},
        button('Refetch', () => refetchEntry(listing), { class: 'primary', disabled: !canRefetch(listing) }),
        button('Invalidate', () => invalidateEntry(listing)),
        button('Edit', event => startEdit(event, listing), { class: 'edit' }),
      ),
      facts({
        State: badge(freshness),
        Why: freshness !== 'fresh' && watch.causes.get(entry.key)?.text,
        Changed: watch.patches.get(entry.key),
        Key: maskKey(method),
      }),
      section('Data', tree(id, 'Data', entry.shown.data)),
    ];
  };

  const detailsOf = (listing: Listing): Markup =>
    details('Entry details', listing, list.deselect, ...(edit ? [editorOf(listing, edit)] : overviewOf(listing)));

  return {
    title: 'Cache',
    total: () => listEntries(inspector).length,
    render() {
      const all = listEntries(inspector);
      const items = search.filter(all, ({ verb, address, name, entry }) => [verb, address, name, freshnessOf(entry)]);
      const selected = list.selectedIn(all);
      if (edit?.id !== selected?.id) edit = undefined;
      const total = count(all.length, 'entry', 'entries');
      const empty = all.length
        ? emptyState('No entry matches', 'Search by name, address or state.')
        : emptyState('The cache is empty', 'The answer to each read is kept here, with the hooks that watch it.');
      const toolbar = [
        search.render('Search the cache'),
        h('span.summary', {}, items === all ? total : `${items.length.toLocaleString('en')} of ${total}`),
      ];
      return splitView(
        'cache',
        toolbar,
        list.render({ items, headings: HEADINGS, cellsFor: () => cellsOf, empty }),
        selected && detailsOf(selected),
      );
    },
  };
};
