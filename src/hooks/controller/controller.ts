import type { Content } from '../../core/cache/content.ts';
import type { Method } from '../../core/send/method.ts';
import { isolate } from '../../core/values/callbacks.ts';
import type { Run } from './run.ts';
import type { Patch, State } from './state.ts';

/** Each event and each action has parameters of its own, which the hooks' public types spell out. */
export type Handler = { handle(event: unknown): unknown }['handle'];
export type Action = { act(...args: unknown[]): unknown }['act'];

export type Rendered = (method: Method) => Content | undefined;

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
  /** What that server had for a method, where the component tree says so. Default: the client's state says. */
  rendered?: Rendered;
  /** The value of a watched input. Default: the input itself. */
  read?(this: void, input: unknown): unknown;
  /** Has a function called when the component that is being set up ends, if there is one. */
  onScopeEnd?(this: void, callback: () => void): void;
  /** Asks for a render that comes with those of the component's own state. React 18 renders a snapshot before them. */
  requestRender?(this: void): void;
  /** Whether that render is still to come. */
  isRenderDue?: boolean;
  /** The hook's own states that `updateState` may change by name, each as the function that does so. */
  ownStates?: Record<string, (updater: (value: unknown) => unknown) => void>;
  /** Changes a managed state. Default: it is a value and its setter. */
  change?(state: unknown, updater: (value: unknown) => unknown): void;
  /** Keeps the effect that is running from depending on what the work reads. */
  untrack?<Result>(this: void, work: () => Result): Result;
  /** For `createAlova`: has the last word on the state for an answer. `data` is the copy that the handlers get. */
  amend?(run: Run, data: unknown): Patch<object>;
}

/** All of one hook's behaviour, free of any framework. Building it and reading it have no effects. */
export interface Controller<Snapshot = object, Options = unknown> {
  getSnapshot(this: void): Snapshot;
  subscribe(this: void, listener: () => void): () => void;
  /** What a render with these options shows beyond the snapshot. */
  preview?(this: void, options: Options): Partial<Snapshot> | undefined;
  /** The watched inputs, for the binding to track. */
  readInputs?(this: void): unknown[];
  /** Reads whatever else the hook depends on, for the same. */
  track?(this: void): unknown;
  /** Reacts to new options or inputs. */
  sync?(this: void): void;
  /** Sends what `start` would, for a component that is awaited on a server. Default: the action `send`. */
  load?(this: void): Promise<unknown>;
  /** Is called when a hook that is awaited has loaded, and rejects the wait by throwing. */
  checkLoaded?(this: void): void;
  /** Each can be called any number of times. */
  start(this: void): void;
  stop(this: void): void;
  actions: { update: Action; [name: string]: Action | undefined };
  events: readonly string[];
}

export type ControllerFactory<Options> = (host: Host<Options>) => Controller<object, Options>;

export type Behaviour<Snapshot, Options> = Omit<Controller<Snapshot, Options>, 'getSnapshot' | 'subscribe'>;

/** Every hook ends in this: its state, and what it does with the parts that it has made. */
export const createController = <Snapshot, Options>(
  state: State<Snapshot>,
  behaviour: Behaviour<Snapshot, Options>,
): Controller<Snapshot, Options> => {
  const getSnapshot = (): Snapshot => state.current;
  const subscribe = (listener: () => void): (() => void) => state.subscribe(listener);
  // Not a spread, which is slow.
  return Object.assign(behaviour, { getSnapshot, subscribe });
};

/** Calls the component's handlers of one event. What they throw is only reported. */
export const emit = (host: Host, event: string, detailsOf: () => object): void => {
  for (const [name, handler] of host.handlers) if (name === event) void isolate(() => handler(detailsOf()));
};

/** Whether the component has a way to show a failure. */
export const showsErrors = ({ used, handlers }: Host): boolean =>
  used.has('error') || handlers.some(([event]) => event === 'onError');

/** A middleware that wants to know for how long its hook is mounted. */
export interface MountAware {
  /** Returns a function for the unmount. */
  onMount?(actions: Controller['actions']): () => void;
}

export type MountAwareOptions = { middleware?: MountAware };
