export type Handler = (event: never) => unknown;

/** What a framework binding tells a controller about the component it serves. */
export interface Host<Options = unknown> {
  /** The hook's latest arguments. */
  options: Options;
  handlers: [event: string, handler: Handler][];
  /** The fields of the result that the component has read. */
  used: Set<string>;
  /** Whether the framework lets a component edit its state in place, which must then be a copy. */
  editsState?: boolean;
  /** Whether the first snapshot must be the one that a server rendered. */
  hydrating?: boolean;
  /** The value of a watched input. Default: the input itself. */
  read?(this: void, input: unknown): unknown;
  /** Changes a managed state. Default: it is a value and its setter. */
  change?(state: unknown, updater: (value: unknown) => unknown): void;
}

/** All of one hook's behaviour, free of any framework. Building it and reading it have no effects. */
export interface Controller<State = object, Options = unknown> {
  getSnapshot(): State;
  subscribe(listener: () => void): () => void;
  /** What a render with these options shows beyond the snapshot. */
  preview?(options: Options): Partial<State> | undefined;
  /** The watched inputs, for the binding to track. */
  readInputs?(this: void): unknown[];
  /** Reacts to new options or inputs. */
  sync?(this: void): void;
  /** Each can be called any number of times. */
  start(): void;
  stop(): void;
  actions: Record<string, (...args: never[]) => unknown>;
  events: string[];
}

export type ControllerFactory<Options> = (host: Host<Options>) => Controller<object, Options>;

/** A hook's result: the states in the framework's form, the actions, and a chainable function for each event. */
export const exposeResult = (
  fields: Record<string, unknown>,
  events: string[],
  host: Pick<Host, 'used' | 'handlers'>,
): Record<string, unknown> => {
  const result = new Proxy(fields, { get: (target, name: string) => host.used.add(name) && target[name] });
  for (const event of events) fields[event] = (handler: Handler) => host.handlers.push([event, handler]) && result;
  return result;
};

/** A middleware that wants to know for how long its hook is mounted. */
export interface MountAware {
  /** Returns a function for the unmount. */
  onMount?(actions: Controller['actions']): () => void;
}

export type MountAwareOptions = { middleware?: MountAware };
