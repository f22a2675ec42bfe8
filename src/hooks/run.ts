import { entryKeyOf } from '../core/cache/entries.ts';
import { ifUsable, type Cached } from '../core/cache/policy.ts';
import type { Lease } from '../core/flight.ts';
import { Method } from '../core/method.ts';
import type { Progress } from '../core/request-adapter.ts';
import type { Reply } from '../core/send.ts';
import type { Host } from './controller.ts';
import type { SendOptions } from './types.ts';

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

/** One send of a hook. */
export interface Run extends Lease {
  args: unknown[];
  /** Whether the app asked for it. The hook never aborts such a send by itself. */
  manual?: boolean;
  method: Method;
  controlsLoading?: boolean;
  /** Stays missing if middleware makes up the data. */
  reply?: Reply;
}

/** Why a hook sends. */
export type Trigger = Omit<Run, 'method'>;

/** Gives a run its method, and returns whether it is to be sent. It has no other effect, so a render may ask. */
export const planRun = (method: unknown, run: Run, options: SendOptions): boolean => {
  if (!method) return false;
  if (!(method instanceof Method)) throw new TypeError('Expected a method, such as client.Get(url)');
  const event = { method, args: run.args };
  run.method = method;
  if (run.background) return true;
  run.force ??= typeof options.force === 'function' ? options.force(event) : options.force;
  return !options.sendable || !!options.sendable(event);
};

/** Whether a hook may drop this run when its answer is no longer wanted. */
export const isExpendable = (run: Run): boolean => !run.manual && run.method.isRead;

/** What middleware made of a reply, unless something newer has overtaken the reply. */
export const newestOf = (data: unknown, reply?: Reply): unknown =>
  reply && reply.newest() !== reply.data ? reply.newest() : data;

/** What a run may show before it is answered. On a server, a shared cache holds the data of other users. */
export const cachedFor = (method: Method, lease?: Lease, host?: Host): Cached | undefined => {
  const state = method.client.state(method);
  const shown = host?.hydrating || method.config.ssr ? state.rendered : state.entries;
  return lease?.force || lease?.background ? undefined : ifUsable(shown?.get(entryKeyOf(method))?.cached, method);
};
