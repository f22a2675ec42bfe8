import type { Controller, Host } from './controller.ts';
import { watchInputs, type WatchArguments } from './inputs.ts';
import { RequestController, type RequestArguments, type RequestState } from './request.ts';
import { withTask } from './runner.ts';
import type { Bind } from './states-hook.ts';
import type { UseWatcher } from './types.ts';

type WatcherArguments = RequestArguments & WatchArguments;

const createWatcherController = (host: Host<WatcherArguments>): Controller<RequestState, WatcherArguments> => {
  // Any send covers the inputs as they are then, so their change must not send again.
  const request = withTask(new RequestController(host), { beforeSend: () => inputs.take() });
  const inputs = watchInputs(request, () => []);
  return request;
};

export const watcherHook = <Framework>(bind: Bind): UseWatcher<Framework> =>
  ((source: unknown, watchingStates: unknown[], options?: WatcherArguments) =>
    bind(createWatcherController, { ...options, immediate: !!options?.immediate, watchingStates, source })) as never;
