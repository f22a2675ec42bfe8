/* Views describe what they show, and `patch` changes the page to match, so focus and scroll positions outlast it. */

const SVG = 'http://www.w3.org/2000/svg';

/**
 * Attributes, listeners such as `onclick`, a `ref` that gets the element, and a `key`. An element with a key follows it
 * wherever it moves among its siblings, and never shows another's content. One without is matched by its position.
 */
export type Props = Record<string, unknown>;

export interface Markup {
  tag: string;
  props: Props;
  children: Child[];
}

/** A string only ever becomes a text node. What is false or missing keeps its place, and shows nothing. */
export type Child = Markup | string | number | false | undefined;

/** `selector` is a tag and its classes, as in `button.primary`. */
export const h = (selector: string, props: Props = {}, ...children: Child[]): Markup => {
  const [tag, ...classes] = selector.split('.');
  const names = [...classes, props.class].filter(Boolean).join(' ');
  return { tag: tag || 'div', props: { ...props, class: names || undefined }, children };
};

const drawn = /* @__PURE__ */ new WeakMap<Node, Markup>();

const setProp = (element: Element, name: string, value?: string | number | boolean): void => {
  // Through the CSSOM, which a Content Security Policy allows where it forbids the attribute.
  if (name === 'style') (element as HTMLElement).style.cssText = `${value ?? ''}`;
  else if (name === 'value' || name === 'checked') Object.assign(element, { [name]: value });
  else if (value === undefined || (value === false && !name.startsWith('aria-'))) element.removeAttribute(name);
  else element.setAttribute(name, `${value}`);
};

const update = (element: Element, markup: Markup, afterEvent: () => void): void => {
  const before = drawn.get(element)?.props ?? {};
  drawn.set(element, markup);
  for (const name in { ...before, ...markup.props }) {
    const value = markup.props[name];
    if (name.startsWith('on')) {
      const listener = (event: Event): void => {
        (value as (event: Event) => unknown)(event);
        afterEvent();
      };
      Object.assign(element, { [name]: value ? listener : null });
    } else if (name === 'ref') (value as (element: Element) => void)(element);
    else if (name !== 'key' && value !== before[name]) setProp(element, name, value as string);
  }
  patch(element, markup.children, afterEvent);
};

const isReusable = (node: Node | undefined, child: Child): node is Node => {
  const before = node && drawn.get(node);
  if (typeof child !== 'object') return !!node && !before;
  return before?.tag === child.tag && before.props.key === child.props.key;
};

const createNode = ({ ownerDocument, namespaceURI }: Element, child: Child): Node => {
  if (typeof child !== 'object') return ownerDocument.createTextNode('');
  return ownerDocument.createElementNS(child.tag === 'svg' ? SVG : namespaceURI, child.tag);
};

/** For each child, the node that showed it last time, or else a new one. */
const nodesFor = (parent: Element, children: Child[]): Map<Node, Child> => {
  const present = [...parent.childNodes];
  const byKey = new Map(present.map(node => [drawn.get(node)?.props.key, node]));
  const nodes = new Map<Node, Child>();
  children.forEach((child, index) => {
    const key = typeof child === 'object' ? child.props.key : undefined;
    const old = key === undefined ? present[index] : byKey.get(key);
    nodes.set(isReusable(old, child) && !nodes.has(old) ? old : createNode(parent, child), child);
  });
  return nodes;
};

export const patch = (parent: Element, children: Child[], afterEvent: () => void): void => {
  const nodes = nodesFor(parent, children);
  // Removals come first, so that the nodes that stay need no moving, which would cost them the focus.
  for (const node of Array.from(parent.childNodes)) if (!nodes.has(node)) node.remove();
  let next = parent.firstChild;
  for (const [node, child] of nodes) {
    const content = child === false || child === undefined ? '' : child;
    if (typeof content === 'object') update(node as Element, content, afterEvent);
    else if (node.nodeValue !== `${content}`) node.nodeValue = `${content}`;
    if (node === next) next = next.nextSibling;
    else parent.insertBefore(node, next);
  }
};
