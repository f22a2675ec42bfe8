import type { Edge } from '../model/graph.ts';
import type { Send } from '../model/history.ts';
import type { Inspector } from '../model/inspector.ts';
import { h, type Markup } from './dom.ts';
import { count, formatClock } from './format.ts';
import { emptyState, requestLabel, section, type Tab } from './parts.ts';

const REFETCHES_SHOWN = 50;

type Side = 'write' | 'read';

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

const refetchItem = (send: Send): Markup =>
  h('li', {}, requestLabel(send), h('time', {}, formatClock(send.date)), h('p', {}, send.reason!.text));

export const createInvalidationTab = ({ graph, history }: Inspector): Tab => {
  /** The node under the pointer or the focus, whose edges stand out. */
  let pointed: { side: Side; title: string } | undefined;

  const isDimmed = (edge: Edge): boolean => !!pointed && edge[pointed.side] !== pointed.title;
  const refetches = (): Send[] => history.filter(({ reason }) => reason?.isRefetch);

  const drawGraph = (edges: Edge[]): Markup => {
    const rows = layOut(edges);
    const height = Math.max(...rows.write.values(), ...rows.read.values()) + 1;

    const curve = (edge: Edge): Markup => {
      const [from, to] = [rows.write.get(edge.write)! + 0.5, rows.read.get(edge.read)! + 0.5];
      const classes = [edge.count ? 'fired' : 'declared', isDimmed(edge) ? 'dimmed' : ''];
      return h('path', { class: classes.join(' '), d: `M0 ${from}C.5 ${from} .5 ${to} 1 ${to}` });
    };

    const node = (side: Side, title: string, row: number): Markup => {
      const own = edges.filter(edge => edge[side] === title);
      const times = timesOf(own);
      const others = own.map(edge => (side === 'write' ? edge.read : edge.write)).join(', ');
      const description = `${title} ${side === 'write' ? 'invalidates' : 'is invalidated by'} ${others}`;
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
      h('span.muted', {}, 'invalidate'),
      h('span.muted', {}, 'Reads'),
      column('write'),
      h('svg', { viewBox: `0 0 1 ${height}`, preserveAspectRatio: 'none', 'aria-hidden': true }, ...edges.map(curve)),
      column('read'),
    );
  };

  return {
    title: 'Invalidation',
    total: () => refetches().length,
    render() {
      const edges = graph.edges();
      const latest = refetches().slice(-REFETCHES_SHOWN).toReversed();
      return h(
        '.columns',
        { class: 'invalidation' },
        section(
          'Which writes invalidate which reads',
          edges.length
            ? h('.scroll', {}, drawGraph(edges), h('p.legend', {}, 'A dashed line is declared, and has not fired yet.'))
            : emptyState('No links yet', 'Give a read a hitSource, and the writes that it names are drawn here.'),
        ),
        section(
          'Why each refetch happened',
          latest.length
            ? h('ol.scroll.refetches', { tabindex: 0 }, ...latest.map(refetchItem))
            : emptyState('No refetches yet', 'When a read goes to the network again, its cause is listed here.'),
        ),
      );
    },
  };
};
