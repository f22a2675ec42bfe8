import { isolate } from '../../core/values/callbacks.ts';
import type { Fields } from '../../core/values/kinds.ts';
import type { SSEFields } from './types.ts';

export const CONNECTING = 0;
export const OPEN = 1;
export const CLOSED = 2;

type SourceEvent = Fields & { type: string };

type Listener = ((event: SourceEvent) => unknown) | { handleEvent(event: SourceEvent): unknown };

/**
 * What an app sees of one stream. It is no `EventTarget`, which not every platform has, and it has no private
 * fields, which Vue's proxy could not reach.
 */
export class StreamSource {
  readonly CONNECTING = CONNECTING;
  readonly OPEN = OPEN;
  readonly CLOSED = CLOSED;
  readyState: SSEFields['readyState'] = CONNECTING;
  url = '';
  onopen: Listener | null = null;
  onmessage: Listener | null = null;
  onerror: Listener | null = null;
  readonly close: () => void;
  readonly listeners = new Map<string, Set<Listener>>();

  constructor(close: () => void) {
    this.close = close;
  }

  addEventListener(type: string, listener: Listener): void {
    this.listeners.set(type, (this.listeners.get(type) ?? new Set()).add(listener));
  }

  removeEventListener(type: string, listener: Listener): void {
    this.listeners.get(type)?.delete(listener);
  }

  dispatchEvent(event: SourceEvent): boolean {
    const { type } = event;
    const isStandard = type === 'open' || type === 'message' || type === 'error';
    for (const listener of [...(this.listeners.get(type) ?? []), isStandard && this[`on${type}`]]) {
      if (listener)
        void isolate(() => (typeof listener === 'function' ? listener(event) : listener.handleEvent(event)));
    }
    return true;
  }
}
