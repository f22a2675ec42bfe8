import { atOnce } from '../core/values/callbacks.ts';
import { FUNCTION, readOptions } from '../core/values/options.ts';

export type EnvironmentEvent = 'focus' | 'visibility' | 'network';

/** What the library knows about the device. By default it is a browser's window. */
export interface Environment {
  isVisible(this: void): boolean;
  isOnline(this: void): boolean;
  /** Reports each gain of focus, and each change of the two above. Returns a function that ends it. */
  subscribe(this: void, notify: (event: EnvironmentEvent) => void): () => void;
}

const browser: Environment = {
  isVisible: () => globalThis.document?.visibilityState !== 'hidden',
  isOnline: () => globalThis.navigator?.onLine !== false,
  subscribe(notify) {
    const sources: [target: EventTarget | undefined, type: string, event: EnvironmentEvent][] = [
      [globalThis, 'focus', 'focus'],
      [globalThis, 'online', 'network'],
      [globalThis, 'offline', 'network'],
      [globalThis.document, 'visibilitychange', 'visibility'],
    ];
    const removers = sources.map(([target, type, event]) => {
      const listener = (): void => notify(event);
      target?.addEventListener?.(type, listener);
      return () => target?.removeEventListener?.(type, listener);
    });
    return () => removers.forEach(remove => remove());
  },
};

const listeners = /* @__PURE__ */ new Set<(event: EnvironmentEvent) => void>();
let current = browser;
let unsubscribe: (() => void) | undefined;

const notifyAll = (event: EnvironmentEvent): void => listeners.forEach(listener => listener(event));

export const isVisible = (): boolean => atOnce('isVisible', current.isVisible());

export const isOnline = (): boolean => atOnce('isOnline', current.isOnline());

/** All listeners share one subscription, which lasts while there are any. */
export const watchEnvironment = (listener: (event: EnvironmentEvent) => void): (() => void) => {
  if (!listeners.size) unsubscribe = current.subscribe(notifyAll);
  listeners.add(listener);
  return () => {
    if (listeners.delete(listener) && !listeners.size) unsubscribe?.();
  };
};

/**
 * Replaces the window as the source of focus, visibility and connectivity. What is left out stays the browser's.
 *
 * @example
 * setEnvironment({ isVisible: () => app.isActive, subscribe: notify => app.onChange(() => notify('visibility')) });
 */
export const setEnvironment = (environment: Partial<Environment> = {}): void => {
  const rules = { isVisible: FUNCTION, isOnline: FUNCTION, subscribe: FUNCTION };
  current = readOptions('setEnvironment', rules, environment, { ...browser });
  if (!listeners.size) return;
  unsubscribe?.();
  unsubscribe = current.subscribe(notifyAll);
};

/** Has the device count as offline, whatever it reports, until the result is called. */
export const pretendOffline = (): (() => void) => {
  const real = current;
  const pretended = { ...real, isOnline: () => false };
  current = pretended;
  notifyAll('network');
  return () => {
    if (current === pretended) current = real;
    notifyAll('network');
  };
};
