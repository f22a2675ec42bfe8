import type { States } from '../../hooks/controller/states-hook.ts';
import type { AlovaEvent, AnyArgs, Framework, Source } from '../hooks/types.ts';
import type { Unchecked } from '../types.ts';

export type EventSourceFetchInit = RequestInit;

/** What is not named here goes to `fetch`, and wins over the method. */
export interface SSEHookConfig extends EventSourceFetchInit {
  /** Connects on mount. Default: false. */
  immediate?: boolean;
  /** The value of `data` until there is a message. */
  initialData?: unknown;
  /** `json` parses each message before `responded` sees it. Default: `text`. */
  responseType?: 'text' | 'json';
  /** Passes each message and each failure through the client's `responded`. Default: true. */
  interceptByGlobalResponded?: boolean;
  /** Sends cookies to other origins too. Default: false. */
  withCredentials?: boolean;
  /** The wait before it connects again, in ms. With 0 it never does. Default: the server's `retry:`, or 1,000. */
  reconnectionTime?: number;
  /** A send always closes the stream before it. */
  abortLast?: true;
}

export interface AlovaSSEEvent<Declared = Unchecked, Args extends AnyArgs = AnyArgs> extends AlovaEvent<
  Declared,
  Args
> {
  eventSource: EventSource;
}

export interface AlovaSSEErrorEvent<Declared = Unchecked, Args extends AnyArgs = AnyArgs> extends AlovaSSEEvent<
  Declared,
  Args
> {
  error: Error;
}

export interface AlovaSSEMessageEvent<
  Data = Unchecked,
  Declared = Unchecked,
  Args extends AnyArgs = AnyArgs,
> extends AlovaSSEEvent<Declared, Args> {
  data: Data;
}

export type SSEOnOpenTrigger<Declared = Unchecked, Args extends AnyArgs = AnyArgs> = (
  event: AlovaSSEEvent<Declared, Args>,
) => void;

export type SSEOnErrorTrigger<Declared = Unchecked, Args extends AnyArgs = AnyArgs> = (
  event: AlovaSSEErrorEvent<Declared, Args>,
) => void;

export type SSEOnMessageTrigger<Data = Unchecked, Declared = Unchecked, Args extends AnyArgs = AnyArgs> = (
  event: AlovaSSEMessageEvent<Data, Declared, Args>,
) => void;

export interface SSEFields<Data = unknown> {
  /** That of the latest message. */
  data: Data | undefined;
  /** 0 connecting, 1 open, 2 closed. */
  readyState: 0 | 1 | 2;
  /** Stands for the latest stream, with the members of the browser's class. */
  eventSource: EventSource | undefined;
}

interface SSEActions<Declared, Data, Args extends AnyArgs> {
  /** Opens a stream in the place of the last. Resolves once it has opened, failed or been closed. */
  send(this: void, ...args: [...Args, ...AnyArgs]): Promise<void>;
  close(this: void): void;
  /** Fires for each connection. */
  onOpen(this: void, handler: SSEOnOpenTrigger<Declared, Args>): this;
  /** Fires for the events that have no name. */
  onMessage<Message = Data>(this: void, handler: SSEOnMessageTrigger<Message, Declared, Args>): this;
  /** Fires for each connection that fails, and each message that cannot be read. */
  onError(this: void, handler: SSEOnErrorTrigger<Declared, Args>): this;
  /** Fires for the events of this name. */
  on<Message = Declared>(this: void, name: string, handler: SSEOnMessageTrigger<Message, Declared, Args>): this;
}

export type SSEExposure<Declared = Unchecked, Data = Unchecked, Args extends AnyArgs = AnyArgs> = States<
  Framework,
  SSEFields<Data>
> &
  SSEActions<Declared, Data, Args>;

export type UseSSE = <Declared, Data = Unchecked, Args extends AnyArgs = AnyArgs>(
  source: Source<Declared, Args>,
  config?: SSEHookConfig,
) => SSEExposure<Declared, Data, Args>;
