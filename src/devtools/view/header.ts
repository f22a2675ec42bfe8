import { SLOW_DELAY, type Condition, type Network } from '../model/network.ts';
import { h, type Markup } from './dom.ts';
import { focusNext, type Tab } from './parts.ts';

const CONDITIONS: [Condition, label: string, hint: string][] = [
  ['normal', 'Normal', 'Requests go out as they are'],
  ['slow', 'Slow', `Each attempt waits ${SLOW_DELAY / 1000} s before it goes out`],
  ['failing', 'Failing', 'Each attempt gets status 500, and never reaches the server'],
  ['offline', 'Offline', 'Each attempt fails as a network error. Queues and polling pause'],
];

export const logo = (): Markup =>
  h(
    'svg.logo',
    { viewBox: '0 0 32 32', 'aria-hidden': true },
    h('rect', { width: 32, height: 32, rx: 9 }),
    h('circle', { cx: 16, cy: 16, r: 10.6, opacity: 0.4 }),
    h('circle', { cx: 16, cy: 16, r: 6.2, opacity: 0.85 }),
    h('circle', { cx: 16, cy: 16, r: 1.4, fill: '#fff' }),
  );

export const tabList = (tabs: Tab[], current: Tab, choose: (tab: Tab) => void): Markup => {
  const onkeydown = (event: KeyboardEvent): void => {
    const index = tabs.indexOf(current);
    const next = { ArrowRight: (index + 1) % tabs.length, ArrowLeft: index - 1, Home: 0, End: -1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    choose(tabs.at(next)!);
    focusNext(event, '[role=tab][aria-selected=true]');
  };
  const draw = (tab: Tab): Markup => {
    const total = tab.total();
    return h(
      'button',
      { role: 'tab', 'aria-selected': tab === current, tabindex: tab === current ? 0 : -1, onclick: () => choose(tab) },
      tab.title,
      total > 0 && h('span.total', {}, total.toLocaleString('en')),
    );
  };
  return h('.tabs', { role: 'tablist', 'aria-label': 'Views', onkeydown }, ...tabs.map(draw));
};

export const networkSwitch = (network: Network): Markup =>
  h(
    '.switch',
    { role: 'radiogroup', 'aria-label': 'Network' },
    ...CONDITIONS.map(([condition, label, title]) =>
      h(
        'label',
        { title, 'data-tone': condition },
        h('input', {
          type: 'radio',
          name: 'network',
          checked: network.condition === condition,
          onchange: () => network.set(condition),
        }),
        label,
      ),
    ),
  );
