import type { Method } from '../../core/send/method.ts';
import type { Aborter } from '../../core/values/aborter.ts';
import { isolate } from '../../core/values/callbacks.ts';
import type { Fields } from '../../core/values/kinds.ts';
import { ANYTHING, atLeast, FLAG, oneOf, orOff, readOptions, type Rules } from '../../core/values/options.ts';
import { createController, type Controller, type Handler, type Host } from '../../hooks/controller/controller.ts';
import { State } from '../../hooks/controller/state.ts';
import { createStreamController, type StreamArguments } from '../../hooks/stream/stream.ts';
import { bindNatively } from '../hooks/bind.ts';
import { extendHost } from '../hooks/host.ts';
import { warnOfNoEffect } from '../no-effect.ts';
import { CLOSED } from './event-source.ts';
import { eventFor, Subscription, type SSESettings } from './subscription.ts';
import type { SSEFields, SSEHookConfig } from './types.ts';

type SSEArguments = StreamArguments & { settings: SSESettings };

const RULES: Rules = {
  immediate: FLAG,
  initialData: orOff(ANYTHING),
  responseType: oneOf('text', 'json'),
  interceptByGlobalResponded: FLAG,
  withCredentials: FLAG,
  reconnectionTime: { ...atLeast(-Infinity), expected: 'a number of ms' },
  abortLast: FLAG,
};

const EVENTS = ['onOpen', 'onMessage', 'onError'];

/** The event of each handler that was given to `on`. A binding knows only the events that a hook lists. */
const namedEvents = /* @__PURE__ */ new WeakMap<Handler, string>();

/** The native controller decides when a stream starts and ends, and whose data is on screen. */
const createSSEController = (host: Host<SSEArguments>): Controller<SSEFields, SSEArguments> => {
  const state = new State<SSEFields>();
  let latest: Subscription | undefined;

  const handlersOf = (event: string): Handler[] =>
    host.handlers.flatMap(([name, handler]) => ((namedEvents.get(handler) ?? name) === event ? [handler] : []));

  const show = (fields: Partial<SSEFields>): void => {
    if ('data' in fields) stream.actions.update({ data: fields.data });
    state.set(fields);
  };

  const read = (method: Method, args: unknown[], signal: Aborter): Promise<void> => {
    latest = new Subscription(method, {
      settings: host.options.settings,
      signal,
      isCurrent() {
        stream.sync?.();
        return !signal.aborted;
      },
      hears: event => handlersOf(event).length > 0,
      show,
      emit(event, fields) {
        for (const handler of handlersOf(event)) void isolate(() => handler({ args, ...fields }));
      },
      close,
    });
    return latest.run();
  };

  const stream = createStreamController(
    extendHost(host, { options: () => ({ ...host.options, read, keepsData: true }), handlers: () => [] }),
  );
  const showData = (): void => state.set({ data: stream.getSnapshot().data });
  state.set({ data: stream.getSnapshot().data, readyState: CLOSED, eventSource: undefined });
  stream.subscribe(showData);

  const close = (): void => void stream.actions.close?.();

  const send = async (...args: unknown[]): Promise<void> => {
    const before = latest;
    const ended = Promise.resolve(stream.actions.send?.(...args));
    // The handler may have thrown, or given no method.
    await (latest && latest !== before ? Promise.race([ended, latest.begun]) : ended);
  };

  return createController(state, {
    events: [...EVENTS, 'on'],
    start: stream.start,
    stop: stream.stop,
    sync: stream.sync,
    preview: stream.preview,
    actions: { send, close, update: show },
  });
};

const readConfig = (source: unknown, config: unknown): SSEArguments => {
  const given = readOptions<SSEHookConfig>('useSSE', RULES, config, {});
  const { immediate = false, initialData, withCredentials, abortLast = true, ...rest } = given;
  const { responseType, interceptByGlobalResponded, reconnectionTime, ...forFetch } = rest;
  if (!abortLast) warnOfNoEffect('useSSE', 'abortLast', 'Use a hook for each stream.');
  const init: RequestInit = { credentials: withCredentials ? 'include' : 'same-origin', ...forFetch };
  return {
    source,
    immediate,
    initialData,
    settings: { responseType, interceptByGlobalResponded, reconnectionTime, init },
  };
};

/** A binding's result, whose `on` also takes the name of an event. There is nothing in it to await. */
const withNamedEvents = (bound: Fields): Fields => {
  const result = { ...bound };
  const bindTo = (event: string, handler: Handler): Fields => {
    (bound[event] as Handler)(handler);
    return result;
  };
  for (const event of EVENTS) result[event] = (handler: Handler) => bindTo(event, handler);
  result.on = (name: string, handler: Handler) => {
    const named: Handler = event => handler(event);
    namedEvents.set(named, eventFor(name));
    return bindTo('on', named);
  };
  return result;
};

export const sseHook = (): unknown => (source: unknown, config?: unknown) =>
  withNamedEvents(bindNatively(createSSEController, readConfig(source, config)) as Fields);
