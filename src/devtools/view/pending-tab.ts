import { layersOf } from '../../core/cache/layers.ts';
import { isolate } from '../../core/values/callbacks.ts';
import { listEntries, type Listing } from '../model/entries.ts';
import { titleOf } from '../model/identify.ts';
import type { Inspector } from '../model/inspector.ts';
import { maskField } from '../model/masking.ts';
import { differencesBetween, type Difference } from '../model/optimistic.ts';
import { listQueued, type Queued } from '../model/queue.ts';
import { h, type Child, type Markup } from './dom.ts';
import { count } from './format.ts';
import { badge, button, emptyState, requestLabel, section, type Tab } from './parts.ts';
import { previewOf } from './tree.ts';

const CARDS_SHOWN = 50;

const cards = <Item>(items: Item[], draw: (item: Item) => Markup, empty: Markup): Markup => {
  const hidden = items.length - CARDS_SHOWN;
  const rest = hidden > 0 && h('li.muted', {}, `and ${count(hidden, 'more', 'more')}`);
  return items.length ? h('ol.scroll.cards', { tabindex: 0 }, ...items.slice(0, CARDS_SHOWN).map(draw), rest) : empty;
};

const differenceLine = ({ path, before, after }: Difference): Markup =>
  h(
    'p.code',
    {},
    h('span.field', {}, `${path}: `),
    before !== undefined && h('del', {}, previewOf(before)),
    before !== undefined && after !== undefined && ' → ',
    after !== undefined && h('ins', {}, previewOf(after)),
  );

const queuedCard = (queued: Queued): Markup => {
  const { id, state, note, queue, body, stored } = queued;
  const action = (label: string, act: () => unknown): Child => button(label, () => isolate(act));
  return h(
    'li',
    { key: id },
    h('header', {}, requestLabel(queued), badge(state)),
    body !== undefined && h('p.code', {}, previewOf(maskField('', body))),
    h(
      'footer',
      {},
      h('span', { class: state === 'failed' ? 'danger' : 'muted' }, queue === 'default' ? note : `${queue}: ${note}`),
      stored && state === 'failed' && action('Retry', stored.retry),
      stored && state !== 'sending' && action('Remove', stored.remove),
    ),
  );
};

export const createPendingTab = (inspector: Inspector): Tab => {
  const overlaid = (): Listing[] => listEntries(inspector).filter(({ entry }) => entry.layers);

  const overlayCard = (listing: Listing): Markup => {
    const { confirmed, shown } = listing.entry;
    const layers = layersOf(listing.entry);
    const writes = layers
      .filter(({ isAccepted }) => !isAccepted)
      .map(layer => inspector.authors.get(layer.author))
      .map(send => (send ? titleOf(send) : 'a write'));
    return h(
      'li',
      {},
      h('header', {}, requestLabel(listing), badge('optimistic')),
      ...differencesBetween(confirmed.data, shown.data).map(differenceLine),
      h('footer', {}, h('span.muted', {}, `Waits for ${writes.join(', ')}`)),
    );
  };

  return {
    title: 'Pending',
    total: () => overlaid().length + listQueued(inspector).length,
    render: () =>
      h(
        '.columns',
        {},
        section(
          'Optimistic changes',
          cards(
            overlaid(),
            overlayCard,
            emptyState('Nothing to confirm', 'Set the network to Slow to catch a change here.'),
          ),
        ),
        section(
          'Offline queue',
          cards(
            listQueued(inspector),
            describe => queuedCard(describe()),
            emptyState('The queue is empty', 'Set the network to Offline to see silent writes wait here.'),
          ),
        ),
      ),
  };
};
