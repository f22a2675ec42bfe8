import { isolate } from '../../core/values/callbacks.ts';
import { isPlain } from '../../core/values/kinds.ts';
import { isSafeVerb } from '../../core/wire/request.ts';
import type { ControllerFactory, Handler, Host } from '../../hooks/controller/controller.ts';
import { ask } from '../../hooks/controller/run.ts';
import { sqRequestHook, type Planner } from '../../hooks/sq-request.ts';
import { onSilentSubmitSuccess } from '../../offline/events.ts';
import { holdsPlaceholders } from '../../offline/stored-request.ts';
import type { QueueOptions, SubmitEvents } from '../../offline/types.ts';
import { isAlova } from '../global-config.ts';
import { nextTask } from '../next-task.ts';
import { warnOfNoEffect } from '../no-effect.ts';
import { customsOf } from '../queue/customs.ts';
import { standInOf } from '../queue/stand-ins.ts';
import { needsLeaveForKey, silentTermsFor } from '../queue/terms.ts';
import type { AlovaSilentMethod, SQHookBehavior } from '../queue/types.ts';
import { toUnstored, type TicketTerms } from '../queue/waiting.ts';
import type { AlovaMethod } from '../types.ts';
import { bindWith, isForAlova } from './bind.ts';
import type { AnyController, HookArguments } from './controller.ts';
import { extendHost, whileMounted } from './host.ts';
import type { SQHookConfig } from './types.ts';

type SQArguments = HookArguments &
  QueueOptions &
  Pick<SQHookConfig, 'behavior' | 'vDataCaptured' | 'silentDefaultResponse'> & {
    /** The options in the forms that only alova has. */
    alovaForms?: Pick<SQHookConfig, 'queue' | 'retryError'>;
  };

interface QueueEvent {
  behavior: SQHookBehavior;
  args: unknown[];
  data?: unknown;
  silentMethod?: AlovaSilentMethod;
}

const warnOfIdleRetries = (options: SQHookConfig): void => {
  const { behavior, retryError, maxRetryTimes } = options;
  if (behavior !== 'silent' && typeof behavior !== 'function') {
    for (const name of ['maxRetryTimes', 'retryError', 'backoff', 'silentDefaultResponse'] as const)
      if (options[name]) warnOfNoEffect('useSQRequest', name, "It is only for the behavior 'silent'.");
  } else if (typeof retryError === 'object' && maxRetryTimes === undefined)
    warnOfNoEffect('useSQRequest', 'retryError', 'Set `maxRetryTimes` too.');
};

/** Has the hook's first event complete what the app sees of a silent write. */
const addSendDetails = ({ silentMethod, args, data }: QueueEvent): void => {
  if (silentMethod?.cache) Object.assign(silentMethod, { handlerArgs: args, virtualResponse: data });
};

/** The calls of `onPushedQueue` that wait for the other events of their write. */
const announcements = /* @__PURE__ */ new WeakMap<AlovaSilentMethod, (() => unknown)[]>();

const announce = ({ silentMethod }: QueueEvent): void => {
  for (const call of (silentMethod && announcements.get(silentMethod)?.splice(0)) ?? []) void isolate(call);
};

/** How the app's handlers of these events are called in alova. */
const CALLS: Record<string, ((handler: Handler, event: QueueEvent) => unknown) | undefined> = {
  // Only a silent write falls back.
  onFallback: (handler, event) => event.silentMethod?.cache !== false && handler(event),
  // The method of a silent write is its `entity`, so an edit of either is sent.
  onBeforePushQueue: (handler, event) =>
    handler({ ...event, ...(event.silentMethod && { method: event.silentMethod.entity }) }),
  // It is the last event of a silent write.
  onPushedQueue(handler, event) {
    const { silentMethod } = event;
    if (!silentMethod?.cache) return handler(event);
    announcements.set(silentMethod, [...(announcements.get(silentMethod) ?? []), () => handler(event)]);
    // Middleware may delay those events, or an abort prevent them.
    return nextTask().then(() => announce(event));
  },
};

