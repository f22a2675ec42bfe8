import type { MessageData, StreamMessage } from '../../stream/message.ts';
import type { StreamOptions } from '../../stream/options.ts';
import type { States } from '../controller/states-hook.ts';
import type { Failure, FailureOf } from '../failure-types.ts';
import type { SendEvent, Source, WithInitialData } from '../types.ts';

export interface StreamHookOptions<Parsed = unknown, Data = unknown, View = unknown> extends StreamOptions<Parsed> {
  /** Connects on mount. Default: true. */
  immediate?: boolean;
  /** The value of `data` until there is a message, and again at each `send`. */
  initialData?: View | (() => View);
  /** Gives the data with one more message in it. Default: the message's own data. */
  reduce?: (data: View, message: StreamMessage<Data>) => View;
}

export interface StreamFields<View = unknown, Failed = Failure> {
  data: View;
  /** It is `connecting` also while it waits to connect again. */
  status: 'idle' | 'connecting' | 'open' | 'closed';
  error: Failed | undefined;
}

interface StreamActions<Data, Args extends unknown[], View, Failed> {
  /** Starts a stream in the place of the last. Resolves with its data once it is over or closed. */
  send(this: void, ...args: Args): Promise<View>;
  /** Ends the stream, and keeps its data. */
  close(this: void): void;
  update(this: void, states: Partial<StreamFields<View>>): void;
  onMessage(this: void, handler: (event: StreamMessage<Data> & SendEvent<unknown, Args>) => unknown): this;
  /** Fires when a stream has failed for good, and so not for a break that it recovers from. */
  onError(this: void, handler: (event: SendEvent<unknown, Args> & { error: Failed }) => unknown): this;
  /** Fires when a stream has ended, failed or been closed, but not when a later one has replaced it. */
  onClose(this: void, handler: (event: SendEvent<unknown, Args> & { data: View; error?: Failed }) => unknown): this;
}

type StreamResult<Framework, Data, Args extends unknown[], View, Failed> = States<
  Framework,
  StreamFields<View, Failed>
> &
  StreamActions<Data, Args, View, Failed>;

export interface UseStream<Framework> {
  <
    Declared,
    Args extends unknown[] = unknown[],
    Parsed = unknown,
    Initial = never,
    Given extends Source<Declared, Args> = never,
  >(
    source: Source<Declared, Args> | Given,
    options: StreamHookOptions<Parsed, unknown, Initial> & WithInitialData & { reduce?: undefined },
  ): StreamResult<
    Framework,
    MessageData<Declared, Parsed>,
    Args,
    MessageData<Declared, Parsed> | Initial,
    FailureOf<Given>
  >;
  <
    Declared,
    Args extends unknown[] = unknown[],
    Parsed = unknown,
    View = MessageData<Declared, Parsed>,
    Given extends Source<Declared, Args> = never,
  >(
    source: Source<Declared, Args> | Given,
    options: StreamHookOptions<Parsed, NoInfer<MessageData<Declared, Parsed>>, View> & WithInitialData,
  ): StreamResult<Framework, MessageData<Declared, Parsed>, Args, View, FailureOf<Given>>;
  <
    Declared,
    Args extends unknown[] = unknown[],
    Parsed = unknown,
    View = MessageData<Declared, Parsed>,
    Given extends Source<Declared, Args> = never,
  >(
    source: Source<Declared, Args> | Given,
    options?: StreamHookOptions<Parsed, NoInfer<MessageData<Declared, Parsed>>, View | undefined>,
  ): StreamResult<Framework, MessageData<Declared, Parsed>, Args, View | undefined, FailureOf<Given>>;
}
