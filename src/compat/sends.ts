import { Lease } from '../core/send/lease.ts';
import type { Method } from '../core/send/method.ts';
import { ignore } from '../core/values/callbacks.ts';

/* The sends of a method as promises, which are made only for an app that asks for one. */

type Outcome = { data: unknown } | { error: unknown };

interface Send {
  outcome?: Outcome;
  promise?: Promise<unknown>;
  settle?(outcome: Outcome): void;
}

/** By each send's own copy of its method. */
const sends = /* @__PURE__ */ new WeakMap<Method, Send>();

/** By the set of leases that a method shares with its copies. */
const lastSends = /* @__PURE__ */ new WeakMap<object, Send>();

/** More turns of the microtask queue than a rejection takes from its lease, through a hook, to the app. */
const TURNS_TO_CALLER = 32;

/** A wrapper such as `HookedMethod` has other things among a method's sends. */
const leasesOf = (method: Method): Lease[] => [...(method.sends ?? [])].filter(send => send instanceof Lease);

const sendOf = (outgoing: Method): Send => {
  const send = sends.get(outgoing) ?? {};
  sends.set(outgoing, send);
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

/** For a send's own copy it is that send, and for the app's method the latest. */
export const promiseOf = (method: Method): Promise<unknown> | undefined => {
  const leases = leasesOf(method);
  const lease = leases.find(({ outgoing }) => outgoing === method) ?? leases.at(-1);
  const send = sends.get(method) ?? (lease ? sendOf(lease.outgoing) : method.sends && lastSends.get(method.sends));
  return send && toPromise(send);
};

/** Resolves once those who await what was just aborted have heard of that. It uses no timer, which a test may fake. */
export const afterRejections = async (method?: Method): Promise<void> => {
  if (method) await Promise.allSettled(leasesOf(method).map(({ outgoing }) => toPromise(sendOf(outgoing))));
  for (let turn = 0; turn < TURNS_TO_CALLER; turn++) await Promise.resolve();
};
