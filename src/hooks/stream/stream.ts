import { isAbort } from '../../core/send/error.ts';
import type { Method } from '../../core/send/method.ts';
import { Aborter } from '../../core/values/aborter.ts';
import { atOnce, ignore } from '../../core/values/callbacks.ts';
import { ANYTHING, FLAG, FUNCTION, orOff, readOptions } from '../../core/values/options.ts';
import { listen, type Listener } from '../../stream/listen.ts';
import type { StreamMessage } from '../../stream/message.ts';
import { STREAM_RULES } from '../../stream/options.ts';
import { createThrottle } from '../../timing/throttle.ts';
import {
  createController,
  emit,
  showsErrors,
  type Behaviour,
  type Controller,
  type Host,
} from '../controller/controller.ts';
import { toMethod } from '../controller/run.ts';
import { initialDataOf, methodFrom } from '../controller/shown-request.ts';
import { State } from '../controller/state.ts';
import type { Bind } from '../controller/states-hook.ts';
import { peek } from '../controller/subject.ts';
import { UserWatch } from '../controller/user-watch.ts';
import type { UserChange } from '../controller/viewer.ts';
import type { StreamFields, StreamHookOptions, UseStream } from './types.ts';

export type StreamArguments = StreamHookOptions & {
  source: unknown;
  /** For `useSSE`: reads each stream in the hook's place, and shows its data through `update`. */
  read?(method: Method, args: unknown[], signal: Aborter): Promise<void>;
  /** For the same: a send starts from the data on screen. */
  keepsData?: boolean;
};

type StreamState = Omit<StreamFields, 'error'> & { error: unknown };

/** One stream of a hook. */
interface Reading {
  /** Missing if the handler threw. */
  method?: Method;
  args: unknown[];
  signal: Aborter;
  /** With every message so far, of which the last may not be on screen yet. */
  data: unknown;
  /** That of its last message, if the server gives ids. */
  lastEventId?: string;
}

/** The least time between two renders for messages, in ms. */
const RENDER_INTERVAL = 30;

