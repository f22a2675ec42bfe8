import { reactive, shallowRef, toRaw, triggerRef, type Ref } from 'vue';
import { isObject } from '../../../core/values/kinds.ts';
import type { Cell, Connection } from '../../../hooks/controller/connect.ts';

/** Not a private field, which a Proxy around the ref could not reach. Before Vue 3.5, one would wrap the cell too. */
const CELL = /* @__PURE__ */ Symbol('cell');

/** A ref to a cell. Unlike a `customRef`, it costs next to nothing until it is read, and most fields never are. */
class CellRef {
  readonly __v_isRef = true;
  declare readonly [CELL]: VueCell;

  constructor(cell: VueCell) {
    this[CELL] = cell;
  }

  get value(): unknown {
    return toRaw(this)[CELL].read();
  }

  set value(value: unknown) {
    toRaw(this)[CELL].write(value);
  }

  /** What `triggerRef` looks for. */
  get dep(): unknown {
    return (toRaw(this)[CELL].signal as { dep?: unknown } | undefined)?.dep;
  }
}

export class VueCell implements Cell {
  readonly exposed = new CellRef(this);
  /** What readers depend on. */
  signal: Ref | undefined;
  #value: unknown;
  readonly #name: string;
  readonly #connection: Connection;

  constructor(value: unknown, name: string, connection: Connection) {
    this.#value = value;
    this.#name = name;
    this.#connection = connection;
  }

  read(): unknown {
    void (this.signal ??= shallowRef()).value;
    return isObject(this.#value) ? reactive(this.#value) : this.#value;
  }

  write(value: unknown): void {
    this.#connection.write(this.#name, toRaw(value));
  }

  set(value: unknown): void {
    this.#value = value;
    if (this.signal) triggerRef(this.signal);
  }
}
