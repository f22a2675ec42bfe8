// Stands in for React's Testing Library in the hook suite.
import { act, render as renderInPreact } from '@testing-library/preact';

export * from '@testing-library/preact';

/** Preact cleans effects up after the next paint. React's `unmount` does not wait for that, and so neither does this. */
export const render = (...args) => {
  const view = renderInPreact(...args);
  return { ...view, unmount: () => void act(view.unmount) };
};
