import { openInbox } from '../handover/browser.ts';
import { readPage } from '../handover/page.ts';
import { Parcel } from './parcel.ts';

/**
 * Brings what `prefetch` has loaded into the browser's cache. Export it from `src/hooks.ts`.
 *
 * @example
 * export { transport } from 'reqwell/sveltekit/browser';
 */
export const transport = {
  reqwell: {
    encode: (value: unknown): false | [string, string] => value instanceof Parcel && [value.text, value.path],
    decode([text, path]: [string, string]): Parcel {
      const page = typeof window !== 'undefined' && readPage(text);
      // In a navigation, the address changes only after the data has come.
      if (page) openInbox().takePage(page, path === location.pathname);
      return new Parcel(text, path);
    },
  },
};

/**
 * Has every page hear of writes on the server. Export it from `src/hooks.client.ts`.
 *
 * @example
 * export { init } from 'reqwell/sveltekit/browser';
 */
export const init = (): void => openInbox().collectNews();
