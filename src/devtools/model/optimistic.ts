import { overlayOf } from '../../core/cache/overlay.ts';
import { isPlain } from '../../core/copy.ts';
import { isCredentialName } from '../../core/mask.ts';
import type { Method } from '../../core/method.ts';
import type { Plugin } from '../../core/plugin.ts';
import type { Send } from './history.ts';
import type { Inspector } from './inspector.ts';
import { maskField } from './masking.ts';

const DIFFERENCES_SHOWN = 6;

/** One value that the layers have changed. Both sides are masked. */
export interface Difference {
  path: string;
  before: unknown;
  after: unknown;
}

const traced = /* @__PURE__ */ new WeakSet<Plugin>();
const claims = /* @__PURE__ */ new WeakMap<Method, () => void>();

const claimNewLayers = (inspector: Inspector, send: Send): void => {
  for (const { state } of inspector.activeWatches()) {
    for (const entry of state.entries.values()) {
      for (const layer of overlayOf(entry)?.layers ?? [])
        if (!inspector.authors.has(layer)) inspector.authors.set(layer, send);
    }
  }
};

/** A layer does not know its write. The only time to tell is just after the write's plugin has added it. */
export const traceLayers = (write: Method, send: Send, inspector: Inspector): void => {
  for (const plugin of write.config.plugins) {
    if (plugin.name !== 'optimistic') continue;
    claims.set(write, () => claimNewLayers(inspector, send));
    if (traced.has(plugin)) continue;
    traced.add(plugin);
    const { onRequest } = plugin;
    plugin.onRequest = method => {
      const result = onRequest?.call(plugin, method);
      claims.get(method)?.();
      return result;
    };
  }
};

/** The first few places in which two values differ. What did not change has kept its identity, and costs nothing. */
export const differencesBetween = (confirmed: unknown, shown: unknown): Difference[] => {
  const found: Difference[] = [];
  const compare = (before: unknown, after: unknown, name: string, path: string): void => {
    if (Object.is(before, after) || found.length === DIFFERENCES_SHOWN) return;
    const isList = Array.isArray(before) && Array.isArray(after);
    if (isCredentialName(name) || !(isList || (isPlain(before) && isPlain(after)))) {
      found.push({ path, before: maskField(name, before), after: maskField(name, after) });
      return;
    }
    const [earlier, later] = [before, after] as [Record<string, unknown>, Record<string, unknown>];
    for (const field of Object.keys({ ...earlier, ...later }))
      compare(earlier[field], later[field], field, isList ? `${path}[${field}]` : `${path}.${field}`);
  };
  compare(confirmed, shown, '', 'data');
  return found;
};