/** Shows one stream at a time. */
class ShownStream {
  readonly state = new State<StreamState>();
  readonly #host: Host<StreamArguments>;
  readonly #user = new UserWatch(change => this.#changeUser(change));
  readonly #renders = createThrottle(
    () => this.#current && this.state.set({ data: this.#current.data }),
    RENDER_INTERVAL,
  );
  #current: Reading | undefined;
  /** A read that a pause has cut off. */
  #paused: Reading | undefined;
  #isActive = false;
  #hasStopped = false;
  #hasBegun = false;
  /** Whether the last stream was a read that the hook started by itself, as it would for the next user. */
  #wasRoutine = false;

  constructor(host: Host<StreamArguments>) {
    const { options } = host;
    const willConnect = options.immediate !== false && peek(() => methodFrom(options, [])) !== undefined;
    this.#host = host;
    this.state.set({ data: initialDataOf(options), error: undefined, status: willConnect ? 'connecting' : 'idle' });
  }

  behaviour(): Behaviour<StreamState, StreamArguments> {
    return {
      events: ['onMessage', 'onError', 'onClose'],
      start: () => this.#start(),
      stop: () => this.#stop(),
      sync: () => this.#user.notice(),
      preview: options => (this.#user.hasLeft ? { data: initialDataOf(options), error: undefined } : undefined),
      actions: {
        send: (...args) => this.#send(args, true),
        close: () => this.#close(),
        update: (patch: Partial<StreamState>) => {
          if (this.#current && 'data' in patch) this.#current.data = patch.data;
          this.state.set(patch);
        },
      },
    };
  }

  #start(): void {
    this.#isActive = true;
    this.#hasStopped = false;
    this.#user.start();
    const paused = this.#paused;
    if (paused) void this.#send(paused.args, !this.#wasRoutine, paused);
    else if (!this.#hasBegun && this.#host.options.immediate !== false) void this.#send([], false);
  }

  #stop(): void {
    this.#isActive = false;
    this.#user.stop();
    // Put off, because StrictMode stops and starts again at once.
    queueMicrotask(() => {
      this.#hasStopped = !this.#isActive;
      const reading = this.#isActive ? undefined : this.#drop();
      if (!reading) return;
      if (reading.method?.isRead) this.#paused = reading;
      this.state.set({ data: reading.data, status: 'closed' });
    });
  }

  #send(args: unknown[], isManual: boolean, resumed?: Reading): Promise<unknown> {
    const outcome: Promise<unknown> = this.#read(args, isManual, resumed).catch((error: unknown) => {
      // Left unhandled only if the component has no way to show it.
      if (showsErrors(this.#host)) outcome.catch(ignore);
      throw error;
    });
    return outcome;
  }

  async #read(args: unknown[], isManual: boolean, resumed?: Reading): Promise<unknown> {
    const { options } = this.#host;
    this.#user.notice();
    this.#drop();
    // Without an id to go on from, the server starts again, and so does the data.
    const { lastEventId } = resumed ?? {};
    const keepsData = options.keepsData || (resumed && (lastEventId || !options.reduce));
    const data = keepsData ? this.state.current.data : initialDataOf(options);
    const reading: Reading = { args, signal: new Aborter(), data, lastEventId };
    this.#current = reading;
    this.#hasBegun = true;
    try {
      const method = resumed?.method ?? toMethod(methodFrom(options, args));
      // A server opens only what it is asked to.
      if (!method || (method.config.ssr && !isManual)) return this.#skip(reading);
      reading.method = method;
      this.#wasRoutine = !isManual && method.isRead;
      this.#user.note(method);
      // Nothing would close it.
      if (this.#hasStopped && method.isRead) {
        this.#paused = this.#drop();
        return data;
      }
      this.state.set({ data: reading.data, error: undefined });
      await (options.read?.(method, args, reading.signal) ?? listen(method, options, this.#listenerFor(reading)));
    } catch (error) {
      this.#user.notice();
      if (!isAbort(error) && this.#current === reading) {
        this.#finish(reading, error);
        throw error;
      }
    }
    this.#finish(reading);
    return reading.data;
  }

  #skip({ data }: Reading): unknown {
    this.#drop();
    this.state.set({ data, error: undefined, status: 'idle' });
    return data;
  }

  #listenerFor(reading: Reading): Listener {
    const { method, args, signal, lastEventId } = reading;
    const take = (message: StreamMessage): void => {
      const { reduce } = this.#host.options;
      reading.data = reduce ? atOnce('reduce', reduce(reading.data, message)) : message.data;
      reading.lastEventId = message.id;
      // `reduce` may have closed or replaced it.
      if (signal.aborted) return;
      this.#renders.call();
      emit(this.#host, 'onMessage', () => ({ ...message, method, args }));
    };
    return { signal, lastEventId, onMessage: take, onStatus: status => this.state.set({ data: reading.data, status }) };
  }

  #close(): void {
    this.#paused = undefined;
    if (this.#current) return this.#finish(this.#current);
    // It has yet to mount, and is not to connect then.
    if (this.state.current.status === 'connecting') this.state.set({ status: 'closed' });
    this.#hasBegun = true;
  }

  /** Does nothing for a stream that is no longer the hook's. */
  #finish(reading: Reading, error?: unknown): void {
    if (this.#current !== reading) return;
    const { method, args, data } = reading;
    this.#drop();
    this.state.set({ data, error, status: 'closed' });
    if (error !== undefined) emit(this.#host, 'onError', () => ({ method, args, error }));
    emit(this.#host, 'onClose', () => ({ method, args, data, error }));
  }

  /** Ends the current stream without a word, and gives it. */
  #drop(): Reading | undefined {
    const reading = this.#current;
    this.#current = undefined;
    this.#paused = undefined;
    this.#renders.cancel();
    reading?.signal.abort();
    return reading;
  }

  #changeUser({ isGone, isArrival }: UserChange): void {
    if (!isGone && this.#current) this.#finish(this.#current);
    this.#drop();
    if (isGone) this.state.set({ data: initialDataOf(this.#host.options), error: undefined, status: 'closed' });
    if (!isArrival || !this.#wasRoutine) return;
    // As if it had just mounted, unless it is about to send anyway.
    this.#hasBegun = false;
    queueMicrotask(() => this.#isActive && this.#start());
  }
}

export const createStreamController = (host: Host<StreamArguments>): Controller<StreamState, StreamArguments> => {
  const stream = new ShownStream(host);
  return createController(stream.state, stream.behaviour());
};

export const streamHook = <Framework>(bind: Bind): UseStream<Framework> => {
  const rules = { ...STREAM_RULES, immediate: FLAG, initialData: orOff(ANYTHING), reduce: FUNCTION };
  return ((source: unknown, options?: unknown) =>
    bind(createStreamController, readOptions('useStream', rules, options, { source }))) as never;
};
