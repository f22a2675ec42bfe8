/**
 * What `sync` talks over: a `BroadcastChannel`, a `MessagePort`, or anything of their shape.
 * It may hand a message back to its sender. A `messageerror` event says that messages may have been lost.
 */
export interface SyncChannel {
  postMessage(message: string): unknown;
  addEventListener(type: 'message' | 'messageerror', listener: (event: MessageEvent) => void): void;
  removeEventListener(type: 'message' | 'messageerror', listener: (event: MessageEvent) => void): void;
}
