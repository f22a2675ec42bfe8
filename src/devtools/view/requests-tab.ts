import { durationOf, marksOf, type Attempt, type Send, type Span } from '../model/history.ts';
import type { Inspector } from '../model/inspector.ts';
import { h, type Child, type Markup } from './dom.ts';
import { count, formatClock, formatDuration } from './format.ts';
import { createList } from './list.ts';
import {
  badge,
  button,
  createSearch,
  details,
  emptyState,
  facts,
  requestLabel,
  section,
  splitView,
  type Tab,
} from './parts.ts';
import { createTimeScale } from './time-scale.ts';
import { createTree } from './tree.ts';

const SERVED = { L1: 'Answered by L1', L2: 'Restored from L2', shared: 'Joined a request in flight', network: '' };

const HEADINGS = [
  h('span.request', {}, 'Request'),
  h('span.marks', {}, 'Source'),
  h('span.status', {}, 'Status'),
  h('span.time', {}, 'Time'),
  h('span.why', {}, 'Why'),
  h('span.axis', { title: 'Idle gaps are shortened' }, 'Timeline'),
];

const whyOf = ({ reason, source, hits }: Send): string =>
  reason?.text ?? (hits ? `Invalidated ${count(hits, 'entry', 'entries')}` : source ? SERVED[source] : '');

const badgesOf = (send: Send): Markup => {
  const marks = marksOf(send);
  return h('span.marks', {}, ...(marks.length ? marks : ['waiting']).map(badge));
};

const trackOf = (send: Send, place: (time: number) => number, now: number): Markup => {
  const bar = ({ start, end = now }: Span, tone = 'waiting', kind = ''): Markup => {
    const style = `--from: ${place(start).toFixed(4)}; --to: ${place(end).toFixed(4)}`;
    return h('span.bar', { class: kind, 'data-tone': tone, style });
  };
  const { attempts, outcome, source } = send;
  const tone = outcome === 'aborted' || outcome === 'failed' ? outcome : source;
  return h(
    'span.track',
    { class: !outcome && 'running' },
    bar(send, tone, attempts.length ? 'whole' : ''),
    ...attempts.map(attempt => bar(attempt, attempt.hasFailed ? 'failed' : tone)),
  );
};

const cellsFor = (visible: Send[]): ((send: Send) => Child[]) => {
  const now = performance.now();
  const place = createTimeScale(visible, now);
  return send => [
    requestLabel(send),
    badgesOf(send),
    h('span.status', { class: send.outcome === 'failed' && 'danger' }, send.status ?? (send.outcome ? '–' : '…')),
    h('span.time', {}, formatDuration(durationOf(send))),
    h('span.why', { class: send.reason?.isRefetch && 'strong' }, whyOf(send)),
    trackOf(send, place, now),
  ];
};

const describeAttempt = (attempt: Attempt): string =>
  `${attempt.status ?? (attempt.end ? 'no response' : 'running')} in ${formatDuration(durationOf(attempt))}`;

export const createRequestsTab = ({ history, patches }: Inspector): Tab => {
  const list = createList<Send>('Requests', send => send);
  const search = createSearch();
  const tree = createTree();

  const detailsOf = (send: Send): Markup => {
    const { request, response, attempts, problem } = send;
    const part = (title: string, value: unknown): Child =>
      value !== undefined && section(title, tree(send, title, value));
    return details(
      'Request details',
      send,
      list.deselect,
      !!problem && send.outcome === 'failed' && h('p.problem', {}, problem),
      facts({
        Source: badgesOf(send),
        Why: whyOf(send) || undefined,
        Address: send.address,
        Status: send.status,
        Time: `${formatDuration(durationOf(send))}, from ${formatClock(send.date)}`,
        Attempts: attempts.length > 1 && attempts.map(describeAttempt).join(', then '),
      }),
      part('Response', response.body),
      part('Request body', request.body),
      part('Request headers', Object.keys(request.headers).length ? request.headers : undefined),
      part('Response headers', response.headers),
    );
  };

  return {
    title: 'Requests',
    total: () => history.length,
    render() {
      const items = search
        .filter(history, send => [send.verb, send.address, send.name, send.status, ...marksOf(send), whyOf(send)])
        .toReversed();
      const selected = list.selectedIn(history);
      const answered = history.filter(({ source }) => source);
      const saved = answered.filter(({ source }) => source !== 'network').length;
      const empty = history.length
        ? emptyState('No request matches', 'Search by name, address, status or source.')
        : emptyState('No requests yet', 'Each one appears here as it is sent, the newest first.');
      const toolbar = [
        search.render('Search requests'),
        h('span.summary', {}, !!answered.length && `${saved} of ${answered.length} needed no request of their own`),
        button('Clear', () => {
          history.splice(0);
          patches.splice(0);
        }),
      ];
      return splitView(
        'requests',
        toolbar,
        list.render({ items, headings: HEADINGS, cellsFor, empty }),
        selected && detailsOf(selected),
      );
    },
  };
};
