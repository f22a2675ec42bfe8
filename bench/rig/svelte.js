import { flushSync, mount as mountComponent, unmount } from 'svelte';
import Root from './svelte/Root.svelte';

export const defineLeaf = (useData, view) => ({ useData, view });

/** A description, which `Root.svelte` renders. */
export const element = (type, props, children) => (children ? { children } : { ...type, ...props });

export const mount = (tree, target, { provider }) => {
  const app = mountComponent(Root, { target, props: { tree, provider } });
  flushSync();
  return { unmount: () => unmount(app) };
};
