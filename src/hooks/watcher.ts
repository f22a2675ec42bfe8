import { readOptions } from '../core/values/options.ts';
import { createController, type Controller, type Host } from './controller/controller.ts';
import { Inputs, watching, type WatchArguments } from './controller/inputs.ts';
import { SEND_RULES } from './controller/option-rules.ts';
import { ShownRequest, type RequestArguments, type RequestState } from './controller/shown-request.ts';
import type { Bind } from './controller/states-hook.ts';
import type { UseWatcher } from './types.ts';

type WatcherArguments = RequestArguments & WatchArguments;

const createWatcherController = (host: Host<WatcherArguments>): Controller<RequestState, WatcherArguments> => {
  const inputs = new Inputs(host, () => void request.runner.run({ args: [] }));
  const request: ShownRequest = new ShownRequest(host, {
    methodFor(trigger) {
      // Any send covers the inputs as they are then, so their change must not send again.
      if (!trigger.background) inputs.take();
      return request.usualMethodFor(trigger);
    },
  });

  return createController(request.state, { ...request.behaviour(), ...watching(request.follower, inputs) });
};

export const watcherHook = <Framework>(bind: Bind): UseWatcher<Framework> =>
  ((source: unknown, watchingStates: unknown[], options?: unknown) => {
    const given = readOptions('useWatcher', SEND_RULES, options, { source, immediate: false });
    return bind(createWatcherController, Object.assign(given, { watchingStates }));
  }) as never;
