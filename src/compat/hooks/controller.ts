import type { Method } from '../../core/send/method.ts';
import { ignore, whenReady, type Awaitable } from '../../core/values/callbacks.ts';
import type { Controller, ControllerFactory, Handler, Host } from '../../hooks/controller/controller.ts';
import type { WatchArguments } from '../../hooks/controller/inputs.ts';
import { ask, type Run } from '../../hooks/controller/run.ts';
import type { RequestArguments, RequestState } from '../../hooks/controller/shown-request.ts';
import type { SendEvent } from '../../hooks/types.ts';
import { nextTask } from '../next-task.ts';
import { createOffers } from './delegation.ts';
import { extendHost } from './host.ts';
import { prepareLateStart } from './late-start.ts';
import { createMiddlewareAdapter } from './middleware.ts';
import { showRealValues } from './real-values.ts';
import { ShownAnswer, type Parts } from './shown-answer.ts';

export type HookArguments = RequestArguments & WatchArguments;

export type AnyController = Controller<RequestState, HookArguments> & Parts;

/** The host of a hook that has alova's manners, by which `updateState` gets at its states. */
export type AlovaHost = Host & { controllerOf?(): AnyController | undefined; answer?: ShownAnswer };

/** Gives the controller a host of its own, through which it gets alova's manners without knowing of them. */
export const adaptController = (create: ControllerFactory<HookArguments>, host: Host<HookArguments>): AnyController => {
  /** The sends that a later one has replaced. A list keeps its `args`, and a watcher may keep its method. */
  const outdated = new WeakMap<Method, WeakSet<object>>();
  let controller: AnyController | undefined;
  let latest: SendEvent | undefined;
  let stateBeforeSend: RequestState | undefined;
  let errorToKeep: unknown;
  /** Whether a send has begun that its middleware has yet to hear of. */
  let isBeforeMiddleware = false;

  const update = (patch: Partial<RequestState>): unknown => controller?.actions.update(patch);
  const answer = new ShownAnswer(host);
  const asksHandlerOnMount = typeof host.options.source === 'function' && host.options.immediate !== false;
  const startLate = asksHandlerOnMount ? prepareLateStart(host) : undefined;
  const offers = createOffers();
  const adaptMiddleware = createMiddlewareAdapter(
    () => controller!,
    () => {
      isBeforeMiddleware = false;
      return stateBeforeSend;
    },
    offers.add,
  );

  /** Asked just before each send. */
  const sendable = (event: SendEvent): Awaitable<boolean> =>
    whenReady(ask(host.options.sendable ?? true, event), isSendable => {
      if (isSendable) noteSend(event);
      return Boolean(isSendable);
    });

  const noteSend = (event: SendEvent): void => {
    const { abortLast = true } = host.options;
    if (!controller) return;
    if (latest && abortLast && controller.readInputs)
      outdated.set(latest.method, (outdated.get(latest.method) ?? new WeakSet()).add(latest.args));
    latest = event;
    stateBeforeSend = controller.getSnapshot();
    errorToKeep = stateBeforeSend.error;
    isBeforeMiddleware = Boolean(host.options.middleware);
    // Where `responded` reads the body, the download is followed only for a method that has a listener.
    if (host.used.has('downloading')) event.method.onDownload(ignore);
  };

  const unlessOutdated = ([name, handler]: Host['handlers'][number]): [string, Handler] => [
    name,
    (event: SendEvent) => outdated.get(event?.method)?.has(event.args) || handler(event),
  ];

  const own = extendHost(host, {
    // In alova, data stays until a send succeeds.
    options: () => ({
      keepPrevious: controller?.request && true,
      ...host.options,
      sendable,
      middleware: adaptMiddleware(host.options),
    }),
    handlers: () => [
      ...(controller?.readInputs ? host.handlers.map(unlessOutdated) : host.handlers),
      ['onComplete', () => answer.showEdits()],
    ],
  });
  const amend = (run: Run, data: unknown): object | undefined => answer.take(adapted, run, data);
  const adapted = create(Object.assign(own, { controllerOf: () => controller, answer, amend })) as AnyController;

  controller = adapted;

  controller.subscribe(() => answer.checkOrigin());

  // In alova, an error stays until a send succeeds.
  controller.subscribe(() => {
    const { error, loading } = adapted.getSnapshot();
    const kept = errorToKeep;
    if (error) return;
    errorToKeep = undefined;
    if (kept && loading) update({ error: kept });
  });

  // In alova, it is `next` that sets `loading`. This listener comes before the binding's, which so sees no flicker.
  controller.subscribe(() => {
    if (!isBeforeMiddleware || !adapted.getSnapshot().loading || stateBeforeSend?.loading) return;
    isBeforeMiddleware = false;
    update({ loading: false });
  });

  const { abort } = controller.actions;
  controller.actions.abort = () => {
    abort?.();
    return nextTask();
  };
  controller.checkLoaded = () => {
    const { error } = adapted.getSnapshot();
    if (error) throw error;
  };
  startLate?.(controller);
  offers.attach(controller, host);
  showRealValues(controller, host);
  return controller;
};
