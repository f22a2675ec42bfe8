import type { Inspector } from '../model/inspector.ts';
import { createCacheTab } from './cache-tab.ts';
import { h, patch, type Child, type Markup } from './dom.ts';
import { logo, networkSwitch, tabList } from './header.ts';
import { createInvalidationTab } from './invalidation-tab.ts';
import { badge, iconButton } from './parts.ts';
import { createPendingTab } from './pending-tab.ts';
import { createRequestsTab } from './requests-tab.ts';
import { resizer } from './resizer.ts';
import { CONTENT_STYLES } from './styles/content.ts';
import { FRAME_STYLES } from './styles/frame.ts';
import { TABLE_STYLES } from './styles/table.ts';

/** In ms. Changes that come closer together than this are drawn together. */
const AFTER_CHANGE = 50;
/** In ms. Nothing announces the passing of time, an edit to the cache or a hook's unmounting. */
const WHILE_QUIET = 300;
/** In percent of the window's height. */
const FIRST_HEIGHT = { wide: 38, narrow: 55 };
const CHEVRON = 'M3.5 6l4.5 4.5L12.5 6';

export interface Panel {
  open(): void;
  remove(): void;
}

const createHost = (): { host: HTMLElement; frame: HTMLElement } => {
  const host = document.createElement('reqwell-devtools');
  const root = host.attachShadow({ mode: 'open' });
  // A Content Security Policy may forbid a style element. A test's DOM has no such sheets, and needs no styles.
  if (root.adoptedStyleSheets) {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(FRAME_STYLES + TABLE_STYLES + CONTENT_STYLES);
    root.adoptedStyleSheets = [sheet];
  }
  // Beside the body, which an app may hydrate, replace or take a snapshot of.
  document.documentElement.append(host);
  return { host, frame: root.appendChild(document.createElement('div')) };
};

/** When what had the focus is gone, as a removed write's button is, the keyboard goes on from within the panel. */
const keepingFocus = (frame: HTMLElement, change: () => void): void => {
  const focused = (frame.getRootNode() as ShadowRoot).activeElement;
  change();
  if (focused && !focused.isConnected) frame.querySelector<HTMLElement>('.launcher, [aria-selected=true]')?.focus();
};

export const mountPanel = (inspector: Inspector): Panel => {
  const { host, frame } = createHost();
  const { network } = inspector;
  const tabs = [createRequestsTab, createCacheTab, createInvalidationTab, createPendingTab].map(create =>
    create(inspector),
  );
  let current = tabs[0]!;
  let height = FIRST_HEIGHT[innerWidth > 720 ? 'wide' : 'narrow'];
  let isOpen = false;
  let isDrawing = false;
  let isChanged = false;
  let timer: ReturnType<typeof setTimeout> | undefined;

  const toggle = (): unknown => (isOpen = !isOpen);

  const onkeydown = (event: KeyboardEvent): void => {
    // To the app's shortcuts, a key typed in a field of a shadow root does not seem to come from a field.
    event.stopPropagation();
    if (event.key === 'Escape') toggle();
  };

  const launcher = (): Markup =>
    h(
      'button.launcher',
      { 'aria-label': 'Open the Reqwell inspector', title: 'Open the Reqwell inspector', onclick: toggle },
      logo(),
      network.condition !== 'normal' && badge(network.condition),
    );

  const drawer = (): Child[] => [
    // Lets the end of the page scroll clear of the panel.
    h('', { style: `height: ${height}vh` }),
    h(
      'aside.panel',
      { 'aria-label': 'Reqwell inspector', style: `height: ${height}vh`, onkeydown },
      resizer(height, next => (height = next)),
      h(
        'header.masthead',
        {},
        h('span.brand', {}, logo(), h('span', {}, 'Reqwell')),
        tabList(tabs, current, tab => (current = tab)),
        h('span.caption', { 'aria-hidden': true }, 'Network'),
        networkSwitch(network),
        iconButton('Close the inspector', toggle, CHEVRON),
      ),
      h('.view', { key: current, role: 'tabpanel', 'aria-label': current.title }, current.render()),
    ),
  ];

  const draw = (): void => {
    // Removing the element that has the focus fires its listeners in mid-patch.
    if (isDrawing) return;
    clearTimeout(timer);
    isChanged = false;
    isDrawing = true;
    try {
      keepingFocus(frame, () => patch(frame, isOpen ? drawer() : [launcher()], draw));
    } finally {
      isDrawing = false;
    }
    // Without layout this is a test's DOM, where an endless timer would hang `runAllTimers`.
    if (isOpen && frame.offsetHeight) timer = setTimeout(draw, WHILE_QUIET);
  };

  inspector.onChange = () => {
    if (!isOpen || isChanged) return;
    isChanged = true;
    clearTimeout(timer);
    timer = setTimeout(draw, AFTER_CHANGE);
  };
  draw();

  return {
    open() {
      isOpen = true;
      draw();
    },
    remove() {
      isOpen = false;
      clearTimeout(timer);
      host.remove();
    },
  };
};
