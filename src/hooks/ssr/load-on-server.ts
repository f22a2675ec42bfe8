import { ignore } from '../../core/values/callbacks.ts';
import { isEqual } from '../../core/values/copy.ts';
import type { Fields } from '../../core/values/kinds.ts';
import type { Connection } from '../controller/connect.ts';
import type { Controller, ControllerFactory } from '../controller/controller.ts';
import type { SendEvent, SendOptions } from '../types.ts';

/**
 * Gives the function that has a hook show, on a server, what it would fetch on mounting. Another controller does the
 * fetching, so that no handler runs and no failure shows: the hook ends as one that the browser sets up from the same data.
 * `earlier` ends when the hooks that its inputs may come from have loaded.
 */
export const loaderFor = (
  { host, controller }: Connection,
  createController: ControllerFactory<unknown>,
): ((earlier?: Promise<void>) => Promise<void>) => {
  const options = host.options as SendOptions;
  const first = controller.getSnapshot();
  const build = (given: object): Controller<Fields> =>
    createController({ ...host, options: given, handlers: [], used: new Set(['error']) }) as Controller<Fields>;

  // The browser would send a write once more.
  const sendable = (event: SendEvent): unknown => event.method.isRead && (!options.sendable || options.sendable(event));

  /** Resolves with whether nothing has failed. */
  const scout = async (): Promise<boolean> => {
    // No page waits for retries.
    const { getSnapshot, load, actions } = build({ ...options, sendable, retry: 0 });
    if (getSnapshot().loading) await Promise.resolve((load ?? actions.send)?.()).catch(ignore);
    return getSnapshot().error === undefined;
  };

  return async earlier => {
    // Middleware may hold a send back, and a forced hook shows nothing that was fetched before.
    if (options.middleware || options.force || controller.getSnapshot().error !== undefined) return;
    const [hasGoneWell] = await Promise.all([scout(), earlier]);
    if (hasGoneWell && earlier) await scout();
    const fields = Object.entries(build(options).getSnapshot());
    const changed = fields.filter(([name, value]) => !isEqual(value, first[name]));
    if (changed.length > 0) controller.actions.update(Object.fromEntries(changed));
  };
};
