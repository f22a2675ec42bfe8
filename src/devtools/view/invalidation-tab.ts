import type { Edge, Effect } from '../model/graph.ts';
import type { Patch, Send } from '../model/history.ts';
import type { Inspector } from '../model/inspector.ts';
import { h, type Markup } from './dom.ts';
import { count, formatClock } from './format.ts';
import { emptyState, requestLabel, section, type Tab } from './parts.ts';

const CHANGES_SHOWN = 50;

type Side = 'write' | 'read';

const VERBS: Record<Effect, Record<Side, string>> = {
  invalidation: { write: 'invalidates', read: 'is invalidated by' },
  patch: { write: 'patches', read: 'is patched by' },
};

const LEGEND = 'A dashed line is declared, and has not fired yet. A dotted one is a patch by records.';

/** The row of each node. A read sits level with the middle of its writes, where that place is free. */
const layOut = (edges: Edge[]): Record<Side, Map<string, number>> => {
  const rows = { write: new Map<string, number>(), read: new Map<string, number>() };
  let freeRow = 0;
  for (const read of new Set(edges.map(edge => edge.read))) {
    const writes = edges.filter(edge => edge.read === read).map(edge => edge.write);
    for (const write of writes) if (!rows.write.has(write)) rows.write.set(write, rows.write.size);
    const middle = writes.reduce((sum, write) => sum + rows.write.get(write)!, 0) / writes.length;
    rows.read.set(read, Math.max(middle, freeRow));
    freeRow = rows.read.get(read)! + 1;
  }
  return rows;
};

const timesOf = (edges: Edge[]): number => edges.reduce((sum, edge) => sum + edge.count, 0);

/** What a node's edges say of it, as in "invalidates a, b and patches c". */
const describe = (side: Side, edges: Edge[]): string =>
  Object.entries(VERBS)
    .flatMap(([effect, verbs]) => {
      const others = edges
        .filter(edge => edge.effect === effect)
        .map(edge => (side === 'write' ? edge.read : edge.write));
      return others.length > 0 ? `${verbs[side]} ${others.join(', ')}` : [];
    })
    .join(' and ');

const changeItem = (change: Send | Patch): Markup =>
  h('li', {}, requestLabel(change), h('time', {}, formatClock(change.date)), h('p', {}, change.reason!.text));

export const createInvalidationTab = ({ graph, history, patches }: Inspector): Tab => {
  /** The node under the pointer or the focus, whose edges stand out. */
  let pointed: { side: Side; title: string } | undefined;

  const isDimmed = (edge: Edge): boolean => !!pointed && edge[pointed.side] !== pointed.title;
  const changes = (): (Send | Patch)[] => [...history.filter(({ reason }) => reason?.isRefetch), ...patches];

  const drawGraph = (edges: Edge[]): Markup => {
    const rows = layOut(edges);
    const height = Math.max(...rows.write.values(), ...rows.read.values()) + 1;

    const curve = (edge: Edge): Markup => {
      const [from, to] = [rows.write.get(edge.write)! + 0.5, rows.read.get(edge.read)! + 0.5];
      const classes = [
        edge.count ? 'fired' : 'declared',
        edge.effect === 'patch' ? 'patch' : '',
        isDimmed(edge) ? 'dimmed' : '',
      ];
      return h('path', { class: classes.join(' '), d: `M0 ${from}C.5 ${from} .5 ${to} 1 ${to}` });
    };

    const node = (side: Side, title: string, row: number): Markup => {
      const own = edges.filter(edge => edge[side] === title);
      const times = timesOf(own);
      const description = `${title} ${describe(side, own)}`;
      const point = (): unknown => (pointed = { side, title });
      const leave = (): unknown => (pointed = undefined);
      return h(
        '.node',
        {
          class: [side, times ? 'fired' : '', own.every(isDimmed) ? 'dimmed' : ''].join(' '),
          style: `--at: ${row}`,
          role: 'img',
          tabindex: 0,
          title: description,
          'aria-label': `${description}: ${count(times, 'time')} so far`,
          onpointerenter: point,
          onfocus: point,
          onpointerleave: leave,
          onblur: leave,
        },
        h('span', {}, title),
        times > 0 && h('b', {}, `×${times}`),
      );
    };

    const column = (side: Side): Markup => h('', {}, ...[...rows[side]].map(([title, row]) => node(side, title, row)));

    return h(
      '.graph',
      { style: `--rows: ${height}` },
      h('span.muted', {}, 'Writes'),
      h('span.muted', {}, 'change'),
      h('span.muted', {}, 'Reads'),
      column('write'),
      h('svg', { viewBox: `0 0 1 ${height}`, preserveAspectRatio: 'none', 'aria-hidden': true }, ...edges.map(curve)),
      column('read'),
    );
  };

  return {
    title: 'Invalidation',
    total: () => changes().length,
    render() {
      const edges = graph.edges();
      const latest = changes()
        .toSorted((one, other) => one.start - other.start)
        .slice(-CHANGES_SHOWN)
        .toReversed();
      return h(
        '.columns',
        { class: 'invalidation' },
        section(
          'Which writes change which reads',
          edges.length
            ? h('.scroll', {}, drawGraph(edges), h('p.legend', {}, LEGEND))
            : emptyState('No links yet', 'The links that hitSource, invalidateByPath and records make are drawn here.'),
        ),
        section(
          'Why each refetch or patch happened',
          latest.length
            ? h('ol.scroll.refetches', { tabindex: 0 }, ...latest.map(changeItem))
            : emptyState(
                'No refetches yet',
                'When a read goes to the network again or is patched, its cause is listed here.',
              ),
        ),
      );
    },
  };
};
