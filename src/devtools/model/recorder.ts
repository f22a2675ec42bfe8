import { isValid } from '../../core/cache/content.ts';
import { sourceLabel } from '../../core/cache/labels.ts';
import type { Client } from '../../core/send/client-types.ts';
import type { RequestError } from '../../core/send/error.ts';
import type { Method } from '../../core/send/method.ts';
import { entryKeyOf } from '../../core/send/place.ts';
import { moveInnermost, type Plugin } from '../../core/send/plugin.ts';
import { copy } from '../../core/values/copy.ts';
import { maskHeaders } from '../../credentials/mask.ts';
import { addToHistory, type Attempt, type Send } from './history.ts';
import { identify } from './identify.ts';
import { maskText } from './masking.ts';
import { explainFetch } from './reasons.ts';
import type { Watch } from './watch.ts';

interface Recording {
  watch: Watch;
  send: Send;
  key: string;
  /** Whether it was taken out of the history, as one that was given up before it began. */
  isDropped?: boolean;
}

const begin = (watch: Watch, method: Method): Recording => {
  const key = entryKeyOf(method);
  const send: Send = {
    ...identify(method),
    entryId: watch.idOf(key),
    keyLabel: sourceLabel(method),
    date: new Date(),
    start: performance.now(),
    attempts: [],
    hits: 0,
    request: { headers: maskHeaders(method), body: method.data },
    response: {},
  };
  addToHistory(watch.inspector.history, send);
  return { watch, send, key };
};

const lastOnNetwork = ({ watch, send }: Recording): Send | undefined =>
  watch.inspector.history.findLast(other => other !== send && other.entryId === send.entryId && other.attempts[0]);

const depart = (recording: Recording, method: Method): void => {
  const { watch, send, key } = recording;
  const { inspector, causes, state } = watch;
  const previous = lastOnNetwork(recording);
  const cause = causes.get(key);
  // Those who share its request keep it going.
  if (recording.isDropped) addToHistory(inspector.history, send);
  send.source = 'network';
  send.isRepeat = method.isRetriedByCaller === true && previous?.outcome === 'failed';
  if (method.isRead)
    send.reason = explainFetch(method, { inspector, entry: state.cache.entries.get(key), cause, previous });
  if (cause) cause.isSpent = true;
};

/** Hooks give up sends that have not left yet whenever two changes come in one tick, which is no news. */
const dropIfUnsent = (recording: Recording): void => {
  const { watch, send } = recording;
  const { history } = watch.inspector;
  const flying = lastOnNetwork(recording);
  if (flying && flying.attempts.at(-1)!.end === undefined) send.source = 'shared';
  else if ((recording.isDropped = history.includes(send))) history.splice(history.indexOf(send), 1);
};

/** The callbacks that put each send into the history. They do nothing for a client that has no watch. */
export const createRecorder = (watchOf: (client: Client) => Watch | undefined): Omit<Plugin, 'name'> => {
  const recordings = new WeakMap<Method, Recording>();

  /** Any callback may be the first, since a send can fail before its plugins are asked. */
  const record = (method: Method): Recording | undefined => {
    const watch = watchOf(method.client);
    if (!watch) return undefined;
    if (!recordings.has(method)) recordings.set(method, begin(watch, method));
    watch.inspector.onChange();
    return recordings.get(method);
  };

  return {
    onRequest(this: Plugin, method) {
      const recording = record(method);
      if (!recording) return;
      moveInnermost(this, method);
      recording.watch.inspector.authors.set(method, recording.send);
    },

    async middleware(request, next) {
      const { method } = request;
      const recording = record(method);
      if (!recording) return next();
      const { send, watch } = recording;
      const attempt: Attempt = { start: performance.now() };
      if (!send.attempts.length) depart(recording, method);
      send.attempts.push(attempt);
      send.request.headers = maskHeaders(method, request.headers);
      try {
        const response = await watch.inspector.network.attempt(request, next);
        attempt.status = response?.status;
        attempt.hasFailed = response?.ok === false;
        return response;
      } catch (error) {
        attempt.hasFailed = !request.signal.aborted;
        throw error;
      } finally {
        attempt.end = performance.now();
        watch.inspector.onChange();
      }
    },

    // Another plugin's middleware may have answered in place of the network.
    onResponse(_response, method) {
      const recording = record(method);
      if (recording) recording.send.source = 'network';
    },

    onSuccess({ data, fromCache, status, headers }, method) {
      const recording = record(method);
      if (!recording) return;
      const { watch, send, key } = recording;
      const shown = watch.state.cache.entries.get(key)?.shown;
      // A cached answer remembers its status, but no server has given one to this send.
      Object.assign(send, { outcome: 'succeeded', end: performance.now(), status: fromCache ? undefined : status });
      send.source ??= fromCache ? (send.wasInStore ? 'L2' : 'L1') : 'shared';
      // What equals the cached data is kept as that data, so a hundred hits hold one copy.
      send.response = { headers, body: copy(data, shown?.data) };
      if (shown && isValid(shown)) watch.causes.delete(key);
    },

    onError(error, method) {
      const recording = record(method);
      if (!recording) return;
      const { send } = recording;
      const { kind, status, headers, body, message, method: sender } = Object(error) as Partial<RequestError>;
      Object.assign(send, { outcome: kind === 'abort' ? 'aborted' : 'failed', end: performance.now(), status });
      send.problem = maskText(String(message ?? error));
      send.response = { headers, body };
      if (send.source) return;
      if (kind === 'abort') dropIfUnsent(recording);
      else if (sender && recordings.get(sender)?.send.source === 'network') send.source = 'shared';
    },
  };
};
