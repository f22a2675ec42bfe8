// Mounted components, in any framework, and the means to wait for what they show.
import assert from 'node:assert/strict';
import { range } from './data.js';

const BRANCHES = 10;

/**
 * `textOf` turns a hook's data into a component's text.
 * Waiting is by promise, not by polling, which would count as the library's CPU time.
 */
export const createScreen = ({ framework, library }, useData, textOf) => {
  const container = document.createElement('div');
  let awaited = new Map();
  let onShown;
  let root;
  let renders = 0;

  const Leaf = framework.defineLeaf(useData, (data, slot) => {
    const text = data ? textOf(data) : '';
    renders++;
    if (awaited.get(slot) === text && awaited.delete(slot) && !awaited.size) onShown();
    return text;
  });

  // In a flat list React visits every sibling of a component that changes, which would hide the library's growth.
  const nest = nodes =>
    nodes.length === 1
      ? nodes[0]
      : nest(
          range(Math.ceil(nodes.length / BRANCHES)).map(index =>
            framework.element('div', null, nodes.slice(index * BRANCHES, (index + 1) * BRANCHES)),
          ),
        );

  const treeOf = inputs => nest(inputs.map((input, slot) => framework.element(Leaf, { input, slot })));

  return {
    renders: () => renders,
    /** Mounts one component for each input. */
    mount(inputs) {
      root = framework.mount(treeOf(inputs), container, library);
    },
    /** Renders every component from the top, as a parent's change of state does. Only React has this. */
    render: inputs => root.render(treeOf(inputs)),
    unmount() {
      root.unmount();
      root = undefined;
    },
    /** Resolves once each slot has rendered its text. Takes pairs of slot and text. */
    untilShown: texts =>
      new Promise(resolve => {
        awaited = new Map(texts);
        onShown = resolve;
      }),
    expectTexts: texts => assert.equal(container.textContent, texts.join('')),
  };
};
