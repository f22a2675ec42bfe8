import type { Fields } from '../../core/values/kinds.ts';
import type { Handler, Host } from './controller.ts';

type Listening = Pick<Host, 'used' | 'handlers' | 'onScopeEnd'>;

/** Stands for an event's function until that is read. React makes a result for each render, and most bind nothing. */
const unbound = (): void => {};

/** A hook's result, and the traps by which it notes which fields a component reads. */
class ResultTraps implements ProxyHandler<Fields> {
  readonly result: Fields;
  readonly #host: Listening;

  constructor(fields: Fields, host: Listening) {
    this.#host = host;
    this.result = new Proxy(fields, this);
  }

  get(fields: Fields, name: string): unknown {
    this.#host.used.add(name);
    this.#fillIn(fields, name);
    return fields[name];
  }

  getOwnPropertyDescriptor(fields: Fields, name: string): PropertyDescriptor | undefined {
    this.#fillIn(fields, name);
    return Reflect.getOwnPropertyDescriptor(fields, name);
  }

  #fillIn(fields: Fields, name: string): void {
    if (fields[name] === unbound) fields[name] = (handler: Handler): Fields => this.#bind(name, handler);
  }

  #bind(event: string, handler: Handler): Fields {
    const host = this.#host;
    const binding: Host['handlers'][number] = [event, handler];
    host.handlers.push(binding);
    // It may be a child's handler on its parent's hook.
    host.onScopeEnd?.(() => {
      host.handlers = host.handlers.filter(other => other !== binding);
    });
    return this.result;
  }
}

/** A hook's result: the states in the framework's form, the actions, and a chainable function for each event. */
export const exposeResult = (fields: Fields, events: readonly string[], host: Listening): Fields => {
  for (const event of events) fields[event] = unbound;
  return new ResultTraps(fields, host).result;
};
