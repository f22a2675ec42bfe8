import { isObject, typeNameOf } from '../../core/values/kinds.ts';
import { MASK } from '../../credentials/mask.ts';
import { maskField, maskText } from '../model/masking.ts';
import { h, type Markup } from './dom.ts';
import { count, formatValue } from './format.ts';

/** How many more of a value's fields each request for more shows. */
const CHUNK = 50;
const PREVIEWED_FIELDS = 4;

type Field = [name: string, value: unknown];

interface Line {
  path: string;
  parent?: string;
  level: number;
  content: Markup[];
  /** Missing if there is nothing in it. */
  isOpen?: boolean;
  activate(this: void): void;
}

interface TreeState {
  id: string;
  /** For each path that is open, how many of its fields show. */
  shown: Map<string, number>;
  active: string;
}

const rawFieldsOf = (value: unknown): [unknown, unknown][] => {
  if (!isObject(value) || ArrayBuffer.isView(value)) return [];
  const type = typeNameOf(value);
  if (/^(Array|Set)$/.test(type)) return [...[...(value as unknown[])].entries()];
  return /^(Map|Headers|FormData|URLSearchParams)$/.test(type) ? [...(value as [])] : Object.entries(value);
};

/** Every value that reaches the page comes through here, and is masked. */
const toField = ([key, value]: [unknown, unknown]): Field => {
  const name = isObject(key) ? formatValue(key) : String(key);
  return [maskText(name), maskField(name, value)];
};

const valueLabel = (value: unknown): Markup => {
  if (value === MASK) return h('span.masked', { title: 'Masked' }, MASK);
  return h('span', { class: isObject(value) || value === null ? 'muted' : typeof value }, formatValue(value));
};

/** A value in one line, with the first of its fields. */
export const previewOf = (value: unknown): Markup => {
  const fields = typeNameOf(value) === 'Object' ? rawFieldsOf(value) : [];
  if (!fields.length) return valueLabel(value);
  const pairs = fields.slice(0, PREVIEWED_FIELDS).map(toField);
  const texts = pairs.map(([name, item]) => `${name}: ${formatValue(item).slice(0, 60)}`);
  return h('span.preview', {}, `{ ${texts.join(', ')}${fields.length > pairs.length ? ', …' : ''} }`);
};

const linesIn = (value: unknown, state: TreeState, parent = '', level = 1): Line[] => {
  const { shown } = state;
  const fields = rawFieldsOf(value);
  const limit = shown.get(parent) ?? CHUNK;
  const lines = fields.slice(0, limit).flatMap((field, index): Line[] => {
    const [name, item] = toField(field);
    const path = `${parent}-${index}`;
    const isOpen = rawFieldsOf(item).length ? shown.has(path) : undefined;
    const content = [h('span.field', {}, `${name}: `), isOpen ? valueLabel(item) : previewOf(item)];
    const activate = (): unknown => shown.delete(path) || (isOpen === false && shown.set(path, CHUNK));
    const line = { path, parent, level, content, isOpen, activate };
    return isOpen ? [line, ...linesIn(item, state, path, level + 1)] : [line];
  });
  if (fields.length <= limit) return lines;
  const content = [h('span.more', {}, `Show more (${count(fields.length - limit, 'left', 'left')})`)];
  const activate = (): unknown => shown.set(parent, limit + CHUNK);
  return [...lines, { path: `${parent}-${limit}`, parent, level, content, activate }];
};

const navigate = (event: KeyboardEvent, lines: Line[], index: number, state: TreeState): void => {
  const line = lines[index]!;
  const moveTo = (target?: Line): void => {
    if (!target) return;
    state.active = target.path;
    (event.currentTarget as Element).children[lines.indexOf(target)]?.scrollIntoView({ block: 'nearest' });
  };
  const action = {
    ArrowDown: () => moveTo(lines[index + 1]),
    ArrowUp: () => moveTo(lines[index - 1]),
    Home: () => moveTo(lines[0]),
    End: () => moveTo(lines.at(-1)),
    ArrowRight: line.isOpen ? () => moveTo(lines[index + 1]) : line.activate,
    ArrowLeft: line.isOpen ? line.activate : () => moveTo(lines.find(({ path }) => path === line.parent)),
    Enter: line.activate,
    ' ': line.activate,
  }[event.key];
  if (action) event.preventDefault();
  action?.();
};

let treeCount = 0;

/** Draws a value as a tree that folds. What is unfolded stays so for as long as the subject is the same. */
export type Tree = (subject: unknown, label: string, value: unknown) => Markup;

export const createTree = (): Tree => {
  const states = new Map<string, TreeState>();
  let lastSubject: unknown;

  return (subject, label, value) => {
    if (subject !== lastSubject) states.clear();
    lastSubject = subject;
    if (!states.has(label)) states.set(label, { id: `tree${++treeCount}`, shown: new Map(), active: '' });
    const state = states.get(label)!;
    const lines = linesIn(value, state);
    if (!lines.length) return h('.tree.plain', {}, valueLabel(maskField('', value)));
    const active = Math.max(
      0,
      lines.findIndex(({ path }) => path === state.active),
    );

    const draw = ({ path, level, isOpen, content, activate }: Line, index: number): Markup =>
      h(
        '.line',
        {
          role: 'treeitem',
          id: state.id + path,
          style: `--level: ${level}`,
          'aria-level': level,
          'aria-expanded': isOpen,
          'aria-selected': index === active,
          onclick() {
            state.active = path;
            activate();
          },
        },
        ...content,
      );

    return h(
      '.tree',
      {
        role: 'tree',
        tabindex: 0,
        'aria-label': label,
        'aria-activedescendant': state.id + lines[active]!.path,
        onkeydown: (event: KeyboardEvent) => navigate(event, lines, active, state),
      },
      ...lines.map(draw),
    );
  };
};
