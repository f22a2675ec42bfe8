import { Lease } from '../core/send/lease.ts';
import { ownCopy, type Method } from '../core/send/method.ts';
import type { Reply } from '../core/send/reply.ts';
import { ignore } from '../core/values/callbacks.ts';
import type { HookedMethod } from '../server/hooked-method.ts';
import { nextTask } from './next-task.ts';

/* The sends of a method as promises, which are made only for an app that asks for one. */

type Outcome = { data: unknown } | { error: unknown };

interface Send {
  outcome?: Outcome;
  promise?: Promise<unknown>;
  settle?(outcome: Outcome): void;
}

/** By each send's own copy of its method, or the reply of a wrapper. */
const sends = /* @__PURE__ */ new WeakMap<Method | Promise<Reply>, Send>();

/** By the set of leases that a method shares with its copies. */
const lastSends = /* @__PURE__ */ new WeakMap<object, Send>();

/** A wrapper such as `HookedMethod` has other things among a method's sends. */
const leasesOf = (method: Method): Lease[] => [...(method.sends ?? [])].filter(send => send instanceof Lease);

const sendOf = (key: Method | Promise<Reply>): Send => {
  const send = sends.get(key) ?? {};
  sends.set(key, send);
  return send;
};

const toPromise = (send: Send): Promise<unknown> => {
  send.promise ??= new Promise((resolve, reject) => {
    send.settle = outcome => ('data' in outcome ? resolve(outcome.data) : reject(outcome.error));
    if (send.outcome) send.settle(send.outcome);
  });
  // The send's own caller hears of a failure.
  send.promise.catch(ignore);
  return send.promise;
};

/** Whether somebody still waits for the send that has this copy of a method. */
export const isUnderWay = (outgoing: Method): boolean =>
  leasesOf(outgoing).some(lease => lease.outgoing === outgoing && !lease.isAborted);

export const settleSend = (outgoing: Method, outcome: Outcome): void => {
  const send = sendOf(outgoing);
  send.outcome = outcome;
  send.settle?.(outcome);
  if (outgoing.sends) lastSends.set(outgoing.sends, send);
};

/** A wrapper's send is over only with its last try, and its handler may give other data. */
const wrappersPromiseOf = (method: HookedMethod): Promise<unknown> | undefined => {
  const { latest } = method.hooked;
  if (!latest) return undefined;
  const send = sendOf(latest);
  send.promise ??= latest.then(({ data }) => ownCopy(data, method));
  return toPromise(send);
};

/** For a send's own copy it is that send, and for the app's method the latest. */
export const promiseOf = (method: Method): Promise<unknown> | undefined => {
  if ('hooked' in method) return wrappersPromiseOf(method as HookedMethod);
  const leases = leasesOf(method);
  const lease = leases.find(({ outgoing }) => outgoing === method) ?? leases.at(-1);
  const send = sends.get(method) ?? (lease ? sendOf(lease.outgoing) : method.sends && lastSends.get(method.sends));
  return send && toPromise(send);
};

/** Resolves once those who await a method's aborted sends have heard of that. A store may hold a rejection back. */
export const afterRejections = async (method: Method): Promise<void> => {
  await Promise.allSettled(leasesOf(method).map(({ outgoing }) => toPromise(sendOf(outgoing))));
  await nextTask();
};
