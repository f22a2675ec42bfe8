import type { Client } from './client.ts';
import type { Method } from './method.ts';

type Listener = (method: Method) => void;

const listenersByClient = /* @__PURE__ */ new WeakMap<Client, Set<Listener>>();

const tap = (client: Client): Set<Listener> => {
  const listeners = new Set<Listener>();
  const stateFor = client.state;
  client.state = method => {
    if (method) for (const listener of listeners) listener(method);
    return stateFor(method);
  };
  listenersByClient.set(client, listeners);
  return listeners;
};

/** Hears of each method just before its entry is looked up. Returns a function that ends it. */
export const onLookup = (client: Client, listener: Listener): (() => void) => {
  const listeners = (listenersByClient.get(client) ?? tap(client)).add(listener);
  return () => listeners.delete(listener);
};
