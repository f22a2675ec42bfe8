// What Solid's compiler would make of the same components in JSX.
import { createComponent } from 'solid-js';
import { insert, render } from 'solid-js/web';

const createNode = (tag, content) => {
  const node = document.createElement(tag);
  insert(node, content);
  return node;
};

export const defineLeaf =
  (useData, view) =>
  ({ input, slot }) => {
    const data = useData(input);
    return createNode('p', () => view(data(), slot));
  };

/** A function, since a component must be created under its root and its provider. */
export const element = (type, props, children) => () =>
  children
    ? createNode(
        type,
        children.map(create => create()),
      )
    : createComponent(type, props);

export const mount = (tree, container, { provide }) => ({
  unmount: render(provide ? () => provide(tree) : tree, container),
});
