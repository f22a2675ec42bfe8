import { createApp, h } from 'vue';

/** A component that calls a library's hook with its `input`, and shows the text that `view` makes of the data. */
export const defineLeaf = (useData, view) => ({
  props: ['input', 'slot'],
  setup({ input, slot }) {
    const data = useData(input);
    return () => h('p', view(data.value, slot));
  },
});

export const element = h;

export const mount = (tree, container, { install }) => {
  const app = createApp({ render: () => tree });
  install?.(app);
  app.mount(container);
  return { unmount: () => app.unmount() };
};
