/* What `reqwell` is in React Server Components. */

import { alovaPreset } from './compat/create-alova.ts';
import type { Method } from './core/send/method.ts';
import type { ClientSettings } from './core/send/options.ts';
import { createClient as createUsualClient, type Client, type ClientOptions } from './index.ts';

const NO_PROP =
  'A method cannot be passed to a client component. Make it there, and list it in a <Prefetch> above, or pass the promise of `method.send()`.';

/**
 * React takes whatever has `then` for a promise, and so would send a method that is a prop. It asks for `toJSON` first.
 * In development it also records the props of server components, and leaves alone only a promise that has settled.
 */
const NOT_A_PROMISE = {
  status: 'rejected',
  reason: /* @__PURE__ */ new TypeError('In a server component, await a method.'),
  toJSON(): never {
    throw new TypeError(NO_PROP);
  },
};

export const createClient = <Raw = Response>(options?: ClientOptions<Raw>): Client => {
  const onMethod = (method: Method): void => {
    Object.assign(method, NOT_A_PROMISE);
    (options as Partial<ClientSettings> | undefined)?.onMethod?.(method);
  };
  return createUsualClient({ ...options, onMethod } as ClientOptions<Raw>);
};

export const createAlova = /* @__PURE__ */ alovaPreset(createClient);

export * from './index.ts';
