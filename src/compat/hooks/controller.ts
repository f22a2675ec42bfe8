import { copy } from '../../core/copy.ts';
import { ignore } from '../../core/isolate.ts';
import type { Method } from '../../core/method.ts';
import type { Controller, ControllerFactory, Handler, Host } from '../../hooks/controller.ts';
import type { WatchArguments } from '../../hooks/inputs.ts';
import { RequestController, type RequestArguments, type RequestState } from '../../hooks/request.ts';
import type { SendEvent, SuccessEvent } from '../../hooks/types.ts';
import { addListActions } from './list-actions.ts';
import { createMiddlewareAdapter } from './middleware.ts';
import type { PaginationActions } from './types.ts';

export interface HookArguments extends RequestArguments, WatchArguments {
  actions?: PaginationActions;
}

export type AnyController = Controller<RequestState, HookArguments>;

/** Gives the controller a host of its own, through which it gets alova's manners without knowing of them. */
export const adaptController = (create: ControllerFactory<HookArguments>, host: Host<HookArguments>): AnyController => {
  /** The sends that a later one has replaced. A list keeps its `args`, and a watcher may keep its method. */
  const outdated = new WeakMap<Method, WeakSet<object>>();
  let controller: AnyController | undefined;
  let latest: SendEvent | undefined;
  let stateBeforeSend: RequestState | undefined;
  let errorToKeep: unknown;

  const update = (patch: Partial<RequestState>): unknown => controller!.actions.update!(patch as never);
  const adaptMiddleware = createMiddlewareAdapter(
    () => controller!,
    () => stateBeforeSend,
  );

  /** Asked just before each send. */
  const sendable = (event: SendEvent): boolean => {
    const { sendable: own, abortLast = true } = host.options;
    if (own && !own(event)) return false;
    if (!controller) return true;
    if (latest && abortLast && controller.readInputs)
      outdated.set(latest.method, (outdated.get(latest.method) ?? new WeakSet()).add(latest.args));
    latest = event;
    stateBeforeSend = controller.getSnapshot();
    errorToKeep = stateBeforeSend.error;
    // Where `responded` reads the body, the download is followed only for a method that has a listener.
    if (host.used.has('downloading')) event.method.onDownload(ignore);
    return true;
  };

  /** The core shows a key's newest answer, which may be what another method's `transform` made of it. */
  const showOwnAnswer = ({ method, args, data }: SuccessEvent<unknown, unknown[]>): void => {
    if (
      !(controller instanceof RequestController) ||
      host.options.select ||
      !method.config.transform ||
      args !== latest?.args
    )
      return;
    const shown = controller.getSnapshot().data;
    const own = copy(data, shown);
    if (own !== shown) update({ data: own });
  };

  const unlessOutdated = ([name, handler]: Host['handlers'][number]): [string, Handler] => [
    name,
    (event: SendEvent) => outdated.get(event?.method)?.has(event.args) || handler(event as never),
  ];

  controller = create(
    Object.create(host, {
      options: {
        get: () => ({ ...host.options, sendable, middleware: adaptMiddleware(host.options) }),
      },
      handlers: {
        get: () => [
          ['onSuccess', showOwnAnswer],
          ...(controller?.readInputs ? host.handlers.map(unlessOutdated) : host.handlers),
        ],
      },
    }),
  ) as AnyController;

  // In alova, an error stays until a send succeeds.
  controller.subscribe(() => {
    const { error, loading } = controller.getSnapshot();
    const kept = errorToKeep;
    if (error) return;
    errorToKeep = undefined;
    if (kept && loading) update({ error: kept });
  });

  if (controller.actions.insert) addListActions(controller, host);
  return controller;
};
