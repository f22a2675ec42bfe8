import { isHandedOver, isUsable, type Data } from '../../core/cache/content.ts';
import { isAbort, RequestError } from '../../core/send/error.ts';
import { Method } from '../../core/send/method.ts';
import { lookUpKey } from '../../core/send/place.ts';
import { mayBeEdited } from '../../core/send/prepare.ts';
import type { Caller, Progress, Reply } from '../../core/send/reply.ts';
import { policyOf } from '../../core/send/settings.ts';
import type { Aborter } from '../../core/values/aborter.ts';
import { whenReady, type Awaitable } from '../../core/values/callbacks.ts';
import type { User } from '../../credentials/user.ts';
import type { SendEvent, SendOptions } from '../types.ts';
import type { Host } from './controller.ts';

/** The state that every hook has. */
export interface RunState {
  loading: boolean;
  refreshing: boolean;
  error: unknown;
  downloading: Progress;
  uploading: Progress;
}

/** Bindings publish fields in this order, so that whoever hears of an error finds the hook no longer busy. */
export const AT_REST: RunState = {
  loading: false,
  refreshing: false,
  error: undefined,
  downloading: { loaded: 0, total: 0 },
  uploading: { loaded: 0, total: 0 },
};

const RUN_FIELDS = /* @__PURE__ */ Object.keys(AT_REST) as (keyof RunState)[];

export const isAtRest = (state: RunState): boolean => RUN_FIELDS.every(name => state[name] === AT_REST[name]);

/** Why a hook sends. A hook may add what it needs to know of its own sends. */
export interface Trigger extends Pick<Caller, 'force' | 'background' | 'quiet'> {
  args: unknown[];
  /** Whether the app asked for it. The hook never aborts such a send by itself. */
  manual?: boolean;
  /** Whether `sendable` is asked even though it is a refresh. */
  isVetted?: boolean;
  /** Whether the watched inputs have changed since the last send. */
  hasNewInputs?: boolean;
}

/** One send of a hook: its trigger, once that has a method. */
export interface Run extends Trigger, Caller {
  method: Method;
  signal: Aborter;
  user: User;
  controlsLoading?: boolean;
  /** Stays missing if middleware makes up the data. */
  reply?: Reply;
  /** What every event of this run carries besides its own fields. */
  details?: object;
}

/** What a handler gave, if that is anything. */
export const toMethod = (given: unknown): Method | undefined => {
  if (!given) return undefined;
  if (given instanceof Method) return given;
  throw new TypeError('Expected a method, such as client.Get(url)');
};

/** The value of an option that may be a function of the send. */
export const ask = (option: unknown, event: SendEvent): unknown =>
  typeof option === 'function' ? option(event) : option;

/** Settles whether a run is forced, and gives whether it is to be sent. It has no other effect, so a render may ask. */
export const decide = (run: Trigger & { method: Method }, { force, sendable }: SendOptions): Awaitable<boolean> => {
  if (force === undefined && sendable === undefined) return true;
  const event = { method: run.method, args: run.args };
  if (run.background) return !run.isVetted || whenReady(ask(sendable ?? true, event), Boolean);
  return whenReady(run.force ?? ask(force, event), isForced => {
    run.force = Boolean(isForced);
    return whenReady(ask(sendable ?? true, event), Boolean);
  });
};

/** Whether a hook may drop this run when its answer is no longer wanted. */
export const isExpendable = (run: Run): boolean => !run.manual && run.method.isRead;

/** What middleware made of a reply, unless something newer has overtaken the reply. */
export const newestOf = (data: unknown, reply?: Reply): unknown =>
  reply && reply.newest() !== reply.data ? reply.newest() : data;

/** What a run may show before it is answered. On a server, a shared cache holds the data of other users. */
export const cachedFor = (
  method: Method,
  trigger?: Trigger,
  host?: Pick<Host, 'hydrating' | 'rendered'>,
): Data | undefined => {
  const { state, key } = lookUpKey(method);
  if (trigger?.force || trigger?.background) return undefined;
  const isAsOnServer = host?.hydrating || method.config.ssr;
  const content = isAsOnServer
    ? (host?.rendered?.(method) ?? state.rendered?.get(key))
    : state.cache.entries.get(key)?.shown;
  if (isHandedOver(content)) return trigger?.manual ? undefined : content;
  return content && isUsable(content, policyOf(method)) ? content : undefined;
};

/** Whether an answer that was shown from the cache has turned out to be for other credentials: the run went past it. */
export const wasNotForIt = (unconfirmed: Method | undefined, { method }: Run, error: unknown): boolean =>
  unconfirmed === method && mayBeEdited(method) && error instanceof RequestError && !isAbort(error);
