import type { Method } from '../../core/send/method.ts';
import { ignore, whenReady, type Awaitable } from '../../core/values/callbacks.ts';
import { copy } from '../../core/values/copy.ts';
import type { Controller, ControllerFactory, Handler, Host } from '../../hooks/controller/controller.ts';
import type { WatchArguments } from '../../hooks/controller/inputs.ts';
import { ask } from '../../hooks/controller/run.ts';
import type { RequestArguments, RequestState, ShownRequest } from '../../hooks/controller/shown-request.ts';
import type { SendEvent, SuccessEvent } from '../../hooks/types.ts';
import { nextTask } from '../next-task.ts';
import { createOffers } from './delegation.ts';
import { extendHost } from './host.ts';
import { createMiddlewareAdapter } from './middleware.ts';

export type HookArguments = RequestArguments & WatchArguments;

/** A hook that shows one request has that part at hand. */
export type AnyController = Controller<RequestState, HookArguments> & { request?: ShownRequest };

/** The host of a hook that has alova's manners, by which `updateState` gets at its states. */
export type AlovaHost = Host & { controllerOf?(): AnyController | undefined };

/** Gives the controller a host of its own, through which it gets alova's manners without knowing of them. */
export const adaptController = (create: ControllerFactory<HookArguments>, host: Host<HookArguments>): AnyController => {
  /** The sends that a later one has replaced. A list keeps its `args`, and a watcher may keep its method. */
  const outdated = new WeakMap<Method, WeakSet<object>>();
  let controller: AnyController | undefined;
  let latest: SendEvent | undefined;
  let stateBeforeSend: RequestState | undefined;
  let errorToKeep: unknown;

  const update = (patch: Partial<RequestState>): unknown => controller?.actions.update(patch);
  const offers = createOffers();
  const adaptMiddleware = createMiddlewareAdapter(
    () => controller!,
    () => stateBeforeSend,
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
    // Where `responded` reads the body, the download is followed only for a method that has a listener.
    if (host.used.has('downloading')) event.method.onDownload(ignore);
  };

  /** The core shows a key's newest answer, which may be what another method's `transform` made of it. */
  const showOwnAnswer = ({ method, args, data }: SuccessEvent<unknown, unknown[]>): void => {
    if (!controller?.request || host.options.select || !method.config.transform || args !== latest?.args) return;
    const shown = controller.getSnapshot().data;
    const own = copy(data, shown);
    if (own !== shown) update({ data: own });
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
      ['onSuccess', showOwnAnswer],
      ...(controller?.readInputs ? host.handlers.map(unlessOutdated) : host.handlers),
    ],
  });
  const adapted = create(Object.assign(own, { controllerOf: () => controller })) as AnyController;

  controller = adapted;

  // In alova, an error stays until a send succeeds.
  controller.subscribe(() => {
    const { error, loading } = adapted.getSnapshot();
    const kept = errorToKeep;
    if (error) return;
    errorToKeep = undefined;
    if (kept && loading) update({ error: kept });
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
  offers.attach(controller, host);
  return controller;
};
