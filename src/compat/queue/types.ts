import type { Method } from '../../core/send/method.ts';
import type { QueueOptions, SilentMethod } from '../../offline/types.ts';
import type { AlovaMethod, Unchecked } from '../types.ts';

export type SQHookBehavior = 'static' | 'queue' | 'silent';

/** A failure is retried if either matches. */
export interface RetryErrorDetailed {
  name?: RegExp;
  message?: RegExp;
}

/** A queued request of a client made by `createAlova`. */
export interface AlovaSilentMethod
  extends SilentMethod<Unchecked>, Readonly<Pick<QueueOptions, 'maxRetryTimes' | 'backoff'>> {
  entity: AlovaMethod;
  extraData?: Unchecked;
  readonly behavior: SQHookBehavior;
  /** Whether it is stored. */
  readonly cache: boolean;
  readonly retryError?: RegExp | RetryErrorDetailed;
  /** The placeholders that its request holds. */
  readonly vDatas: string[];
  /** In the events of its hook, the arguments of `send`. */
  readonly handlerArgs?: Unchecked[];
  /** In the events of its hook, the response with the placeholders. */
  readonly virtualResponse?: Unchecked;
  /** Has the placeholders in these states of a method replaced as their real values come. Default: `data`. */
  setUpdateState(method: Method, names?: string | string[]): void;
  /** A field of the app's own is stored by `save`. */
  [name: string]: Unchecked;
}

type Wait = number | ((silentMethod: AlovaSilentMethod, queueName: string) => number | undefined);

export interface QueueRequestWaitSetting {
  queue: string | RegExp;
  /** In ms. */
  wait: Wait;
}

export type RequestWait = Wait | QueueRequestWaitSetting[];

export interface GlobalSQEvent<_Generics = unknown> {
  behavior: SQHookBehavior;
  method: AlovaMethod;
  silentMethod: AlovaSilentMethod;
  queueName: string;
  /** How many times it was sent before. */
  retryTimes: number;
}

export interface GlobalSQSuccessEvent<_Generics = unknown> extends GlobalSQEvent {
  data: Unchecked;
  /** The real value of each of its placeholders. */
  vDataResponse: Record<string, Unchecked>;
}

export interface GlobalSQFailEvent<_Generics = unknown> extends GlobalSQEvent {
  error: Unchecked;
}

export interface GlobalSQErrorEvent<_Generics = unknown> extends GlobalSQFailEvent {
  /** Set if it will be tried again. */
  retryDelay?: number;
}
