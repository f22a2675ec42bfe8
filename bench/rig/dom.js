// Loaded ahead of a bundle, because libraries look for a window as they load.
import { parseHTML } from 'linkedom/worker';

const { window, document, Comment, Element, SVGElement, Text } = parseHTML('<!doctype html><html><body></body></html>');

/** Svelte calls these getters of `Node` on every kind of node. In linkedom, each kind has its own. */
class Node {
  get firstChild() {
    return this.firstChild;
  }
  get nextSibling() {
    return this.nextSibling;
  }
}

Object.assign(globalThis, { window, document, Comment, Element, Node, SVGElement, Text });
globalThis.navigator ??= window.navigator;