const calledAsInAlova = ([name, handler]: [string, Handler]): [string, Handler] => {
  const call = CALLS[name];
  return [name, call ? (event: QueueEvent) => call(handler, event) : handler];
};

const createSQController = (create: ControllerFactory<SQArguments>, host: Host<SQArguments>): AnyController => {
  /** Those that hear of a write's fate even after the unmount, as a rollback has to. */
  let lasting: Host['handlers'] = [];
  /** The silent write whose made-up response the hook shows. */
  let shown: AlovaSilentMethod | undefined;

  const showAnswer = ({ silentMethod, data }: SubmitEvents['success']): void => {
    if (shown && silentMethod.id === (standInOf(shown) ?? shown).id) controller.actions.update({ data });
  };

  const plan: Planner = (method, run, behavior) => {
    lasting = run.handlers.filter(([name]) => name === 'onRetry' || name === 'onFallback');
    shown = undefined;
    const options = { ...host.options, ...host.options.alovaForms };
    const queue = `${(ask(options.queue, { method, args: run.args }) as string | undefined) ?? 'default'}`;
    if (!isAlova(method.client)) return { terms: { ...host.options, queue } };
    customsOf(method.client);
    warnOfIdleRetries(options);

    const data: unknown = holdsPlaceholders(method) ? options.vDataCaptured?.(method as AlovaMethod) : undefined;
    if (data !== undefined) return { data };
    if (behavior === 'static') return { terms: { queue } };
    // To the core, a POST with `hitSource` or `cacheFor` is a read.
    if (behavior === 'silent') method.isRead = isSafeVerb(method.type);
    if (behavior === 'silent' && !method.isRead) {
      // It is stored in a moment, which in alova never shows.
      controller.request?.state.set({ loading: false });
      const hasFallback = run.handlers.some(([name]) => name === 'onFallback');
      return { terms: { ...silentTermsFor(method, options, hasFallback), queue } };
    }

    const cancel = (): boolean => {
      const isThere = controller.request?.runner.runs.has(run) ?? false;
      controller.request?.runner.abort(other => other === run);
      return isThere;
    };
    const silentMethod = toUnstored(method, { behavior, queue, args: run.args, cancel });
    const terms: TicketTerms = {
      queue,
      silentMethod,
      maxRetryTimes: 0,
      isPlain: true,
      omitsKey: needsLeaveForKey(method),
    };
    run.details = { ...run.details, silentMethod };
    return { terms };
  };

  // In alova, the data of a silent write is an object even so, which apps take apart.
  const silentDefaultResponse = (...args: unknown[]): unknown =>
    host.options.silentDefaultResponse ? host.options.silentDefaultResponse(...args) : {};

  const controller = create(
    extendHost(host, {
      options: () => ({ ...host.options, plan, silentDefaultResponse }),
      handlers: () => [
        ['onBeforePushQueue', addSendDetails],
        ['onSuccess', ({ silentMethod }: QueueEvent) => (shown = silentMethod)],
        ...host.handlers.map(calledAsInAlova),
        ...lasting.filter(([name]) => !host.handlers.some(([bound]) => bound === name)),
        ['onComplete', announce],
      ],
    }),
  ) as AnyController;
  whileMounted(controller, host, () => onSilentSubmitSuccess(showAnswer));
  return controller;
};

/** Takes what the core's check of the options would refuse out of its sight. */
const setAlovaFormsAside = ({ queue, retryError, ...rest }: SQHookConfig): object => ({
  ...rest,
  queue: typeof queue === 'function' ? undefined : queue,
  retryError: isPlain(retryError) ? undefined : retryError,
  alovaForms: { ...(typeof queue === 'function' && { queue }), ...(isPlain(retryError) && { retryError }) },
});

export const alovaSQRequestHook = (): unknown => {
  const bind = bindWith<SQArguments>({ controller: create => host => createSQController(create, host) });
  const hook = sqRequestHook(bind) as (source: unknown, config: unknown) => unknown;
  return (source: unknown, config?: SQHookConfig) =>
    hook(source, isPlain(config) && isForAlova(source) ? setAlovaFormsAside(config) : config);
};
