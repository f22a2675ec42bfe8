import { createElement } from 'react';
import { createRoot } from 'react-dom/client';

export * from 'reqwell';
export * from 'reqwell/api';
export * as alovaHooks from 'reqwell/client';
export * from 'reqwell/devtools';
export { default as alovaFetch } from 'reqwell/fetch';
export * from 'reqwell/offline';
export * from 'reqwell/plugins';
export * as react from 'reqwell/react';
export * as solid from 'reqwell/solid';
export * from 'reqwell/storage';
export * as svelte from 'reqwell/svelte';
export * as vue from 'reqwell/vue';
export { adapterXhr } from 'reqwell/xhr';

/** Mounts a React component that draws nothing, and so needs no document. `current` is what its hook last gave. */
export const renderHook = useHook => {
  const result = {};
  const Probe = () => ((result.current = useHook()), null);
  const ownerDocument = { addEventListener() {}, defaultView: { HTMLIFrameElement: class {}, document: {} } };
  createRoot({ nodeType: 1, tagName: 'div', addEventListener() {}, ownerDocument }).render(createElement(Probe));
  return result;
};
