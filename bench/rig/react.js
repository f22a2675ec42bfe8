import { createElement } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';

/** A component that calls a library's hook with its `input`, and shows the text that `view` makes of the data. */
export const defineLeaf =
  (useData, view) =>
  ({ input, slot }) =>
    createElement('p', null, view(useData(input), slot));

export const element = (type, props, children = []) => createElement(type, props, ...children);

export const mount = (tree, container, { provide }) => {
  const root = createRoot(container);
  const render = next => flushSync(() => root.render(provide ? provide(next) : next));
  render(tree);
  return { render, unmount: () => root.unmount() };
};
