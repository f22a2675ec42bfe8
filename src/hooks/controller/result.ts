import type { Fields } from '../../core/values/kinds.ts';
import type { Handler, Host } from './controller.ts';

type Listening = Pick<Host, 'used' | 'handlers' | 'onScopeEnd'>;

/** Stands for an event's function in a result until that is read, which most never are. */
const unbound = (): void => {};

/** Notes which fields a component reads, and makes the function of each event that it asks for. */
class ResultTraps implements ProxyHandler<Fields> {
  readonly #host: Listening;
  #binders: Fields | undefined;

  constructor(host: Listening) {
    this.#host = host;
  }

  get(fields: Fields, name: string, result: Fields): unknown {
    const value = fields[name];
    this.#host.used.add(name);
    if (value !== unbound) return value;
    this.#binders ??= {};
    return (this.#binders[name] ??= (handler: Handler): Fields => {
      this.#bind(name, handler);
      return result;
    });
  }

  #bind(event: string, handler: Handler): void {
    const host = this.#host;
    const binding: Host['handlers'][number] = [event, handler];
    host.handlers.push(binding);
    // It may be a child's handler on its parent's hook.
    host.onScopeEnd?.(() => {
      host.handlers = host.handlers.filter(other => other !== binding);
    });
  }
}

export const withEvents = (fields: Fields, events: readonly string[]): Fields => {
  for (const event of events) fields[event] = unbound;
  return fields;
};

/** A new result over fields that have been through `withEvents`, and that other results may share. */
export const resultOver = (fields: Fields, host: Listening): Fields => new Proxy(fields, new ResultTraps(host));

/** A hook's result: the states in the framework's form, the actions, and a chainable function for each event. */
export const exposeResult = (fields: Fields, events: readonly string[], host: Listening): Fields =>
  resultOver(withEvents(fields, events), host);
