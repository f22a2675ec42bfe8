import { claim, isFor, isFresh, isValid, takeHandedOver, type Cached, type Data } from '../cache/content.ts';
import { withinTimeout } from '../cache/store.ts';
import { levelsOf, restore, take } from '../cache/stored.ts';
import { ignore, isolate } from '../values/callbacks.ts';
import { isThenable } from '../values/kinds.ts';
import { abortErrorOf } from './error.ts';
import { Lease } from './lease.ts';
import { ownCopy, type Method } from './method.ts';
import { toResponded } from './options.ts';
import { labelsOf, openPlace, recordSnapshot, type Place } from './place.ts';
import { reconcile, tellPlugins } from './plugin.ts';
import { mayBeEdited, prepare, type Prepared } from './prepare.ts';
import type { Answer, Caller, Reply } from './reply.ts';
import { variantOf } from './variant.ts';

/** The way of every request. It gives a promise only if there is something to wait for, and so it may throw. */
export const dispatch = (method: Method, caller: Caller): Reply | Promise<Reply> => {
  if (method.dispatch) return method.dispatch(caller);
  const place = openPlace(method);
  recordSnapshot(method, place);
  return replyAtOnce(method, place, caller) ?? sendInFull(new Lease(method, place, caller));
};

export const send = (method: Method, caller: Caller = {}): Promise<Reply> => {
  try {
    return Promise.resolve(dispatch(method, caller));
  } catch (error) {
    return Promise.reject(error);
  }
};

/** What `send` would resolve with, if nothing has to run for that. It then counts as a send. */
export const sendAtOnce = (method: Method): Reply | undefined => {
  if (method.dispatch || mayBeEdited(method)) return undefined;
  const place = openPlace(method);
  const reply = replyAtOnce(method, place, {});
  if (!reply) return void place.entry.release();
  recordSnapshot(method, place);
  return reply;
};

/** With nothing that could edit, stop or watch the send, a fresh answer in memory needs none of the steps below. */
const replyAtOnce = (method: Method, place: Place, caller: Caller): Reply | undefined => {
  const { config } = method;
  const isWatched =
    config.signal || caller.signal?.aborted || (config.responded && toResponded(config.responded).onComplete);
  if (caller.force || isWatched || mayBeEdited(method)) return undefined;
  const variant = variantOf(method, config.headers);
  const cached = fromMemory(place, variant);
  // Without `staleFor`, only what is fresh is found.
  if (!cached || (place.policy?.staleFor && !isFresh(cached))) return undefined;
  place.entry.release();
  method.fromCache = true;
  return replier(method, place, variant)(answerFrom(cached, variant));
};

/** Holds the lease while the answer is obtained, and tells the plugins and `responded` how it went. */
const sendInFull = async (lease: Lease): Promise<Reply> => {
  const { outgoing } = lease;
  const { onComplete } = toResponded(outgoing.config.responded);
  const release = lease.hold();
  try {
    const reply = await lease.unlessAborted(obtain);
    if (lease.flight?.stored) await untilStored(lease);
    if (outgoing.config.plugins.length > 0) {
      const success = { ...reply, data: ownCopy(reply.data, outgoing) };
      tellPlugins(outgoing, plugin => plugin.onSuccess?.(success, outgoing));
    }
    lease.method.fromCache = reply.fromCache;
    return reply;
  } catch (error) {
    await untilStored(lease);
    tellPlugins(outgoing, plugin => plugin.onError?.(error, outgoing));
    throw error;
  } finally {
    release();
    if (onComplete) void isolate(() => onComplete(outgoing));
  }
};

/** Prepare, look up, and else fly. */
const obtain = async (lease: Lease): Promise<Reply> => {
  const { method, outgoing, place, caller } = lease;
  const prepared = await prepare(outgoing);
  const found = caller.force ? undefined : lookUp(lease, prepared);
  const cached = isThenable(found) ? await found : found;
  if (lease.isAborted) throw abortErrorOf(outgoing);

  const { variant } = prepared;
  const reply = replier(method, place, variant);
  const handed = caller.takesHandover && !caller.force ? takeHandedOver(place.entry.shown) : undefined;
  const known = handed ?? cached;
  const stale = handed ? handed.isStale : cached && !isFresh(cached);
  if (!known || (stale && caller.background)) return reply(await lease.fly(prepared));
  if (stale) send(method, { background: true }).catch(ignore);
  const answer = answerFrom(known, variant, stale);
  void reconcile(answer, { method: outgoing, place, isKept: true });
  return reply(answer);
};

const answerFrom = ({ data, httpStatus = 200 }: Data, variant: string, stale?: boolean): Answer => ({
  data,
  fromCache: true,
  stale,
  status: httpStatus,
  variant,
});

/** With an L1 of the app's own, what is in memory only serves a hook's first render. */
const fromMemory = (place: Place, variant: string): Cached | undefined =>
  levelsOf(place).l1 ? undefined : take(place.entry.shown, place.policy, variant);

/** It is a promise only where a store has to be asked. */
const lookUp = (lease: Lease, prepared: Prepared): Cached | undefined | Promise<Cached | undefined> => {
  if (!prepared.hasSureEdits) return undefined;
  const { l1, l2 } = levelsOf(lease.place);
  return fromMemory(lease.place, prepared.variant) ?? (l1 || l2 ? fromStores(lease, prepared) : undefined);
};

const fromStores = async (lease: Lease, prepared: Prepared): Promise<Cached | undefined> => {
  const start = Date.now();
  const cached = await restore(lease.place, labelsOf(lease.method), prepared);
  lease.patience -= Date.now() - start;
  return cached;
};

/** What a send has stored or invalidated is so in the stores too by the time it settles, unless they are slow. */
const untilStored = ({ flight, patience }: Lease): Promise<unknown> | undefined =>
  flight?.stored && withinTimeout(flight.stored, patience).catch(ignore);

/** Notes what the entry shows as an answer is asked for, so that the reply can tell whether anything has overtaken it. */
const replier = (method: Method, { entry }: Place, variant: string): ((answer: Answer) => Reply) => {
  const before = entry.shown;
  return answer => {
    const newest = (): unknown => {
      const { shown } = entry;
      const isNewer = method.isRead && shown !== before && isValid(shown);
      if (!isNewer || !(isFor(shown, variant) || isFor(shown, answer.variant))) return data;
      claim(shown, variant);
      return shown.data;
    };
    // Not a spread, which is slow.
    const { data, fromCache, stale, status, headers, recovered } = answer;
    return { data, fromCache, stale, status, headers, recovered, variant: answer.variant, newest };
  };
};
