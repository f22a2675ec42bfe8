import type { Fields } from '../../core/values/kinds.ts';
import type { Handler, Host } from './controller.ts';

type Listening = Pick<Host, 'used' | 'handlers' | 'onScopeEnd'>;

/** Stands for an event's function in fields that many results share. */
const unbound = (): void => {};

/** A hook's result, and the traps by which it notes which fields a component reads. */
class ResultTraps implements ProxyHandler<Fields> {
  readonly result: Fields;
  readonly #host: Listening;
  #binders: Fields | undefined;

  constructor(fields: Fields, host: Listening) {
    this.#host = host;
    this.result = new Proxy(fields, this);
  }

  get(fields: Fields, name: string): unknown {
    this.#host.used.add(name);
    return fields[name] === unbound ? this.#lateBinderOf(name) : fields[name];
  }

  getOwnPropertyDescriptor(fields: Fields, name: string): PropertyDescriptor | undefined {
    const descriptor = Reflect.getOwnPropertyDescriptor(fields, name);
    return descriptor?.value === unbound ? { ...descriptor, value: this.#lateBinderOf(name) } : descriptor;
  }

  binderOf(event: string): (handler: Handler) => Fields {
    const host = this.#host;
    return handler => {
      const binding: Host['handlers'][number] = [event, handler];
      host.handlers.push(binding);
      // It may be a child's handler on its parent's hook.
      host.onScopeEnd?.(() => {
        host.handlers = host.handlers.filter(other => other !== binding);
      });
      return this.result;
    };
  }

  #lateBinderOf(event: string): unknown {
    this.#binders ??= {};
    return (this.#binders[event] ??= this.binderOf(event));
  }
}

/** A hook's result: the states in the framework's form, the actions, and a chainable function for each event. */
export const exposeResult = (fields: Fields, events: readonly string[], host: Listening): Fields => {
  const traps = new ResultTraps(fields, host);
  for (const event of events) fields[event] = traps.binderOf(event);
  return traps.result;
};

/** Makes fields fit for `resultOver`. */
export const withEvents = (fields: Fields, events: readonly string[]): Fields => {
  for (const event of events) fields[event] = unbound;
  return fields;
};

/** The same result where a hook runs for each render. It shares its fields, and makes an event's function only if that is read. */
export const resultOver = (fields: Fields, host: Listening): Fields => new ResultTraps(fields, host).result;
