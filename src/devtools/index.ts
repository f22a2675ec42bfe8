import type { Client } from '../core/send/client-types.ts';
import type { Plugin } from '../core/send/plugin.ts';
import { createInspector, type Inspector } from './model/inspector.ts';
import { createRecorder } from './model/recorder.ts';
import { watchClient, type Watch } from './model/watch.ts';
import { mountPanel, type Panel } from './view/panel.ts';

export interface DevtoolsOptions {
  /** Whether the panel starts open, and not as a button in the corner. Default: false. */
  open?: boolean;
}

export interface Devtools extends Plugin {
  /** Stops inspecting this plugin's clients, for good. The panel leaves the page with the last plugin. */
  remove(this: void): void;
}

/** The page's one panel, and the plugins that keep it there. */
let shared: { inspector: Inspector; panel: Panel; users: Set<Devtools> } | undefined;

const join = (user: Devtools): NonNullable<typeof shared> => {
  if (!shared) {
    const inspector = createInspector();
    shared = { inspector, panel: mountPanel(inspector), users: new Set() };
  }
  shared.users.add(user);
  return shared;
};

const leave = (user: Devtools): void => {
  if (!shared?.users.delete(user)) return;
  const { inspector, panel, users } = shared;
  inspector.forget(user);
  if (users.size) return;
  shared = undefined;
  panel.remove();
  inspector.stop();
};

/**
 * Adds a panel to the page that shows a client's requests, cache and queue. Without a document it does nothing.
 *
 * @example
 * const client = createClient({ plugins: import.meta.env.DEV ? [devtools()] : [] });
 */
export const devtools = ({ open = false }: DevtoolsOptions = {}): Devtools => {
  if (typeof open !== 'boolean') throw new TypeError(`devtools: open must be true or false, not ${open}.`);
  if (typeof document === 'undefined') return { name: 'devtools', remove() {} };
  let isRemoved = false;

  const watchOf = (client: Client): Watch | undefined => {
    if (isRemoved) return undefined;
    const isNew = !shared?.users.has(plugin);
    const { inspector, panel } = join(plugin);
    const watch = inspector.watches.get(client) ?? watchClient(inspector, client, plugin);
    if (isNew && open) panel.open();
    return watch;
  };

  const plugin: Devtools = {
    name: 'devtools',
    setup: watchOf,
    ...createRecorder(watchOf),
    remove() {
      isRemoved = true;
      leave(plugin);
    },
  };
  return plugin;
};
